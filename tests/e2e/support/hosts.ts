// The two ways that Desk is served: by the real server, and by a host that only has files.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

export const SERVER = process.env.FORMWORK_SERVER ?? "target/release/formwork-server";

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a server that prints its address. */
export async function listening(program: string, flags: string[]): Promise<[ChildProcess, string]> {
  const child = spawn(program, flags, { stdio: ["ignore", "pipe", "inherit"] });
  const failed = once(child, "exit").then(([code]) => [`the server exited with ${code}`]);
  const [line] = await Promise.race([once(child.stdout, "data"), failed]);
  const url = /http:\S+/.exec(String(line));
  if (!url) throw new Error(String(line));
  return [child, url[0]];
}

export class Server {
  url = "";
  flags = ["--open-registration"];
  private site = "dist";
  private process?: ChildProcess;

  /** `database` is a file or a URL. `example` runs server/examples/NAME.rs in place of the binary, with any `more` arguments. */
  constructor(public database: string, private example?: string, private more: string[] = []) {}

  /** A restart keeps the port, so that browsers keep their origin. */
  async start(): Promise<void> {
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const database = this.database.includes("://") ? this.database : `sqlite://${this.database}`;
    const [program, ...flags] = this.example
      ? [`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/examples/${this.example}`, listen, database, ...this.more]
      : [SERVER, "serve", "--listen", listen, "--database", database, "--site", this.site, "--log", "warn", ...this.flags];
    [this.process, this.url] = await listening(program, flags);
  }

  /** Restarts with another folder of files, and the flags that the server has by default. */
  async serve(site: string): Promise<void> {
    await this.stop();
    this.site = site;
    this.flags = [];
    await this.start();
  }

  async stop(signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const child = this.process;
    this.process = undefined;
    if (child?.kill(signal)) await once(child, "exit");
  }
}

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface StaticHost {
  url: string;
  close(): void;
}

/** Serves a folder below `prefix`, with no fallback page and no API. */
export async function serveFiles(folder: string, prefix = ""): Promise<StaticHost> {
  const server = createServer((request, response) => {
    const { pathname, search } = new URL(request.url ?? "", "http://localhost");
    const path = pathname.replace(/\/$/, "/index.html");
    const file = path.startsWith(prefix) ? readFile(join(folder, path.slice(prefix.length))) : Promise.reject();
    file.then(
      (bytes) => response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain" }).end(bytes),
      (error) => {
        if (error?.code === "EISDIR") response.writeHead(301, { location: `${path}/${search}` }).end();
        else response.writeHead(404).end("Not found");
      },
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    close: () => server.close().closeAllConnections(),
  };
}
