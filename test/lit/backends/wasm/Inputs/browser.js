// Opens pages in headless Chromium. Tests wait for conditions, never for time, so a loaded machine only slows them.
/** @import {Page} from "playwright-core" */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** In milliseconds. */
const patience = Number(process.env.CEUC_TEST_PATIENCE ?? 150000);
const quietFlags = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

const findChromium = () => (process.env.PATH ?? "").split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))).find(existsSync);

/**
 * Runs a test, which fails if a page throws or asks for anything but itself.
 * @param {(open: (path: string, hash?: string) => Promise<Page>) => Promise<void>} test
 */
export async function inBrowser(test) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: quietFlags, timeout: patience });
  /** @type {string[]} */
  const problems = [];
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
    page.setDefaultTimeout(patience);
    page.on("pageerror", (error) => (problems.push(`${error.stack}`), page.close()));
    page.on("request", (request) => request.isNavigationRequest() || /^(data|blob):/.test(request.url()) || problems.push(request.url()));
    await test(async (path, hash = "") => {
      await page.goto("about:blank");
      await page.goto(pathToFileURL(path).href + hash);
      return page;
    });
  } finally {
    await browser.close();
    assert.deepEqual(problems, []);
  }
}

/** Waits until the elements have exactly these texts. @param {Page} page @param {string} selector @param {string[]} wanted */
export async function expectTexts(page, selector, ...wanted) {
  const argument = { query: selector, texts: JSON.stringify(wanted) };
  await page.waitForFunction(({ query, texts }) =>
    JSON.stringify(Array.from(document.querySelectorAll(query), (element) => element.textContent)) === texts, argument)
    .catch(async () => assert.deepEqual(await page.locator(selector).allTextContents(), wanted));
}

/** @param {Page} page @param {string} name */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
