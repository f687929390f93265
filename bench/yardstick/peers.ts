// Builds the peers' pages, and serves them on loopback.
import { buildSync } from "esbuild";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { StaticHost } from "../../tests/e2e/support/hosts.ts";

export interface Bundle {
  script: string;
  style: string;
}

/** `file` is in this folder. */
export function bundle(file: string): Bundle {
  const { outputFiles } = buildSync({
    entryPoints: [`bench/yardstick/${file}`],
    bundle: true,
    minify: true,
    write: false,
    jsx: "automatic",
    outdir: "unused",
    define: { "process.env.NODE_ENV": '"production"' },
  });
  return { script: outputFiles[0].text, style: outputFiles[1]?.text ?? "" };
}

export const nameOf = (file: string): string => file.split(".")[0];

/** Each of these files in `pages` has a page at `/NAME`, with `body` in it. */
export async function servePeers(files: string[], body: string): Promise<StaticHost> {
  const bundles = new Map(files.map((file) => [nameOf(file), bundle(`pages/${file}`)]));
  const css = readFileSync("bench/page.css", "utf8");
  const server = createServer((request, response) => {
    const [, name, part] = new URL(request.url ?? "", "http://localhost").pathname.split("/");
    const page = bundles.get(name);
    if (name === "duckdb") {
      response.setHeader("content-type", part.endsWith(".wasm") ? "application/wasm" : "text/javascript");
      response.end(readFileSync(`bench/node_modules/@duckdb/duckdb-wasm/dist/${part}`));
    } else if (!page) {
      response.writeHead(404).end();
    } else if (part) {
      response.setHeader("content-type", "text/javascript").end(page.script);
    } else {
      const html = `<!doctype html><meta charset="utf-8"><style>${css}${page.style}</style>${body}<script src="/${name}/js"></script>`;
      response.setHeader("content-type", "text/html").end(html);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close().closeAllConnections() };
}
