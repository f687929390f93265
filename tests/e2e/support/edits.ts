// Large tables, and many edits of them as the first release's client pushes them.
import { type APIRequestContext, expect } from "@playwright/test";
import { randomUUID } from "node:crypto";

export const COLUMNS = 10;

export interface Edit {
  record: string;
  field: string;
  was?: unknown;
  value: unknown;
}

/** As CSV. Each cell says where it is, as in `r7c2`. */
export function placesTable(rows: number): string {
  const line = (cell: (column: number) => string): string => Array.from({ length: COLUMNS }, (_, column) => cell(column)).join(",");
  const body = Array.from({ length: rows }, (_, row) => line((column) => `r${row}c${column}`));
  return [line((column) => `title ${column}`), ...body, ""].join("\n");
}

/** Changes each cell of such a table to upper case. */
export function everyCell(rows: number): Edit[] {
  return Array.from({ length: rows * COLUMNS }, (_, cell) => {
    const row = Math.floor(cell / COLUMNS);
    const column = cell % COLUMNS;
    return { record: String(row), field: `c${column}`, was: `r${row}c${column}`, value: `R${row}C${column}` };
  });
}

function inGroups<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, group) => items.slice(group * size, (group + 1) * size));
}

/** None may be refused. */
export async function pushEdits(request: APIRequestContext, url: string, table: string, edits: Edit[]): Promise<void> {
  const client = randomUUID();
  const all = inGroups(edits, 1_000).map((edits, place) => ({ number: place + 1, edits }));
  for (const mutations of inGroups(all, 100)) {
    const data = { format: 1, client, mutations };
    const response = await request.post(`${url}/api/collections/${table}/changes`, { data, timeout: 60_000, failOnStatusCode: true });
    const { outcomes }: { outcomes: { refused: unknown[] }[] } = await response.json();
    expect(outcomes.flatMap((outcome) => outcome.refused)).toEqual([]);
  }
}
