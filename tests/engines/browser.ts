// A browser, as a user works it. Each step waits for its element, which is named by a CSS selector or by its text.
import { expect } from "@playwright/test";
import { By, type WebDriver, type WebElement } from "selenium-webdriver";

export const labelled = (label: string): By => By.xpath(`//*[@aria-label="${label}" or @id=//label[.="${label}"]/@for] | //label[normalize-space()="${label}"]//input`);
export const button = (name: string): By => By.xpath(`//*[self::button or self::a][normalize-space()="${name}"]`);
/** Rows and columns count from 0, without the header. */
export const cell = (row: number, column: number): By => By.css(`[role=grid] [aria-rowindex="${row + 2}"] [aria-colindex="${column + 1}"]`);

export class Browser {
  constructor(private driver: WebDriver) {}

  goto(url: string): Promise<void> {
    return this.driver.get(url);
  }

  reload(): Promise<void> {
    return this.driver.navigate().refresh();
  }

  async addStyle(css: string): Promise<void> {
    await this.driver.executeScript("document.head.appendChild(document.createElement('style')).append(arguments[0])", css);
  }

  /** Closes the tab, and goes on in a new one. */
  async replaceTab(url: string): Promise<void> {
    const old = await this.driver.getWindowHandle();
    await this.driver.switchTo().newWindow("tab");
    const next = await this.driver.getWindowHandle();
    await this.driver.switchTo().window(old);
    await this.driver.close();
    await this.driver.switchTo().window(next);
    await this.goto(url);
  }

  run<Result, Args extends unknown[]>(script: (...args: Args) => Result | Promise<Result>, ...args: Args): Promise<Result> {
    return this.driver.executeScript(script, ...args);
  }

  /** A list keeps unused rows, hidden, with their last attributes. */
  private async find(where: By): Promise<WebElement> {
    for (const element of await this.driver.findElements(where)) {
      if (await this.driver.executeScript((it: Element) => it.checkVisibility({ visibilityProperty: true }), element)) return element;
    }
    throw new Error(`nothing shows at ${where}. The page says: ${await this.run(() => document.body.innerText.slice(0, 600))}`);
  }

  private async retry(where: By, step: (element: WebElement) => Promise<void>): Promise<void> {
    await expect(async () => step(await this.find(where))).toPass({ timeout: 30_000, intervals: [50, 100, 250] });
  }

  click(where: By): Promise<void> {
    return this.retry(where, async (element) => {
      expect(await element.isEnabled()).toBe(true);
      await element.click();
    });
  }

  /** Presses keys in whatever has the focus. */
  type(...keys: string[]): Promise<void> {
    return this.driver.actions().sendKeys(...keys).perform();
  }

  async typeIn(where: By, ...keys: string[]): Promise<void> {
    await this.click(where);
    await this.type(...keys);
  }

  chord(modifier: string, key: string): Promise<void> {
    return this.driver.actions().keyDown(modifier).sendKeys(key).keyUp(modifier).perform();
  }

  choose(file: string): Promise<void> {
    return this.retry(By.css("input[type=file]"), (input) => input.sendKeys(file));
  }

  scrollToEnd(where: By, end: "top" | "bottom"): Promise<void> {
    const scroll = (list: Element, end: string): void => void (list.scrollTop = end === "top" ? 0 : list.scrollHeight);
    return this.retry(where, (list) => this.driver.executeScript(scroll, list, end));
  }

  /** An input's text is its value. */
  expectText(where: By, text: string | RegExp): Promise<void> {
    const read = (it: HTMLElement): string => (it instanceof HTMLInputElement ? it.value : it.textContent);
    return this.retry(where, async (element) => {
      expect(await this.driver.executeScript(read, element)).toEqual(typeof text === "string" ? text : expect.stringMatching(text));
    });
  }

  expectAttribute(where: By, name: string, value: string): Promise<void> {
    return this.retry(where, async (element) => expect(await element.getDomAttribute(name)).toBe(value));
  }

  /** All of it is inside its list's view. */
  expectInView(where: By): Promise<void> {
    const overhang = (it: Element): number => {
      const own = it.getBoundingClientRect();
      const list = it.closest("[data-fw-list]")!.getBoundingClientRect();
      return Math.max(own.bottom - list.bottom, list.top - own.top);
    };
    return this.retry(where, async (element) => expect(await this.driver.executeScript(overhang, element)).toBeLessThan(2));
  }

  /** The file that a button hands to the browser. WebDriver has no way to a download itself. */
  async download(where: By): Promise<string> {
    await this.run(() => {
      const makeUrl = URL.createObjectURL;
      URL.createObjectURL = (file) => makeUrl((window.downloaded = file as Blob));
      HTMLAnchorElement.prototype.click = () => {};
    });
    await this.click(where);
    await expect.poll(() => this.run(() => "downloaded" in window), { timeout: 30_000 }).toBe(true);
    return this.run(() => window.downloaded.text());
  }
}

declare global {
  interface Window {
    downloaded: Blob;
  }
}
