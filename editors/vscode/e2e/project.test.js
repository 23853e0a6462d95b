import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const code = new Workbench();
const compiler = code.writeProgram(
  "../my tools/c3c",
  `echo "$@" >> "${code.home}/calls"
   if [ "$1" = build ]; then echo "($PWD/src/units.c3:4:11) Error: The stand-in objects."; exit 1; fi`,
);
const server = code.writeServer("../c3ls", `[ $# = 0 ] && echo serve >> "${code.home}/starts"`);
const wasCalled = (line) => until(() => code.read("../calls").split("\n").includes(line));
const status = (text) => code.see(".statusbar-item", text);

before(async () => {
  await code.start({
    settings: {
      "c3ls.serverPath": server,
      "c3ls.compilerPath": compiler,
      "c3ls.diagnostics.compiler": false,
      "c3ls.debugAdapterPath": "no-such-debugger",
    },
  });
  await status("· garden");
});
afterEach(({ name }) => code.screenshot(name));
after(() => code.stop());

test("the status item picks a target", async () => {
  await code.find(".statusbar-item", "· garden").click();
  // The stand-in has no standard library, so the remedies for that come first.
  await code.see(".quick-input-list .monaco-list-row", "Locate Standard Library");
  await code.choose("Select Target");
  await code.choose("greenhouse");
  await status("· greenhouse");
  await code.command("C3: Select Target");
  await code.choose("Automatic");
  await status("· garden");
});

test("the lens runs main with its arguments", async () => {
  await code.goTo("src/main.c3", "fn void main");
  await code.lens("Arguments").click();
  await code.find(".quick-input-box input").fill("--beds 2");
  await code.keys.press("Enter");
  await code.lens("Arguments: --beds 2").waitFor();
  await code.lens(/Run$/).click();
  await wasCalled("run garden -- --beds 2");
});

test("a build task's error is listed until a file changes, or the server restarts", async () => {
  const units = code.read("src/units.c3");
  for (const expire of [() => code.write("src/units.c3", units), () => code.command("C3: Restart Server")]) {
    await code.command("Tasks: Run Build Task");
    await code.choose("c3: build greenhouse");
    await code.seeErrorCount(1);
    await code.command("View: Focus Problems");
    await code.see(".markers-panel .monaco-list-row", "The stand-in objects.");
    await expire();
    await code.seeErrorCount(0);
  }
  await wasCalled("build greenhouse");
});

test("debugging with no debugger says what to install", async () => {
  await code.goTo("src/main.c3", "fn void main");
  await code.keys.press("F5");
  await code.see(".notification-toast", "neither lldb-dap nor GDB");
  await code.see(".notification-toast .monaco-button", "Locate Debugger");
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
  const before = starts();
  await code.changeSettings({ "c3ls.langVersion": "0.7" }, "C3 0.7");
  assert.equal(starts(), before);
  await code.command("C3: Restart Server");
  await until(() => starts() === before + 1);
  await status("C3 0.7");
});

test("the log opens in the Output panel", async () => {
  await code.command("C3: Show Log");
  await code.see(".output-view .view-line", "Starting /");
});
