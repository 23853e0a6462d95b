import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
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

test("an error appears and clears while typing", async () => {
  await code.typeAfterLine("src/main.c3", "Circle tub", "tub.radius = 2");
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

test("the errors of a file outside the targets go when it is closed and deleted", async () => {
  const file = code.write("notes/broken.c3", "fn void run() { return }\n");
  await code.goTo("notes/broken.c3", "fn");
  await code.seeErrorCount(1);
  await code.command("View: Close Editor");
  rmSync(file);
  await code.seeErrorCount(0);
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
  await code.typeAfterLine("src/main.c3", "Circle tub", "double feet = to_fee");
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
  // The last one leaves no error behind, since later tests count errors.
  for (const [typed, expected] of [
    ["<*\nRuns.", "<*\n Runs.\n*>"],
    ["<* Runs.\nFast.", "<* Runs.\n Fast.*>"],
    ["fn void run(int a,\nint b", "fn void run(int a,\n    int b)"],
    ["fn void run() {\nreturn;", "fn void run() {\n    return;\n}"],
  ]) {
    await code.keys.press("Control+a");
    await code.keys.press("Delete");
    await code.keys.type(typed);
    await code.keys.press("Control+s");
    await until(() => assert.equal(code.read("notes/typed.c3"), expected) ?? true);
  }
});

test("a function typed with no indentation comes out as the formatter leaves it", async () => {
  const sample = readFileSync(new URL("../../../tests/editors/typed.c3", import.meta.url), "utf8");
  const lines = sample.replaceAll("\t", "    ").trimEnd().split("\n");
  code.write("notes/sample.c3", "module typed;");
  await code.goTo("notes/sample.c3", "module");
  await code.keys.press("End");
  const seeLines = (count) =>
    code.saveUntil("notes/sample.c3", (text) => {
      const typed = text.split("\n").map((line) => line.trimEnd());
      assert.deepEqual(typed.slice(0, count), lines.slice(0, count));
    });
  // VS Code closes no bracket while its tokenizer lags behind.
  async function isClosedOrRetyped(number, line) {
    const saved = () => code.read("notes/sample.c3").split("\n")[number].trim();
    await code.saveUntil("notes/sample.c3", () => saved().startsWith(line));
    if (saved() !== line) return true;
    await code.keys.press("Backspace");
    await code.saveUntil("notes/sample.c3", () => saved() !== line);
    await code.keys.type(line.at(-1));
    return false;
  }
  for (const [number, line] of [...lines.entries()].slice(1)) {
    // The editor has added the closer already, so a user steps past it.
    const [closer = ""] = /^(\}|\)|\*>)/.exec(line.trim()) ?? [];
    await code.seeNo(".suggest-widget.visible");
    if (!closer) await code.keys.press("Enter");
    await seeLines(number);
    if (closer) for (const key of ["Escape", "ArrowDown", "End"]) await code.keys.press(key);
    await code.keys.type(line.trim().slice(closer.length));
    if (/[{(]$/.test(line)) await until(() => isClosedOrRetyped(number, line.trim()));
  }
  await seeLines(lines.length);
  await code.screenshot("typed");
  await code.keys.press("Control+a");
  await code.keys.press("Delete");
  await code.saveUntil("notes/sample.c3", (text) => text === "");
});

test("with no help from the server, Enter indents a call's later lines, and returns after its last", async () => {
  await code.goTo("src/main.c3", "module");
  const editor = { "editor.formatOnType": false, "editor.detectIndentation": false };
  await code.changeSettings({ "[c3]": editor, "c3ls.target": "greenhouse" }, "greenhouse");
  // The text before the cursor, the text after it, and the new line.
  const cases = [
    ["    run(size(bed),", ");", "        );"],
    ["        size(bed),", ");", "        );"],
    ["        size(bed));", "next();", "    next();"],
    ['        run(")");', "next();", "        next();"],
  ];
  for (const [number, [before, after, expected]] of cases.entries()) {
    const name = `notes/continued${number}.c3`;
    const file = code.write(name, before + after);
    await code.goTo(name, before + after);
    await code.keys.press("End");
    for (const _ of after) await code.keys.press("ArrowLeft");
    await code.keys.press("Enter");
    await until(async () => (await code.see(".view-lines")) === `${before}\n${expected}`);
    await code.command("View: Revert and Close Editor");
    await code.seeNo(".tab", `continued${number}.c3`);
    rmSync(file);
  }
  await code.goTo("src/main.c3", "module");
  await code.changeSettings({}, "· garden");
});

const SUGGESTION = ".suggest-widget .monaco-list-row";

async function accept(text) {
  await code.see(`${SUGGESTION}.focused`, text);
  await code.keys.press("Tab");
}

test("Enter after else breaks the line", async () => {
  await code.typeAfterLine("src/main.c3", "Circle tub", "if (true) {} els");
  // Keys that outrun the answer for the blank open no list.
  const retype = () => code.keys.press("Backspace").then(() => code.keys.type("s"));
  await code.repeatUntilSeen(retype, SUGGESTION, "else");
  await code.keys.type("e");
  await code.seeNo(".suggest-widget");
  await code.keys.press("Enter");
  await code.seeCursor("src/main.c3", 21);
});

test("accepting a call opens its signature, and a blank opens an enum's values", async () => {
  await code.typeAfterLine("src/main.c3", "int? seeds", "repor");
  await accept("report");
  await code.see(".parameter-hints-widget .parameter.active", "String name");
  await code.screenshot("signature");
  await code.keys.press("Escape");
  await code.keys.press("Control+Enter");
  await code.keys.type("if (crop == ");
  await code.see(SUGGESTION, "PUMPKIN");
});

test("a keyword completes as a snippet, and <* as a doc comment", async () => {
  await code.typeAfterLine("src/main.c3", "Circle tub", "forea");
  await accept("foreach");
  await code.see(".view-line", "foreach (item : items)");
  await code.keys.press("Escape");
  await code.discardEdits();
  await code.goTo("src/main.c3", "fn void report");
  await code.keys.press("Control+Shift+Enter");
  await code.keys.type("<*");
  await accept("doc comment");
  await code.see(".view-line", "@param crop :");
});

test("a new error waits while its line is typed, and a mended one does not", async () => {
  const settings = { "c3ls.diagnostics.typingPause": 600_000, "c3ls.target": "greenhouse" };
  await code.goTo("src/main.c3", "Circle tub");
  await code.changeSettings(settings, "greenhouse");
  await code.typeAfterLine("src/main.c3", "Circle tub", "tub.radius = 2");
  await code.keys.press("ArrowUp");
  await code.seeErrorCount(1);
  await code.keys.press("ArrowDown");
  await code.keys.press("End");
  // One report both mends the old error and brings a new one.
  await code.keys.insertText("; tub.radius = ;");
  await code.seeErrorCount(0);
  await code.keys.press("ArrowUp");
  await code.seeErrorCount(1);
  await code.changeSettings({}, "· garden");
});

test("Expand Macro shows the expansion beside the editor, read-only, or says that there is no call", async () => {
  code.write("notes/greeting.c3", readFileSync(new URL("../../../tests/editors/greeting.c3", import.meta.url)));
  await code.goTo("notes/greeting.c3", "module");
  await code.command("C3: Expand Macro");
  await code.see(".notification-toast", "There is no macro call at the cursor.");
  await code.goTo("notes/greeting.c3", "greeting(true)");
  await code.command("C3: Expand Macro");
  const expansion = '.monaco-editor[data-uri^="c3ls-expansion"] .view-lines';
  assert.doesNotMatch(await code.see(expansion, "HELLO"), /psst/);
  await code.seeCursor("notes/greeting.c3", 14);
  await code.find(expansion).click();
  await code.keys.type("x");
  await code.see(".monaco-editor-overlaymessage", "read-only");
  await code.screenshot("expansion");
  await code.command("View: Close Editor");
  await code.seeNo(expansion);
});

test("project.json may have comments, and is checked against its schema", async () => {
  await code.typeAfterLine("project.json", '"sources"', '"opt": "O9",');
  await code.command("View: Focus Problems");
  await code.see(".markers-panel .monaco-list-row", 'Valid values: "O0"');
  await code.seeNo(".markers-panel .monaco-list-row", "Comments are not permitted");
  await code.discardEdits();
  await code.typeAfterLine("project.json", '"targets"', '"bare": { "template": "chime/loud" },');
  await code.command("View: Focus Problems");
  await code.see(".markers-panel .monaco-list-row", 'Missing property "type"');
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
