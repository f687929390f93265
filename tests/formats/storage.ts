// All of an origin's storage as JSON, and back.
import type { Page } from "@playwright/test";

type Stored = string | { blob: boolean; base64: string };

export interface Snapshot {
  local: Record<string, string>;
  session: Record<string, string>;
  databases: Record<string, Record<string, Stored>>;
}

/** Opens an address of the origin that runs none of Desk. */
async function stand(page: Page, url: string): Promise<void> {
  await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "<script>__name = (it) => it</script>" }));
  await page.goto(`${url}/blank`);
}

export async function readStorage(page: Page, url: string): Promise<Snapshot> {
  await stand(page, url);
  return page.evaluate(async () => {
    const ended = <T>(request: IDBRequest<T>) => new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
    const snapshot: Snapshot = { local: { ...localStorage }, session: { ...sessionStorage }, databases: {} };
    for (const { name } of await indexedDB.databases()) {
      const store = (await ended(indexedDB.open(name!))).transaction("records").objectStore("records");
      const [keys, values] = await Promise.all([ended(store.getAllKeys()), ended(store.getAll())]);
      const records: Record<string, Stored> = (snapshot.databases[name!] = {});
      for (const [at, value] of values.entries()) {
        const bytes = new Uint8Array(await new Blob([value]).arrayBuffer());
        records[String(keys[at])] = typeof value === "string" ? value : { blob: value instanceof Blob, base64: btoa(String.fromCharCode(...bytes)) };
      }
    }
    return snapshot;
  });
}

export async function writeStorage(page: Page, url: string, snapshot: Snapshot): Promise<void> {
  await stand(page, url);
  await page.evaluate(async ({ local, session, databases }) => {
    Object.assign(localStorage, local);
    Object.assign(sessionStorage, session);
    for (const [name, records] of Object.entries(databases)) {
      const request = indexedDB.open(name, 1);
      request.onupgradeneeded = () => {
        const store = request.result.createObjectStore("records");
        for (const [key, value] of Object.entries(records)) {
          const bytes = typeof value === "string" ? undefined : Uint8Array.from(atob(value.base64), (it) => it.charCodeAt(0));
          store.put(typeof value === "string" ? value : value.blob ? new Blob([bytes!]) : bytes, key);
        }
      };
      await new Promise((done) => (request.onsuccess = () => done(request.result.close())));
    }
  }, snapshot);
}
