const assert = require("node:assert/strict");
const { notebookPage } = require("../../dist/kernel/page/page");
const { toMimeBundle } = require("../../dist/src");
const { launchBrowser } = require("../kernel/browser");
const { trace } = require("./samples");
const { HOSTILE, toldResult } = require("./told-traces");

describe("stepping through a trace in the exported page", () => {
  let browser;
  let page;
  before(async () => {
    const bundles = await Promise.all(
      [toldResult({ steps: 6, loopStart: 2, text: HOSTILE }), trace()].map(toMimeBundle),
    );
    const outputs = bundles.map((data) => ({ output_type: "display_data", data, metadata: {} }));
    browser = await launchBrowser();
    page = await browser.newPage();
    await page.setContent(
      notebookPage({ cells: [{ cell_type: "code", source: "result", metadata: {}, outputs }] }, "t", "."),
    );
  });
  after(() => browser?.close());

  const stateOf = async (stepper) => (await stepper.locator(".stepper-state code").allTextContents()).join(", ");

  it("follows the buttons, the keys and a click, and goes round a loop", async () => {
    const stepper = page.locator(".stepper").first();
    assert.equal(await stateOf(stepper), "x = 3");
    await stepper.getByLabel("Next step").click();
    assert.equal(await stepper.locator("tr.now").getAttribute("data-step"), "3");
    await page.keyboard.press("ArrowRight");
    assert.equal(await stateOf(stepper), "x = 2");
    await stepper.locator('tr[data-step="1"]').click();
    assert.equal(await stateOf(stepper), "x = 0");
    assert.equal(await page.evaluate("window.ran"), undefined);
  });

  it("does the same for a table of variables", async () => {
    const stepper = page.locator(".stepper").last();
    await stepper.getByLabel("Previous step").click();
    assert.equal(await stateOf(stepper), "x = false, p1.l = 2, p2.l = 1");
  });
});
