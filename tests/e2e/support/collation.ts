// Tables for the order of text. The first column has the texts, and the last one tells the rows apart.
import { existsSync, readFileSync } from "node:fs";

/** Real names from GeoNames, which the project does not hold. Where the file is missing, only made-up words are sorted. */
const CITIES = process.env.WORLD_CITIES ?? "../shared/data/world-cities.csv";

/** Letters that some language joins, splits, ignores or moves. */
const PIECES = [
  ..."a A å Å ä Ä æ aa Aa AA ae b c č ç ch Ch CH cs ccs d dz dž dzs đ e é è ê É e\u0301 g ğ gy h i I ı İ j l ł ll lj ly n ñ ng nj ny".split(" "),
  ..."o ö ø ő œ oe s ß ss š sz ssz t th þ u ü ű ue v w y z ž zs 1 10 2 - ' . ’ ﬁ \u00ad я Я й и ї ё α ά あ ア ー 中 北 한 ก เ ا أ 😀".split(" "),
  " ",
];

function madeUp(): string {
  let seed = 1;
  const below = (count: number): number => (seed = (seed * 48_271) % 2_147_483_647) % count;
  const word = (): string => Array.from({ length: 1 + below(4) }, () => PIECES[below(PIECES.length)]).join("");
  return ["name,id", ...Array.from({ length: 20_000 }, (_, id) => `${word()},${id}`)].join("\n");
}

export const textTables = new Map([["made-up words", madeUp()]]);
if (existsSync(CITIES)) textTables.set("the world's cities", readFileSync(CITIES, "utf8"));

/** Runs in the page. It gives the rows' last cells, in the order of the page's own collator. */
export function collated(rows: string[][]): string[] {
  // With no locale set, WebKit's language is "C", which is no tag, and Formwork then takes English.
  const { compare } = new Intl.Collator(navigator.language === "C" ? "en" : navigator.language);
  const texts = rows.map((row) => ({ text: row[0].trim(), id: row.at(-1)! }));
  return texts.sort((a, b) => Number(!a.text) - Number(!b.text) || compare(a.text, b.text)).map((row) => row.id);
}

/** The last cells of an exported table, which are numbers. */
export const lastCells = (csv: string): string[] => [...csv.matchAll(/(\d+)\r\n/g)].map((match) => match[1]);
