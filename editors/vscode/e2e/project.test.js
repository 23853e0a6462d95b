import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const code = new Workbench();
const compiler = code.writeProgram(
  "../my tools/c3c",
  `echo "$@" >> "${code.home}/calls"
   if [ "$1" = build ]; then echo "($PWD/src/units.c3:4:11) Error: The stand-in objects."; exit 1; fi`,
);
const server = code.writeProgram("../c3ls", `[ $# = 0 ] && echo serve >> "${code.home}/starts"; exec c3ls "$@"`);
const wasCalled = (line) => until(() => code.read("../calls").split("\n").includes(line));
const status = (text) => code.see(".statusbar-item", text);

before(async () => {
  await code.start({
    settings: { "c3ls.serverPath": server, "c3ls.compilerPath": compiler, "c3ls.diagnostics.compiler": false },
  });
  await status("· garden");
});
afterEach(({ name }) => code.screenshot(name));
after(() => code.stop());

test("the status item picks a target", async () => {
  await code.find(".statusbar-item", "· garden").click();
  await code.choose("greenhouse");
  await status("· greenhouse");
  await code.command("C3: Select Target");
  await code.choose("Automatic");
  await status("· garden");
});

test("lenses run main and one test", async () => {
  await code.goTo("src/main.c3", "fn void main");
  await code.find(".codelens-decoration a", /Run$/).click();
  await wasCalled("run garden");
  await code.goTo("test/planting_test.c3", "fn void lettuce");
  await code.find(".codelens-decoration a", "Run Test").first().click();
  await wasCalled("test garden --test-filter planting_test::lettuce_fills_a_square_metre");
});

test("a build task fills the Problems panel", async () => {
  await code.command("Tasks: Run Build Task");
  await code.choose("c3: build greenhouse");
  await wasCalled("build greenhouse");
  await code.see(".statusbar-item[id='status.problems']", /^\s*1\s/);
  await code.command("View: Focus Problems");
  await code.see(".markers-panel .monaco-list-row", "The stand-in objects.");
});

test("doctor reports with the editor's settings", async () => {
  await code.command("C3: Run Doctor");
  await code.command("View: Toggle Maximized Panel");
  await code.see(".output-view .view-line", "my tools/c3c");
  await code.screenshot("doctor");
  await code.command("View: Toggle Maximized Panel");
});

test("a setting applies without a restart", async () => {
  const starts = () => code.read("../starts").match(/^serve$/gm).length;
  await code.goTo("src/main.c3", "module");
  await code.changeSettings({ "c3ls.langVersion": "0.7" }, "C3 0.7");
  assert.equal(starts(), 1);
  await code.command("C3: Restart Server");
  await until(() => starts() === 2);
  await status("C3 0.7");
});

test("the log opens in the Output panel", async () => {
  await code.command("C3: Show Log");
  await code.see(".output-view .view-line", "Starting /");
});
