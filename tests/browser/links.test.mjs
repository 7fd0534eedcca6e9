import assert from "node:assert/strict";
import { after, test } from "node:test";
import { calcf2il, explain, launch, markedLines, markedSource, press, visit } from "./support.mjs";

const browser = await launch();
after(() => browser.close());

const ADDER = "decl adder = fun n ->\n  fun x -> x * n end\nend in\nadder(readInt())(7) end\n";
const onAdder = (use, settings) => visit(browser, [explain(ADDER, { input: "6" })], use, settings);
const piece = (page, line, text) =>
  page.locator(`#source [data-number="${line}"]`).getByText(text, { exact: true }).last();
const GET = "callvirt instance object [Runtime]StackFrame::get(int32)";
const READ_N = ["ldloc stackframe", "ldc.i4.0", GET, "ldc.i4.1", GET];

test("a name marks its instructions, and shows its coordinates and binding", () =>
  onAdder(async (page) => {
    await piece(page, 2, "n").hover();
    assert.deepEqual((await markedLines(page)).slice(0, 5), READ_N);
    assert.match(await page.textContent("#inspector"), /n at \(1, 1\).*Bound at line 1, column 18/);
    assert.equal(await markedSource(page, "binding"), "n");
  }));

test("an instruction marks its expression, and each operand has its own colour", () =>
  onAdder(async (page) => {
    await page.focus("#frames-listing");
    await press(page, "End");
    const multiply = page.locator("#frames-listing .line", { hasText: /^\s*mul\s*$/ });
    await multiply.hover();
    const marks = await Promise.all(["part-0", "own", "part-1"].map((mark) => markedSource(page, mark)));
    assert.deepEqual(marks, ["x", " * ", "n"]);
    assert.deepEqual((await markedLines(page, "part-1")).slice(0, 5), READ_N);
    assert.equal(await multiply.getAttribute("data-stack"), "[int32]");
    assert.match(await page.textContent("#frames-detail .meaning"), /push a \* b/);
    assert.deepEqual(await page.locator("#frames-detail .operand").allTextContents(), ["int32"]);
  }));

test("a click pins the marks until Escape", () =>
  onAdder(async (page) => {
    await piece(page, 2, "n").click();
    await piece(page, 4, "7").hover();
    assert.equal(await markedSource(page), "n");
    const marks = page.locator("#source [data-mark]");
    assert.notEqual(await marks.count(), 0);
    await press(page, "Escape");
    assert.equal(await marks.count(), 0);
  }));

test("the keyboard alone goes from a function to its method and back", () =>
  onAdder(async (page) => {
    await press(page, "1", "Home", "ArrowDown");
    assert.match(await page.textContent("#inspector"), /method f2, of type .*int.*Frame of f2, linked to that of f1/);
    assert.deepEqual(await page.locator("#inspector li code").allTextContents(), ["static link", "x"]);
    await press(page, "Enter");
    assert.match(await page.textContent("#frames-listing:focus .cursor"), /\.method .* f2\(/);
    await press(page, "PageUp");
    assert.match(await markedSource(page), /^fun n ->/);
    await press(page, "Shift+Tab", "1", "ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
    assert.match(await page.textContent("#inspector"), /^n at \(1, 1\)/);
    await press(page, "Enter");
    assert.match(await page.textContent("#inspector"), /^n at \(0, 1\)/);
    assert.equal(await markedSource(page, "use"), "n");
  }));

test("the IL is copied without its notes, by the button and by selection", () =>
  onAdder(
    async (page) => {
      const listing = calcf2il("prog.calcf", "--emit", "il");
      const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
      await page.focus("#frames-listing");
      await press(page, "Control+a", "Control+c");
      assert.equal((await clipboard()).trimEnd(), listing.trimEnd());
      await page.evaluate(() => navigator.clipboard.writeText(""));
      await page.click("#frames-copy");
      assert.equal(await clipboard(), listing);
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ));

test("the optimised IL is linked too, and the passes come before it", () =>
  onAdder(async (page) => {
    await page.click("#tab-optimised");
    await page.locator("#optimised-listing .line", { hasText: /^\s*mul\s*$/ }).hover();
    assert.equal(await markedSource(page), " * ");
    await press(page, "Escape");
    await piece(page, 2, "*").hover();
    assert.ok((await markedLines(page, "own", "optimised")).includes("mul"));
    await page.click("#earlier-pass");
    const last = await page.textContent("#pass");
    await page.selectOption("#passes", { index: 0 });
    assert.match(await page.textContent("#pass"), /adder/);
    assert.notEqual(await page.textContent("#pass"), last);
  }));

test("the theme follows the system until the button changes it", () =>
  onAdder(
    async (page) => {
      const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      assert.equal(await paper(), "rgb(21, 24, 30)");
      await page.click("#theme");
      assert.equal(await paper(), "rgb(255, 255, 255)");
    },
    { colorScheme: "dark" },
  ));
