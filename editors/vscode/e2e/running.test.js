// Run, test and debug with a real compiler and lldb-dap.
import { execFileSync } from "node:child_process";
import { after, afterEach, before, describe, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const compiler = process.env.C3LS_TEST_FULL_C3C;
const skip = !compiler && "C3LS_TEST_FULL_C3C names no c3c that can build programs";
const hasDebugger = execFileSync("sh", ["-c", 'IFS=:; for d in $PATH; do ls "$d" 2>/dev/null; done; true'])
  .toString()
  .match(/^lldb-dap/m);
const debugging = { skip: !hasDebugger && "lldb-dap is not on PATH" };
const SUMS = `module sums @test;

fn void add()
{
	int total = 1 + 2;
	assert(total == 3);
}

fn void add_twice()
{
	int total = 1 + 2 + 2;
	assert(total == 4, "Twice is too much");
}
`;
const ASKING = `module asking;
import std::io, std::collections::list;
struct Rect { int width, height; }
fn void main(String[] args)
{
	Rect rect = { 3, 4 };
	int[] sizes = { 71, 72 };
	List{int} counts;
	counts.push(81);
	io::printfn("Asking with %s", args[1..]);
	String answer = io::treadline()!!;
	rect.width = (int)answer.len;
}
`;

describe("with a real compiler", { skip }, () => {
  let code;
  const row = (label) => code.find(`.test-explorer .monaco-list-row[aria-label*="${label}"]`).first().waitFor();

  before(async () => {
    code = new Workbench();
    code.write("test/sums.c3", SUMS);
    code.write("tools/asking.c3", ASKING);
    const adapter = process.env.C3LS_TEST_DEBUG_ADAPTER ?? "";
    await code.start({ settings: { "c3ls.compilerPath": compiler, "c3ls.debugAdapterPath": adapter } });
    await code.see(".statusbar-item", "· garden");
  });
  afterEach(({ name }) => code.screenshot(name));
  after(() => code.stop());

  async function seeLocal(text) {
    await code.find(".debug-top-stack-frame-line").first().waitFor();
    const collapsed = code.find('.debug-variables .monaco-list-row[aria-expanded="false"]', "Locals");
    const expand = async () => (await collapsed.count()) && collapsed.click({ timeout: 5000 });
    await code.repeatUntilSeen(expand, ".debug-variables .monaco-list-row", text);
    await code.screenshot("stopped");
  }

  async function stopDebugging() {
    await code.command("Remove All Breakpoints");
    await code.keys.press("Shift+F5");
    await code.seeNo(".debug-toolbar");
  }

  test("Run prints the program's output", async () => {
    await code.lens(/Run$/).click();
    await code.see(".xterm-rows", "CARROT seeds");
  });

  test("an error in a closed file is listed once, and goes when it is mended", async () => {
    const units = code.read("src/units.c3");
    code.write("src/units.c3", `${units}fn int broken() => missing;\n`);
    await code.seeErrorCount(1);
    await code.lens(/Run$/).click();
    await code.see(".xterm-rows", "exit code: 1");
    await code.seeErrorCount(1);
    code.write("src/units.c3", units);
    await code.seeErrorCount(0);
  });

  test("the Testing view finds tests, and running add does not count add_twice", async () => {
    await code.command("Testing: Focus on Test Explorer View");
    await code.find(".test-explorer .monaco-list-row", "planting_test.c3").waitFor();
    await code.find(".test-explorer .monaco-list-row", "sums.c3").click();
    await code.goTo("test/sums.c3", "fn void add");
    await code.lens("Run Test").click();
    await row("add (Passed)");
    await row("add_twice (Not yet run)");
  });

  test("running all tests shows a failure at its line", async () => {
    await code.command("Test: Run All Tests");
    await row("add_twice (Failed)");
    await row("planting_test.c3 (Passed)");
    const top = async (selector, text) => (await code.find(selector, text).last().boundingBox()).y;
    await until(
      async () =>
        Math.abs((await top(".test-error-content-widget", "Twice")) - (await top(".view-line", "total == 4"))) < 9,
    );
  });

  test("F5 with no launch.json stops at a breakpoint, and shows a local", debugging, async () => {
    await code.goTo("src/main.c3", "if (catch seeds)");
    await code.keys.press("F9");
    await code.keys.press("F5");
    await seeLocal(/crop.*CARROT/);
    await seeLocal(/name.*"Border"/);
    await stopDebugging();
  });

  async function answer(text) {
    await code.see(".xterm-rows", "Asking with [twice]");
    await code.find(".xterm-screen", "Asking with").click();
    await code.keys.type(`${text}\n`);
  }

  test("a main that no target lists runs alone, with its own arguments", async () => {
    await code.goTo("tools/asking.c3", "fn void main");
    await code.lens("Arguments").click();
    await code.find(".quick-input-box input").fill("twice");
    await code.keys.press("Enter");
    await code.lens("Arguments: twice").waitFor();
    await code.lens(/Run$/).click();
    await code.see(".notification-toast", "compiled alone");
    await answer("no");
    await code.command("Terminal: Kill All Terminals");
    await code.command("Notifications: Clear All Notifications");
  });

  test("under F5 a program reads its input, and slices show their elements", debugging, async () => {
    const configurations = [{ type: "c3ls", request: "launch", name: "Debug C3", args: [] }];
    code.write(".vscode/launch.json", JSON.stringify({ configurations }));
    await code.goTo("tools/asking.c3", "rect.width =");
    await code.keys.press("F9");
    await code.keys.press("F5");
    await answer("yes");
    await seeLocal(/answer.*yes/);
    await code.seeNo(".debug-variables .monaco-list-row", "error");
    for (const [name, shown] of Object.entries({ counts: /\[0\].*81/, sizes: /\[1\].*72/, rect: /height.*4/ })) {
      await code.find(".debug-variables .monaco-list-row", name).locator(".monaco-tl-twistie").click();
      await code.see('.debug-variables .monaco-list-row[aria-level="3"]', shown);
      await code.screenshot(name);
      await code.find(".debug-variables .monaco-list-row", name).first().locator(".monaco-tl-twistie").click();
    }
    await stopDebugging();
  });

  test("the Debug lens stops in a test", debugging, async () => {
    await code.goTo("test/sums.c3", "assert(total == 3)");
    await code.keys.press("F9");
    await code.lens("Debug").click();
    await seeLocal(/total.*3/);
    await stopDebugging();
  });
});
