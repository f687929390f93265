// The tables that the main journey runs on, by name. JOURNEY_TABLE names a file to add.
import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import { basename } from "node:path";

const generated = Array.from({ length: 30_000 }, (_, n) => `Żółw ${n},"Town, ""${n % 97}""",${n % 7 ? "-1.5" : ""},${String(n).padStart(7, "0")}`);

export const tables = new Map([["a generated table", ["name,town,balance,code", ...generated, ""].join("\n")]]);
if (process.env.JOURNEY_TABLE) tables.set(basename(process.env.JOURNEY_TABLE), readFileSync(process.env.JOURNEY_TABLE, "utf8"));

export const read = (csv: string): string[][] => parse(csv, { bom: true });
