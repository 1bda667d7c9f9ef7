/** @import {Page} from "playwright-core" */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { expectTexts, inBrowser, press } from "./browser.js";

const stem = process.argv[2];
const [led, total] = ["LED", "TOTAL"].map((name) => `[data-output=${name}] output`);

/** By keyboard alone. @param {Page} page @param {string} input @param {string} value */
async function send(page, input, value) {
  await page.getByLabel(`${input} value 1`).fill(value);
  await page.keyboard.press("Enter");
}

/** @param {Page} page @param {string} button @param {string} path */
async function save(page, button, path) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  await download.saveAs(path);
}

/** @param {Page} page */
async function reactsAndRewinds(page) {
  await expectTexts(page, led, "true");
  await expectTexts(page, ".row.waiting .gutter", "12", "18", "25");
  await send(page, "ADD", "4");
  await expectTexts(page, total, "4");
  await expectTexts(page, ".row.woken .gutter", "18");
  await expectTexts(page, "[data-variable=seen] output", "[4]");
  await press(page, "Next timer");
  await expectTexts(page, led, "false");
  await expectTexts(page, ".clock", "0.500 s");
  await expectTexts(page, ".row.waiting .gutter", "14", "18", "25");
  await send(page, "ADD", "30");
  await expectTexts(page, "[data-variable=total] output", "34");
  await press(page, "◀ Back");
  await expectTexts(page, total, "4");
  await send(page, "ADD", "-1");
  await expectTexts(page, total, "3");
}

/** @param {Page} page */
async function keepsTextAsText(page) {
  await send(page, "SAY", "</script><b>bold</b>");
  await expectTexts(page, ".printed pre", "</script><b>bold</b>\n");
  await expectTexts(page, ".source .comment", "// </script><img src=x onerror=alert(1)>");
  assert.equal(await page.locator("b, img").count(), 0);
}

/** @param {Page} page */
async function stopsAtAnError(page) {
  await send(page, "ADD", "1");
  await expectTexts(page, ".row.failed .gutter", "21");
  assert.match(await page.locator(".status").innerText(), /counter\.ceu:21: runtime error: .*out of bounds/);
  await page.getByLabel("Reaction", { exact: true }).fill("0");
  await expectTexts(page, ".row.failed .gutter");
  await expectTexts(page, total, "–");
}

/** @param {Page} page */
async function loadsScripts(page) {
  writeFileSync(`${stem}.wrong`, "ADD 1\nADD one\n");
  await page.locator("input[type=file]").setInputFiles(`${stem}.wrong`);
  await page.getByText(/wrong:2:5: error: expected an integer/).waitFor();
  await page.locator("input[type=file]").setInputFiles(`${stem}.inputs`);
  await expectTexts(page, total, "3");
}

/** The test moves the page's clock. @param {Page} page */
async function playsTheGame(page) {
  await page.locator("#lives", { hasText: "3" }).waitFor();
  await page.clock.runFor(1900);
  const column = await page.locator("canvas").evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
    const row = canvas.getContext("2d")?.getImageData(0, 44, canvas.width, 1).data ?? [];
    const painted = [...row].flatMap((value, i) => (i % 4 === 3 && value > 0 ? [i / 4] : []));
    return (painted[painted.length >> 1] * canvas.clientWidth) / canvas.width;
  });
  const { x = 0, y = 0 } = (await page.locator("canvas").boundingBox()) ?? {};
  await page.mouse.click(x + column, y + 100);
  await page.clock.runFor(800);
  assert.equal(await page.locator("#score").textContent(), "1");
}

await inBrowser(async (open) => {
  const page = await open(`${stem}.html`, "#paused");
  await reactsAndRewinds(page);
  await keepsTextAsText(page);
  await save(page, "Save script", `${stem}.inputs`);
  await save(page, "Export VCD", `${stem}.vcd`);
  await stopsAtAnError(page);
  await loadsScripts(page);

  await page.getByLabel("Speed").selectOption("100");
  await press(page, "Play");
  await page.waitForFunction(() => parseFloat(`${document.querySelector(".clock")?.textContent}`) > 3);
  await press(page, "Pause");
  await page.setViewportSize({ width: 360, height: 700 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);

  await page.setViewportSize({ width: 800, height: 800 });
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3600000);
  await playsTheGame(await open(`${stem}.game.html`));
});
