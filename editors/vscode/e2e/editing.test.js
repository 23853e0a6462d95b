import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const code = new Workbench();

before(async () => {
  await code.start({ settings: { "c3ls.stdlibPath": process.env.C3LS_TEST_STDLIB ?? "" } });
  await code.see(".statusbar-item", "C3 0.8");
});
afterEach(async ({ name }) => {
  await code.screenshot(name);
  await code.discardEdits();
});
after(() => code.stop());

async function typeAfterLine(name, text, typed) {
  await code.goTo(name, text);
  await code.keys.press("Control+Enter");
  await code.keys.type(typed);
}

test("an error appears and clears while typing", async () => {
  await typeAfterLine("src/main.c3", "Circle tub", "tub.radius = 2");
  await code.see(".view-line", "tub.radius = 2");
  await code.find(".squiggly-error").first().waitFor();
  await code.repeatUntilSeen(() => code.keys.press("F8"), ".marker-widget", "';'");
  await code.screenshot("error");
  await code.keys.press("Escape");
  await code.keys.press("End");
  await code.keys.type(";");
  await code.see(".view-line", "tub.radius = 2;");
  await code.seeNo(".squiggly-error");
});

test("hover shows the declaration and its doc", async () => {
  await code.goTo("src/main.c3", "seeds_for");
  const shown = await code.repeatUntilSeen(
    () => code.command("Show or Focus Hover"),
    ".monaco-hover",
    "Counts the seeds",
  );
  assert.match(shown, /seeds_for\(Shape bed, Crop crop\)/);
});

test("F12 jumps to a definition in another file", async () => {
  await code.goTo("src/main.c3", "Circle tub");
  await code.keys.press("F12");
  await code.seeCursor(
    "src/geometry.c3",
    code.read("src/geometry.c3").split("\n").indexOf("struct Circle (Shape)") + 1,
  );
});

test("accepting a completion adds its import", async () => {
  await typeAfterLine("src/main.c3", "Circle tub", "double feet = to_fee");
  await code.see(".view-line", "to_fee");
  await code.repeatUntilSeen(
    () => code.keys.press("Control+Space"),
    ".suggest-widget .monaco-list-row.focused",
    "to_feet",
  );
  await code.screenshot("completion");
  await code.keys.press("Tab");
  await code.see(".view-line", "double feet = units::to_feet(");
  await code.see(".view-line", /^import.*units/);
});

test("Enter continues a doc comment, and indents a block", async () => {
  code.write("notes/typed.c3", "module typed;\n");
  await code.goTo("notes/typed.c3", "module");
  // Each case is on the first line. On later ones, VS Code skips the rules while its tokenizer lags behind.
  for (const [typed, expected] of [
    ["<*\nRuns.", "<*\n Runs.\n*>"],
    ["<* Runs.\nFast.", "<* Runs.\n Fast.*>"],
    ["fn void run() {\nreturn;", "fn void run() {\n    return;\n}"],
  ]) {
    await code.keys.press("Control+a");
    await code.keys.press("Delete");
    await code.keys.type(typed);
    await code.keys.press("Control+s");
    await until(() => assert.equal(code.read("notes/typed.c3"), expected) ?? true);
  }
});

test("project.json may have comments, and is checked against its schema", async () => {
  await typeAfterLine("project.json", '"sources"', '"opt": "O9",');
  await code.command("View: Focus Problems");
  await code.see(".markers-panel .monaco-list-row", 'Valid values: "O0"');
  await code.seeNo(".markers-panel .monaco-list-row", "Comments are not permitted");
  await code.command("View: Toggle Panel Visibility");
});

test("F2 renames across files", async () => {
  await code.goTo("src/planting.c3", "seeds_for");
  await code.keys.press("F2");
  await code.find(".rename-box input").fill("seed_count");
  await code.keys.press("Enter");
  await code.see(".view-line", "seed_count");
  await code.command("File: Save All");
  for (const name of ["src/planting.c3", "src/main.c3", "test/planting_test.c3"]) {
    await until(() => code.read(name).includes("seed_count(") && !code.read(name).includes("seeds_for"));
  }
});
