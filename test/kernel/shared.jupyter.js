const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { launchBrowser } = require("./browser");
const { code, jupyterEnvironment, markdown, run, startLab, tempFolder, tmmc, writeNotebook } = require("./support");

describe("a notebook that someone else has run", () => {
  const cwd = tempFolder();
  const env = jupyterEnvironment(cwd);
  const file = writeNotebook(
    cwd,
    "shared.ipynb",
    markdown("# Shared\n\nLine\u2028ends\fof all\rkinds, é and 😀"),
    code('import * as t from "tmmc";\ninterface Sizes { sizes: number[] }\nconst given: Sizes = { sizes: [2, 3, 4] };'),
    code('t.plot(await t.sweep(t.muxSem, { ...given, engines: ["tmmcir", "afr"], repetitions: 1 }))'),
    code("t.drawProcess(t.muxSem(2))"),
    code('await t.verify(t.muxSem(2, { faulty: true }), { engine: "afr" })'),
  );
  let browser, lab, page;

  before(async () => {
    const { status, stderr } = await tmmc(["run", file, "--in-place", "--out", "out"], { cwd });
    assert.equal(status, 0, stderr);
    browser = await launchBrowser();
    page = await browser.newPage();
    page.setDefaultTimeout(90000);
  });
  after(async () => {
    await browser?.close();
    await lab?.stop();
  });

  it("is small, and stays the same to the byte when Jupyter writes it", async () => {
    const { status, stderr } = await run("jupyter", ["nbconvert", "--to", "notebook", "--output", "again", file], {
      cwd,
      env,
    });
    assert.equal(status, 0, stderr);
    assert.equal(fs.readFileSync(path.join(cwd, "again.ipynb"), "utf8"), fs.readFileSync(file, "utf8"));
    assert.ok(fs.statSync(file).size < 150_000);
  });

  it("has its pictures in nbconvert's HTML", async () => {
    const { status, stderr } = await run("jupyter", ["nbconvert", "--to", "html", file], { cwd, env });
    assert.equal(status, 0, stderr);
    const offline = await browser.newPage({ offline: true, javaScriptEnabled: false });
    await offline.goto(pathToFileURL(path.join(cwd, "shared.html")).href, { waitUntil: "domcontentloaded" });
    const pictures = await offline.locator(".jp-OutputArea-output :is(img, svg)").all();
    assert.equal(pictures.length, 2);
    for (const picture of pictures) assert.ok((await picture.boundingBox()).height > 50);
  });

  it("lets a trace be stepped through in our own page", async () => {
    await page.goto(pathToFileURL(path.join(cwd, "out", "shared.html")).href);
    const stepper = page.locator(".stepper");
    const last = await stepper.locator(".stepper-state").innerText();
    await stepper.locator('tr[data-step="1"]').click();
    assert.match(await stepper.locator(".stepper-bar").innerText(), /after step 1 of/);
    assert.notEqual(await stepper.locator(".stepper-state").innerText(), last);
  });

  it("shows its pictures though it is not trusted, and its cells as TypeScript", async () => {
    lab = await startLab(cwd);
    await page.goto(lab.urlOf("shared.ipynb"));
    await page.locator(".output_png img").nth(1).waitFor();
    assert.equal(await page.evaluate("Jupyter.notebook.trusted"), false);
    for (const picture of await page.locator(".output_png img").all()) {
      assert.ok(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth > 50)));
    }
    await page.locator(".code_cell .cm-keyword", { hasText: "interface" }).waitFor();
    await page.locator(".code_cell .cm-type", { hasText: "number" }).waitFor();
  });
});
