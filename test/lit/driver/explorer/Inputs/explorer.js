/** @import {Page} from "playwright-core" */
import assert from "node:assert/strict";
import { expectTexts, inBrowser, press } from "../../../backends/wasm/Inputs/browser.js";

const stem = process.argv[2];

/** @param {Page} page @param {string} name */
const openTab = (page, name) => page.getByRole("tab", { name }).click();
/** @param {Page} page @param {string} selector @param {string | RegExp} hasText */
const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

/** @param {Page} page */
async function choosesPasses(page) {
  await page.locator("[data-pass=lower-while-loops]").click();
  await sees(page, ".pass[aria-current]", "WithWhile → Typed");
  await page.locator("[data-pass=desugar-every]").click();
  await sees(page, ".before .row.removed", "every PRESS do");
  await sees(page, ".after .row.added", "await PRESS;");
  await sees(page, ".rule .form.removed", "Every");
  await sees(page, ".pass.idle", "desugar-until");
  await page.keyboard.press("ArrowRight");
  await expectTexts(page, ".change h3", "desugar-until");
  await page.keyboard.press("ArrowLeft");
  await expectTexts(page, ".change h3", "desugar-every");
  await expectTexts(page, ".source .comment", "// </script><b>not markup</b>");
}

/** @param {Page} page */
async function followsALine(page) {
  await page.locator(".source .row", { hasText: "LEVEL(7777)" }).locator(".gutter").click();
  await sees(page, ".after .row.selected", "7777");
  await page.getByRole("tab", { name: "C", exact: true }).click();
  await sees(page, "[data-tab=c] .row.selected", "7777");
  await openTab(page, "WebAssembly");
  await sees(page, "[data-tab=wat] .row.selected", "7777");
  await page.reload();
  await expectTexts(page, ".change h3", "desugar-every");
  await sees(page, "[data-tab=wat] .row.selected", "7777");

  await page.locator(".after .row", { hasText: "presses + 41" }).locator(".gutter").click();
  await expectTexts(page, ".source .row.selected .gutter", "11");
}

/** @param {Page} page */
async function stepsAReaction(page) {
  await openTab(page, "State machine");
  await expectTexts(page, ".state.waiting tspan", "every PRESS", "await PRESS");
  await press(page, "PRESS");
  await expectTexts(page, ".state.woken .order", "#1", "#2");
  await expectTexts(page, ".source .row.woken .gutter", "10", "15");
  await sees(page, ".after .row.woken", "await PRESS");
  await press(page, "Next timer");
  await expectTexts(page, "[data-output=LEVEL] output", "41");
  await openTab(page, "Memory");
  await sees(page, ".cell[data-name^=presses]", /41$/);
  await press(page, "Back");
  await expectTexts(page, "[data-output=LEVEL] output", "7777");
}

await inBrowser(async (open) => {
  const page = await open(`${stem}.html`);
  await choosesPasses(page);
  await followsALine(page);
  await stepsAReaction(page);

  await open(`${stem}.html`, "#pass=lower-pools&line=12");
  await expectTexts(page, ".change h3", "lower-pools");
  await expectTexts(page, ".source .row.selected .gutter", "12");

  await open(`${stem}.rejected.html`);
  await sees(page, ".message.error", /rejected.ceu:2:8: error/);
  await expectTexts(page, ".pass.failed b", "resolve-names");
  assert.equal(await page.locator("[data-pass=desugar-every]").count(), 0);

  await open(`${stem}.native.html`, "#tab=wat");
  await sees(page, "[data-tab=wat]", "needs the backend `c`");
});
