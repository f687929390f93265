// Keeps one whole release of Desk, so that it starts offline. A new one waits until a page asks for it, or all have closed.
declare const self: ServiceWorkerGlobalScope;
/** The output of sha256sum for each file, which scripts/build puts in. */
declare const FILES: string;

const { scope } = self.registration;
const hashes = new Map(FILES.split("\n").map((line) => [new URL(line.slice(66).replace(/index\.html$/, ""), scope).href, line.slice(0, 64)]));
const prefix = `desk ${scope} `;
const isPage = (address: string): boolean => address.endsWith("/");
/** Fetched when it is first needed. */
const isLazy = (address: string): boolean => address.startsWith(`${scope}reader/xlsx`);

async function sha256(bytes: BufferSource): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

const cacheName: Promise<string> = sha256(new TextEncoder().encode(FILES)).then((hash) => prefix + hash);

/** A host that is being deployed to may hold parts of two releases. A server rewrites a page, so that is known by what it loads. */
async function isOfThisRelease(address: string, response: Response): Promise<boolean> {
  if (!response.ok || response.redirected) return false;
  if (!isPage(address)) return (await sha256(await response.clone().arrayBuffer())) === hashes.get(address);
  const loaded = (await response.clone().text()).match(/app-\w+\/[\w.]+/g) ?? [];
  return loaded.length > 0 && loaded.every((name) => hashes.has(scope + name));
}

/** Gives the response, and whether it was kept. */
async function keep(address: string): Promise<[Response, boolean]> {
  const response = await fetch(address, { cache: "no-cache" });
  const isGood = await isOfThisRelease(address, response);
  if (isGood) await (await caches.open(await cacheName)).put(address, response.clone());
  return [response, isGood];
}

async function install(): Promise<void> {
  const kept = await Promise.all([...hashes.keys()].filter((address) => !isLazy(address)).map(keep));
  if (!kept.every(([, isGood]) => isGood)) throw new Error("The host does not have the whole release yet.");
}

async function activate(): Promise<void> {
  const own = await cacheName;
  for (const name of await caches.keys()) if (name.startsWith(prefix) && name !== own) await caches.delete(name);
  await self.clients.claim();
}

async function answer(address: string): Promise<Response> {
  return (await caches.match(address, { cacheName: await cacheName, ignoreVary: true })) ?? (await keep(address))[0];
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", () => void self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/(index\.html)?([?#].*)?$/, "");
  // Without its slash, a page's address lies in Desk's own folder.
  const file = hashes.has(`${address}/`) ? scope : address;
  if (event.request.method === "GET" && hashes.has(file)) event.respondWith(answer(file));
});

export {};
