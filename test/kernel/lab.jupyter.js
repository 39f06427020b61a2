const assert = require("node:assert/strict");
const { MARKUP, ODD_NAMES, launchBrowser } = require("./browser");
const { startLab, tempFolder } = require("./support");

describe("tmmc lab, with the classic Jupyter Notebook in Chromium", () => {
  const cwd = tempFolder();
  let lab, browser, page;

  before(async () => {
    lab = await startLab(cwd);
    browser = await launchBrowser();
    page = await browser.newPage();
    page.setDefaultTimeout(90000);
    await page.goto(lab.urlOf("quickstart.ipynb"));
    await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'");
  });

  after(async () => {
    await browser?.close();
    await lab?.stop();
  });

  const idle = () => page.waitForFunction("!document.querySelector('.code_cell.running')");

  /** Adds a cell at the end and starts it. */
  async function startCell(source) {
    await page.evaluate((text) => {
      const cell = globalThis.Jupyter.notebook.insert_cell_at_bottom("code");
      cell.set_text(text);
      cell.execute();
    }, source);
    return page.locator(".code_cell").last();
  }

  it("runs all of the quickstart, and shows its verdicts and chart", async () => {
    await page.evaluate("Jupyter.notebook.clear_all_output()");
    await page.click("#celllink");
    await page.click("#run_all_cells");
    await page.locator(".output_svg svg").waitFor();
    await idle();
    const shown = (await page.locator(".output").allInnerTexts()).join("\n");
    assert.match(shown, /unknown[^]*pass[^]*fail[^]*until[^]*afr/);
    assert.match(await page.locator(".output_svg svg").textContent(), /processes/);
    assert.equal(await page.locator(".output_error, .output progress").count(), 0);
  });

  it("interrupts a long check, then runs another cell with the old variables", async () => {
    await startCell('import { bakery, muxSem, verify } from "tmmc"; const kept = 3;');
    const long = await startCell('await verify(bakery(30), { engine: "mono" })');
    await long.locator(".output", { hasText: "Checking" }).waitFor();
    await page.click('[data-jupyter-action="jupyter-notebook:interrupt-kernel"]');
    assert.match(await long.locator(".output_error").innerText(), /Interrupted/);
    await idle();
    const next = await startCell('kept + " " + (await verify(muxSem(3))).results[0].verdict');
    assert.equal((await next.locator(".output_result").innerText()).trim(), "3 pass");
  });

  it("shows names that look like markup as text, in every output", async () => {
    const cell = await startCell(ODD_NAMES);
    await cell.locator(".output_svg").nth(7).waitFor();
    await idle();
    const texts = (await cell.locator(".output_subarea").allTextContents()).filter((text) => text.trim());
    assert.equal(texts.length, 14);
    texts.forEach((text, index) => assert.ok(text.includes(index < 7 ? MARKUP.slice(0, 18) : "=1+1"), text));
    assert.equal(await cell.locator(".output img").count(), 0);
    assert.equal(await page.evaluate("window.ran"), undefined);
  });
});
