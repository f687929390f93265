import { test as base } from "../e2e/support/fixtures.ts";
import { Browser } from "./browser.ts";
import { type Engine, type Launched, launch } from "./launch.ts";

export interface EngineOptions {
  engine: Engine;
}

interface Fixtures {
  /** Starts the engine with a new, empty profile. */
  newUser: () => Promise<Browser>;
  user: Browser;
}

export const test = base.extend<EngineOptions & Fixtures>({
  engine: ["firefox", { option: true }],
  newUser: async ({ engine }, use) => {
    const running: Launched[] = [];
    await use(async () => {
      const launched = await launch(engine);
      running.push(launched);
      return new Browser(launched.driver);
    });
    await Promise.all(running.map((launched) => launched.stop()));
  },
  user: async ({ newUser }, use) => use(await newUser()),
});
