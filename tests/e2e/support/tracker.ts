// The tracker's server, and a proxy before it that a test can cut.
import { type Locator, type Page, expect } from "@playwright/test";
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { type IncomingMessage, type ServerResponse, createServer, request as send } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { listening } from "./hosts.ts";

const PROGRAM = process.env.TRACKER_SERVER ?? `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/tracker`;

/** Says whether it has taken the request. */
export type Interceptor = (request: IncomingMessage, response: ServerResponse) => boolean;

export class Tracker {
  /** The proxy's. */
  url = "";
  /** The server's own. */
  direct = "";
  process?: ChildProcess;
  intercept?: Interceptor;
  /** The bytes of uploads that the proxy has passed on. */
  uploaded = 0;
  /** Past this many of those, it cuts every upload's connection. */
  cutAt = Infinity;
  private proxy = createServer((request, response) => this.pass(request, response));

  constructor(private folder: string, private database = `sqlite://${join(folder, "tracker.db")}`, private sample = 50) {}

  get files(): string {
    return join(this.folder, "files");
  }

  async start(): Promise<this> {
    mkdirSync(this.folder, { recursive: true });
    const flags = ["--listen", "127.0.0.1:0", "--database", this.database, "--sample", String(this.sample), "--files", this.files];
    [this.process, this.direct] = await listening(PROGRAM, flags);
    if (!this.url) {
      await once(this.proxy.listen(0, "127.0.0.1"), "listening");
      this.url = `http://127.0.0.1:${(this.proxy.address() as AddressInfo).port}`;
    }
    return this;
  }

  /** Stops the server, and leaves the proxy. */
  async kill(): Promise<void> {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
    this.process = undefined;
  }

  async close(): Promise<void> {
    await this.kill();
    this.proxy.close().closeAllConnections();
  }

  /** Calls a server function. */
  async call<Answer>(name: string, given: object): Promise<Answer> {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`${this.direct}/api/${name}`, { method: "POST", headers, body: JSON.stringify(given) });
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Answer;
  }

  issue(key: number): Promise<Issue> {
    return this.call("get-issue", { key: String(key) });
  }

  async download(file: { url: string }): Promise<Buffer> {
    return Buffer.from(await (await fetch(this.direct + file.url)).arrayBuffer());
  }

  private pass(request: IncomingMessage, response: ServerResponse): void {
    if (this.intercept?.(request, response)) return;
    const onward = send(this.direct + request.url, { method: request.method, headers: request.headers, agent: false }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
    });
    onward.on("error", () => response.destroy());
    response.on("close", () => onward.destroy());
    if (request.method !== "PATCH") return void request.pipe(onward);
    request.on("data", (bytes: Buffer) => {
      if (this.uploaded >= this.cutAt) return void response.destroy();
      this.uploaded += bytes.length;
      onward.write(bytes);
    });
    request.on("end", () => onward.end());
  }
}

export interface Issue {
  title: string;
  status: string;
  description: string;
  review: string | null;
  labels: string[];
  components: string[];
  attachments: { name: string; size: number; url: string }[];
}

export const field = (page: Page, label: string): Locator => page.getByLabel(new RegExp(`^${label}$`));

export async function openIssue(page: Page, tracker: Tracker, key: number): Promise<void> {
  await page.goto(`${tracker.url}/issues?record=${key}`);
  await expect(field(page, "Title")).toBeVisible();
}

export async function saveIssue(page: Page): Promise<void> {
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect(page.getByRole("grid")).toBeVisible();
}

/** Waits until the browser has its own copy of each file. */
export const expectKept = (page: Page): Promise<void> => expect(page.locator(".fw-file-box li:not([aria-busy])").last()).toBeVisible();
