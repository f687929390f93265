import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/e2e/support/browser.ts";
import type { EngineOptions } from "./tests/engines/fixtures.ts";

export default defineConfig<EngineOptions>({
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: "list",
  projects: [
    {
      name: "chromium",
      testDir: "tests/e2e",
      use: { launchOptions, locale: "en-US", viewport: { width: 1200, height: 760 }, actionTimeout: 15_000, serviceWorkers: "block" },
    },
    // Playwright drives only its own builds of these two, so here it is just the test runner.
    { name: "firefox", testDir: "tests/engines", use: { engine: "firefox" } },
    { name: "webkit", testDir: "tests/engines", use: { engine: "webkit" } },
  ],
});
