import { type Page, test as base, expect } from "@playwright/test";
import { mkdirSync } from "node:fs";
import { Server, serveFiles } from "./hosts.ts";
import { Tracker } from "./tracker.ts";

interface Fixtures {
  /** A running server with an empty database. */
  server: Server;
  /** The tracker, with 50 issues. */
  tracker: Tracker;
  /** The address of `dist/` on a static host. */
  staticHost: string;
  /** Opens a page in a new, empty browser profile. */
  newProfile: () => Promise<Page>;
}

export const test = base.extend<Fixtures>({
  server: async ({}, use, info) => {
    mkdirSync(info.outputDir, { recursive: true });
    const server = new Server(info.outputPath("desk.db"));
    await server.start();
    await use(server);
    await server.stop();
  },
  tracker: async ({}, use, info) => {
    const tracker = await new Tracker(info.outputPath("tracker")).start();
    await use(tracker);
    await tracker.close();
  },
  staticHost: async ({}, use) => {
    const host = await serveFiles("dist");
    await use(host.url);
    host.close();
  },
  // An uncaught error in any tab, a panic included, fails the test.
  context: async ({ context }, use, info) => {
    const errors: string[] = [];
    context.on("weberror", (error) => errors.push(String(error.error().stack)));
    await use(context);
    if (!info.tags.includes("@panics")) expect(errors).toEqual([]);
  },
  newProfile: async ({ browser, ignoreHTTPSErrors }, use) => {
    const pages: Page[] = [];
    const errors: string[] = [];
    await use(async () => {
      pages.push(await (await browser.newContext({ serviceWorkers: "block", ignoreHTTPSErrors })).newPage());
      pages.at(-1)!.context().on("weberror", (error) => errors.push(String(error.error().stack)));
      return pages.at(-1)!;
    });
    for (const page of pages) await page.context().close();
    expect(errors).toEqual([]);
  },
});

export { expect };
