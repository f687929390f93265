// Starts Firefox or WebKitGTK behind its WebDriver, with an empty profile.
import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { Builder, type WebDriver } from "selenium-webdriver";
import { freePort } from "../e2e/support/hosts.ts";

export type Engine = "firefox" | "webkit";

export interface Launched {
  driver: WebDriver;
  stop(): Promise<void>;
}

/** The wasm-pack tests' options, which leave Firefox no way out of this machine. */
const firefox = JSON.parse(readFileSync("tests/webdriver.json", "utf8"))["moz:firefoxOptions"];

const ENGINES = {
  firefox: {
    command: (port: number) => ["geckodriver", "--host=127.0.0.1", `--port=${port}`, "--websocket-port=0"],
    capabilities: { browserName: "firefox", "moz:firefoxOptions": { ...firefox, args: [...firefox.args, "--headless"] } },
  },
  // Its automation mode is a private one. The display is its own, and so are the focus and the clipboard.
  webkit: {
    command: (port: number) => ["scripts/webkit-driver", `--port=${port}`],
    capabilities: { browserName: "MiniBrowser" },
  },
};

export async function launch(engine: Engine): Promise<Launched> {
  const { command, capabilities } = ENGINES[engine];
  const port = await freePort();
  const [program, ...flags] = command(port);
  const child = spawn(program, flags, { stdio: "ignore", detached: true });
  const killAll = (): void => void process.kill(-child.pid!);
  try {
    const url = `http://127.0.0.1:${port}`;
    const isListening = (): Promise<boolean> => fetch(`${url}/status`).then((response) => response.ok, () => false);
    await expect.poll(isListening, { message: `${program} starts`, timeout: 60_000 }).toBe(true);
    const driver = await new Builder().disableEnvironmentOverrides().usingServer(url).withCapabilities(capabilities).build();
    return { driver, stop: () => driver.quit().finally(killAll) };
  } catch (error) {
    killAll();
    throw error;
  }
}
