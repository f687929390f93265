// A database on the PostgreSQL that the scripts start, some way off.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, type Socket, connect, createServer } from "node:net";

export interface Distant {
  url: string;
  close(): void;
}

/** A new database, behind a relay that holds back all that is sent to it by a millisecond or a little more. */
export async function distantPostgres(): Promise<Distant> {
  const server = process.env.FORMWORK_TEST_POSTGRES;
  if (!server) throw new Error("there is no PostgreSQL: run scripts/test or scripts/bench");
  const name = `test_${randomBytes(8).toString("hex")}`;
  execFileSync("psql", ["--quiet", "--no-psqlrc", "--command", `CREATE DATABASE ${name}`, `${server}/postgres`]);

  const url = new URL(`${server}/${name}`);
  const port = Number(url.port);
  const sockets = new Set<Socket>();
  const relay = createServer({ noDelay: true }, (client) => {
    const database = connect({ port, host: "127.0.0.1", noDelay: true });
    client.on("data", (bytes) => setTimeout(() => database.write(bytes), 1));
    database.pipe(client);
    for (const socket of [client, database]) {
      sockets.add(socket);
      socket.on("error", () => socket.destroy());
    }
    client.on("close", () => setTimeout(() => database.end(), 1));
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  url.port = String((relay.address() as AddressInfo).port);
  const close = (): void => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  };
  return { url: url.href, close };
}
