import type { Page } from "@playwright/test";
import { FileStore } from "@tus/file-store";
import { Server as TusServer } from "@tus/server";
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Upload } from "tus-js-client";
import { button } from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { type Tracker, expectKept, field, openIssue, saveIssue } from "./support/tracker.ts";

const BYTES = randomBytes(12_000_000);
const NAME = `ré"su<b>mé.bin`;

const attach = (page: Page, name = NAME, buffer = BYTES, mimeType = "application/octet-stream"): Promise<void> =>
  field(page, "Attachments").setInputFiles({ name, mimeType, buffer });

const status = (page: Page) => page.locator(".fw-file-box").getByRole("status");

const filesOnServer = (tracker: Tracker): string[] => (existsSync(join(tracker.files, "files")) ? readdirSync(join(tracker.files, "files")) : []);

const keysInBrowser = (page: Page): Promise<number> =>
  page.evaluate(async () => {
    const result = <T>(request: IDBRequest<T>) => new Promise<T>((done) => (request.onsuccess = () => done(request.result)));
    const database = await result(indexedDB.open("formwork/tracker/files"));
    const count = await result(database.transaction("records").objectStore("records").count());
    database.close();
    return count;
  });

async function expectSavedWhole(tracker: Tracker, bytes = BYTES): Promise<void> {
  const { attachments } = await tracker.issue(1);
  expect(attachments).toMatchObject([{ size: bytes.length }]);
  expect((await tracker.download(attachments[0])).equals(bytes)).toBe(true);
}

test("an upload that is cut in the middle goes on after a reload, and the server ends with the same bytes", async ({ page, tracker }) => {
  tracker.cutAt = 5_000_000;
  await openIssue(page, tracker, 1);
  await attach(page);
  await expect(status(page)).toHaveText("Waiting for a connection…");
  await expectKept(page);
  await page.reload();
  await expect(page.getByRole("progressbar", { name: NAME })).toHaveAttribute("value", /^\d{6,7}$/);
  await button(page, "Save").click();
  await expect(page.getByText("Sending…")).toBeVisible();
  expect((await tracker.issue(1)).attachments).toEqual([]);

  tracker.cutAt = Infinity;
  await expect(page.getByRole("grid")).toBeVisible();
  await expectSavedWhole(tracker);
  expect(tracker.uploaded, "it did not start again").toBeLessThan(BYTES.length + 4_900_000);
  expect(filesOnServer(tracker)).toHaveLength(1);
  await expect.poll(() => keysInBrowser(page)).toBe(0);

  await openIssue(page, tracker, 1);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: NAME }).click()]);
  expect(download.suggestedFilename()).toBe("ré_su_b_mé.bin");
  await button(page, `Remove ${NAME}`).click();
  await saveIssue(page);
  expect(filesOnServer(tracker)).toEqual([]);
});

test("a closed tab's file is offered again, and is the one that was chosen even if the original has gone", async ({ page, context, tracker }, info) => {
  const path = info.outputPath("scan.bin");
  writeFileSync(path, BYTES);
  tracker.cutAt = 1;
  await openIssue(page, tracker, 1);
  await field(page, "Attachments").setInputFiles(path);
  await expectKept(page);
  rmSync(path);
  await page.close();

  tracker.cutAt = Infinity;
  const next = await context.newPage();
  await openIssue(next, tracker, 1);
  await button(next, "Restore").click();
  await saveIssue(next);
  await expectSavedWhole(tracker);
});

test("a file stays while a duplicate of its tab still holds it, and goes with the last draft", async ({ page, context, tracker }) => {
  await openIssue(page, tracker, 1);
  await attach(page, "a.txt", Buffer.from("text"));
  await expect(status(page)).toHaveText("Uploaded");
  await expectKept(page);
  const [copy] = await Promise.all([context.waitForEvent("page"), page.evaluate(() => void open(location.href))]);
  await expect(status(copy)).toHaveText("Uploaded");

  await button(page, "Discard changes").click();
  await page.reload();
  await copy.reload();
  await expect(status(copy)).toHaveText("Uploaded");
  expect([await keysInBrowser(copy), filesOnServer(tracker).length]).toEqual([2, 1]);
  await button(copy, "Discard changes").click();
  await expect.poll(async () => [await keysInBrowser(copy), filesOnServer(tracker).length]).toEqual([0, 0]);
});

test("an upload that the server has cleared away is sent again at the submit, through a proxy that takes 1 MB", async ({ page, tracker }) => {
  tracker.intercept = (request, response) => {
    const isTooLarge = Number(request.headers["content-length"]) > 1 << 20;
    if (isTooLarge) request.resume().on("end", () => response.writeHead(413).end("<html>Too large</html>"));
    return isTooLarge;
  };
  await openIssue(page, tracker, 1);
  await attach(page);
  await expect(status(page)).toHaveText("Uploaded");
  rmSync(join(tracker.files, "files"), { recursive: true });
  await saveIssue(page);
  await expectSavedWhole(tracker);
});

test("an uploaded page or SVG never runs in the app's origin", async ({ page, tracker }) => {
  const script = "<script>localStorage.ran = 'yes'</script>";
  const svg = `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`;
  await openIssue(page, tracker, 1);
  await attach(page, "page.html", Buffer.from(script), "text/html");
  await attach(page, "drawing.svg", Buffer.from(svg), "image/svg+xml");
  await attach(page, "disguised.png", Buffer.from(svg), "image/png");
  await saveIssue(page);
  const [html, drawing, disguised] = (await tracker.issue(1)).attachments;
  for (const { url } of [html, drawing]) await expect(page.goto(tracker.url + url)).rejects.toThrow("Download is starting");
  await page.goto(tracker.url + disguised.url);
  await page.goto(`${tracker.url}/issues`);
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();
});

test("the server refuses a record whose attachment is not what was uploaded", async ({ tracker }) => {
  const issue = await tracker.issue(1);
  const forged = { "fw:file": "1", name: "a.txt", size: 1, type: "", url: "javascript:alert(1)" };
  await expect(tracker.call("create-issue", { issue: { ...issue, attachments: [forged] } })).rejects.toThrow("is not on the server");
});

test("the client resumes on @tus/server after a reload, and cancels there", async ({ page, tracker }, info) => {
  const directory = info.outputPath("tus");
  const peer = new TusServer({ path: "/files", datastore: new FileStore({ directory }) });
  const offsets: number[] = [];
  let isCut = true;
  tracker.intercept = (request, response) => {
    if (!request.url?.startsWith("/files")) return false;
    const offset = Number(request.headers["upload-offset"] ?? -1);
    if (isCut && offset > 1_000_000) return !!response.destroy();
    if (offset >= 0) offsets.push(offset);
    void peer.handle(request, response);
    return true;
  };
  await openIssue(page, tracker, 1);
  await attach(page);
  await expect(status(page)).toHaveText("Waiting for a connection…");
  await expectKept(page);
  await page.reload();
  isCut = false;
  await expect(status(page)).toHaveText("Uploaded");

  const [id] = readdirSync(directory).sort();
  expect(readFileSync(join(directory, id)).equals(BYTES)).toBe(true);
  expect(JSON.parse(readFileSync(join(directory, `${id}.json`), "utf8")).metadata.filename).toBe(NAME);
  expect(offsets.filter((offset) => offset === 0)).toHaveLength(1);
  await button(page, `Remove ${NAME}`).click();
  await expect.poll(() => readdirSync(directory)).toEqual([]);
});

test("tus-js-client resumes on our server", async ({ tracker }) => {
  tracker.cutAt = 5_000_000;
  const url = await new Promise<string>((resolve, reject) => {
    const upload: Upload = new Upload(BYTES, {
      endpoint: `${tracker.url}/files`,
      metadata: { filename: NAME },
      retryDelays: [100, 100, 100],
      onShouldRetry: () => ((tracker.cutAt = Infinity), true),
      onSuccess: () => resolve(upload.url!),
      onError: reject,
    });
    upload.start();
  });
  expect(tracker.cutAt, "it was cut").toBe(Infinity);
  expect((await tracker.download({ url: new URL(url).pathname })).equals(BYTES)).toBe(true);
});

test("a file that two issues have outlasts the deletion of one", async ({ page, tracker }) => {
  await openIssue(page, tracker, 1);
  await attach(page);
  await saveIssue(page);
  await tracker.call("create-issue", { issue: await tracker.issue(1) });
  await tracker.call("delete-issue", { key: "51" });
  await expectSavedWhole(tracker);
  await tracker.call("delete-issue", { key: "1" });
  expect(filesOnServer(tracker)).toEqual([]);
});

test("a server that fails to store a file ends the submit, which works again later", async ({ page, tracker }) => {
  tracker.intercept = (request, response) => request.url === "/files" && !!response.writeHead(500).end("The disk is full.");
  await openIssue(page, tracker, 1);
  await attach(page);
  await button(page, "Save").click();
  await expect(status(page)).toHaveText("The disk is full.");
  await expect(page.getByText("Nothing was sent")).toBeVisible();
  tracker.intercept = undefined;
  await saveIssue(page);
  await expectSavedWhole(tracker);
});
