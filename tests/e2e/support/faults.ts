// Breaks the browser's storage, right beneath the library's `browser::storage`.
import type { Page } from "@playwright/test";

export type DatabaseFault =
  /** A put throws. */
  | "refused"
  /** A put is taken and then fails, and its transaction completes without it, as with a Blob in WebKit's private mode. */
  | "dropped"
  /** A transaction that writes is aborted. */
  | "cut off"
  /** Such a transaction stays open for a while. A reload meanwhile aborts it. */
  | "delayed"
  /** It stays open until the fault ends. */
  | "stalled"
  /** The database cannot be opened. */
  | "unopenable";

export interface Faults {
  database?: DatabaseFault;
  /** How many more puts or transactions succeed before that fault begins. */
  spared?: number;
  /** `localStorage` refuses every write. */
  isJournalFull?: boolean;
  /** How many more characters or bytes the database and `localStorage` take between them. */
  room?: number;
}

declare global {
  interface Window {
    faults: Faults;
    connections: IDBDatabase[];
  }
}

function install(): void {
  // The name outlives a reload, and is no storage.
  window.faults = JSON.parse(window.name || "{}");
  window.connections = [];
  const strikes = (fault: DatabaseFault): boolean => {
    if (window.faults.database !== fault) return false;
    window.faults.spared = (window.faults.spared ?? 0) - 1;
    return window.faults.spared < 0;
  };
  const takeRoom = (size: number): void => {
    if (window.faults.room === undefined) return;
    if (size > window.faults.room) throw new DOMException("The quota has been exceeded.", "QuotaExceededError");
    window.faults.room -= size;
  };

  const { setItem } = Storage.prototype;
  Storage.prototype.setItem = function (key, value) {
    if (this === localStorage) {
      if (window.faults.isJournalFull) throw new DOMException("The quota has been exceeded.", "QuotaExceededError");
      takeRoom(value.length);
    }
    setItem.call(this, key, value);
  };

  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = function (name, version) {
    if (strikes("unopenable")) throw new DOMException("Connection to Indexed Database server lost.", "UnknownError");
    const request = open.call(this, name, version);
    request.addEventListener("success", () => window.connections.push(request.result));
    return request;
  };

  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    if (strikes("refused")) throw new DOMException("An internal error was encountered.", "UnknownError");
    takeRoom(value.length ?? value.size);
    if (!strikes("dropped")) return put.call(this, value, key);
    put.call(this, "", "taken");
    const failing = this.add("", "taken");
    failing.addEventListener("error", (event) => event.preventDefault());
    this.delete("taken");
    this.transaction.commit = () => {};
    return failing;
  };

  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (stores, mode) {
    const begun = transaction.call(this, stores, mode);
    if (mode !== "readwrite") return begun;
    const store = begun.objectStore("records");
    const holdWhile = (holds: () => boolean): void => {
      begun.commit = () => {};
      if (holds()) store.count("none").onsuccess = () => holdWhile(holds);
    };
    const end = Date.now() + 300;
    if (strikes("delayed")) holdWhile(() => Date.now() < end);
    if (strikes("stalled")) holdWhile(() => window.faults.database === "stalled");
    if (strikes("cut off")) {
      begun.commit = () => {};
      store.count("none").onsuccess = () => begun.abort();
    }
    return begun;
  };
}

/** Call it before the page is opened. */
export async function makeBreakable(page: Page): Promise<void> {
  await page.addInitScript(install);
}

/** They hold through reloads, until others are set. */
export function setFaults(page: Page, faults: Faults): Promise<void> {
  return page.evaluate((faults) => {
    window.name = JSON.stringify(faults);
    window.faults = faults;
  }, faults);
}

/** As iOS does in the background, with no event. */
export function closeConnections(page: Page): Promise<void> {
  return page.evaluate(() => window.connections.splice(0).forEach((connection) => connection.close()));
}
