import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/e2e/support/browser.ts";

export default defineConfig({
  testDir: "tests/e2e",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions, locale: "en-US", viewport: { width: 1200, height: 760 }, actionTimeout: 15_000, serviceWorkers: "block" },
});
