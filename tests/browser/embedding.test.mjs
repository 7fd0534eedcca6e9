import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { explain, launch, markedLines, markedSource, press, scratch, visit } from "./support.mjs";

const browser = await launch();
after(() => browser.close());

test("source, output and the file's name stay text", () => {
  const markup =
    "</script><script>console.log(1)</script><!--<script><img src=x onerror=console.log(2)>&amp;/*DATA*/ 😀";
  const source = `// ${markup}\ndecl s = "${markup}" in println s; println {text = s}.text; 1 / 0 end`;
  const name = "<b>&amp;<!--.calcf";
  return visit(browser, [explain(source, { name })], async (page) => {
    assert.ok((await page.title()).includes(name));
    assert.equal(await page.textContent("h1"), name);
    assert.equal((await page.locator("#source .line").allTextContents()).join("\n"), source);
    await page.locator("#source span").getByText("0", { exact: true }).hover();
    assert.deepEqual((await markedLines(page)).slice(0, 1), ["ldc.i4.0"]);
    await press(page, "2");
    for (let step = 0; step < 20; step++) await press(page, "ArrowRight");
    assert.equal(await page.textContent("#output"), `${markup}\n${markup}\n`);
    assert.ok((await page.textContent("#error")).startsWith(name));
    await press(page, "3");
    await page.selectOption("#passes", { index: 0 });
    assert.equal(await page.locator("img, b").count(), 0);
    assert.equal(await page.locator("script").count(), 2);
  });
});

test("it works in a sandboxed iframe, and does not scroll the page around it", () => {
  const inner = explain(`decl f = fun x -> x + 1 end in${"\n".repeat(42)}f(41) end`);
  const course = `<iframe sandbox="allow-scripts" src="page.html" width="900" height="1200"></iframe><p style="height: 200vh">`;
  writeFileSync(`${scratch}/course.html`, `<!doctype html>${course}`);
  return visit(browser, [pathToFileURL(`${scratch}/course.html`).href, inner], async (page) => {
    const frame = page.frames()[1];
    await frame.locator("#source span").getByText("1", { exact: true }).hover();
    assert.equal((await markedLines(frame))[0], "ldc.i4.1");
    for (const button of ["#frames-copy", "#theme", "#larger", "#show-keys"]) await frame.click(button);
    await press(page, "Escape");
    assert.equal(await frame.locator("#keys").isVisible(), false);
    await frame.click("#tab-run");
    await page.evaluate(() => scrollTo(0, 0));
    for (let step = 0; step < 20; step++) await press(page, "ArrowRight");
    assert.equal(await frame.textContent("#output"), "42\n");
    assert.equal(await page.evaluate(() => scrollY), 0);
  });
});

test("of a 1,000-line program, only what is near the view is built", () => {
  const functions = Array.from(
    { length: 998 },
    (_, i) => `  f${i} = fun x -> if x < ${i} then x + 1 else x * 2 end end`,
  );
  const source = ["decl", ...functions, "in f997(12345) end"].join("\n");
  return visit(browser, [explain(source)], async (page) => {
    await press(page, "1", "End");
    await page.locator("#source [data-mark]").waitFor();
    assert.equal(await markedSource(page), "12345");
    assert.equal((await markedLines(page))[0], "ldc.i4 12345");
    const cursor = await page.locator("#frames-listing .cursor").boundingBox();
    assert.ok(cursor.y > 0 && cursor.y < 768);
    await press(page, "2", "End");
    assert.equal(await page.textContent("#output"), "24690\n");
    assert.match(await page.textContent("#heap .row-gap"), /\d+ more/);
    assert.ok((await page.locator("*").count()) < 12_000);
  });
});

for (const source of ["1", "// a comment\n\n\t()\n\n"]) {
  test(`every key is harmless on ${JSON.stringify(source)}`, () =>
    visit(browser, [explain(source)], async (page) => {
      const keys = [
        "ArrowUp",
        "ArrowLeft",
        "Enter",
        "Backspace",
        "ArrowDown",
        "End",
        "ArrowRight",
        "PageDown",
        "PageUp",
        "Home",
      ];
      for (const tab of ["1", "2", "3"]) await press(page, tab, ...keys, "Escape");
      await press(page, "1", "Home");
      assert.equal(await markedSource(page), source.split("\n").findLast(Boolean).trim());
    }));
}
