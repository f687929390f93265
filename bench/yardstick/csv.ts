// The table that every contestant reads.

const SYLLABLES = "an ber co da el fi gor ha is jo ka lé mar no ov pe qui ros su tön".split(" ");

/** The same text for the same number of rows. It has 10 columns, and 8,000 towns. */
export function csv(rows: number): string {
  let seed = 1;
  const below = (count: number): number => (seed = (seed * 48_271) % 2_147_483_647) % count;
  const word = (length: number): string => Array.from({ length }, () => SYLLABLES[below(20)]).join("").replace(/^./, (it) => it.toUpperCase());
  const two = (count: number): string => String(below(count) + 1).padStart(2, "0");
  const line = (_: unknown, row: number): string =>
    [
      row,
      `${word(2)} ${word(3)}`,
      `u${below(1e6)}@example.com`,
      word(3),
      `"${word(2)}, ${below(200)}"`,
      `2026-${two(12)}-${two(28)}`,
      below(1e5) / 100,
      below(500),
      below(2) ? "yes" : "no",
      word(below(4)),
    ].join();
  return ["id,name,email,town,street,joined,balance,visits,active,note", ...Array.from({ length: rows }, line), ""].join("\n");
}
