// The fastest readers and engines that run in a page. Each step is timed by the page's own clock.
import * as duckdb from "@duckdb/duckdb-wasm";
import { inferSchema, initParser } from "udsv";

async function timed<Result>(work: () => Promise<Result>): Promise<{ ms: number; result: Result }> {
  const began = performance.now();
  const result = await work();
  return { ms: performance.now() - began, result };
}

window.peers = {
  async udsv(file) {
    const read = await timed(async () => {
      const text = await file.text();
      return initParser(inferSchema(text)).stringArrs(text);
    });
    return { read: read.ms, rows: read.result.length };
  },

  // Its 34 MB of wasm are loaded before the clock starts.
  async duckdb(file, word) {
    const database = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker("/duckdb/duckdb-browser-eh.worker.js"));
    await database.instantiate(new URL("/duckdb/duckdb-eh.wasm", location.href).href);
    const connection = await database.connect();
    const ask = (sql: string) => timed(() => connection.query(sql));
    await ask("set autoinstall_known_extensions = false");
    await database.registerFileHandle("t.csv", file, duckdb.DuckDBDataProtocol.BROWSER_FILEREADER, true);
    const read = await ask("create table t as select * from read_csv('t.csv')");
    const sort = await ask("select rowid::int from t order by name collate nocase.noaccent, rowid");
    const byNumber = await ask("select rowid::int from t order by balance, rowid");
    const filter = await ask(`select rowid::int from t where contains(lower(strip_accents(name)), '${word}')`);
    const group = await ask("select town, count(*), sum(balance) from t group by town order by town");
    return {
      read: read.ms,
      sort: sort.ms,
      "sort by number": byNumber.ms,
      filter: filter.ms,
      group: group.ms,
      rows: sort.result.numRows,
      passed: filter.result.numRows,
      groups: group.result.numRows,
    };
  },
};
