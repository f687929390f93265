// The real nginx, with the configuration that docs/deploy.md gives.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { freePort } from "./hosts.ts";

export interface Nginx {
  url: string;
  close(): Promise<void>;
}

function answers(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => socket.end(() => resolve(true)));
    socket.on("error", () => resolve(false));
  });
}

/** Only the addresses and the certificate's folder differ from the manual. */
function site(folder: string, port: number, [first, second]: [string, string]): string {
  let text = /```nginx\n([^`]+)```/.exec(readFileSync("docs/deploy.md", "utf8"))![1];
  const changes = {
    "127.0.0.1:3001;": `${new URL(first).host};`,
    "127.0.0.1:3002;": `${new URL(second).host};`,
    "listen 443": `listen 127.0.0.1:${port}`,
    "/etc/ssl/desk": folder,
  };
  for (const [written, here] of Object.entries(changes)) {
    expect(text).toContain(written);
    text = text.replaceAll(written, here);
  }
  return text;
}

export async function nginxBefore(servers: [string, string]): Promise<Nginx> {
  const folder = mkdtempSync(join(tmpdir(), "nginx-"));
  // Started by root, its workers run as another user.
  chmodSync(folder, 0o755);
  const certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out chain.pem";
  execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });
  const port = await freePort();
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${folder}/${kind};`);
  const http = `access_log off; ${scratch.join(" ")}\n${site(folder, port, servers)}`;
  writeFileSync(`${folder}/nginx.conf`, `daemon off; pid ${folder}/pid; error_log stderr crit; events {} http { ${http} }`);

  const nginx = spawn("nginx", ["-e", "stderr", "-c", `${folder}/nginx.conf`], { stdio: "inherit" });
  await expect.poll(() => answers(port)).toBe(true);
  const close = async (): Promise<void> => {
    if (nginx.kill()) await once(nginx, "exit");
    rmSync(folder, { recursive: true });
  };
  return { url: `https://127.0.0.1:${port}`, close };
}
