import type { Page } from "@playwright/test";
import axe from "axe-core";

/** What axe finds, in light and in dark. */
export async function violations(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const found: string[] = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const result = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
    found.push(...result.violations.map((it) => `${page.url()} ${colorScheme} ${it.id}: ${it.nodes[0].html.slice(0, 120)}`));
  }
  return found;
}
