// The data every contestant shows: a pure function of the row index.
const query = new URLSearchParams(location.search);
export const count = Number(query.get("rows") ?? 100000);
export const varied = query.get("heights") === "varied";
export const ROW = 32;
export const COLUMNS = 50;

export const cells = (i: number): string[] => [
  `${i}`,
  `Customer ${(i * 31) % 9973}`,
  `user${i}@example.com`,
  `${(i * 37) % 10000}.00`,
  Array(varied ? 1 + ((i * 7) % 4) : 1).fill(`Note ${i}`).join("\n"),
];
export const checked = (i: number): boolean => i % 3 === 0;
export const gridCell = (row: number, column: number): string => `${row}:${column}`;
