// Completion, key by key.
import { readFileSync } from "node:fs";
import { after, afterEach, before, test } from "node:test";
import { until, Workbench } from "./workbench.js";

const code = new Workbench();
const FILE = "notes/calls.c3";
const CALLS = `module calls;
faultdef EMPTY;
struct Crate <Type> { Type content; }
fn void announce(String format, int count) {}
fn fault run()
{
	// here
	return {};
}
`;
const FOCUSED = ".suggest-widget.visible .monaco-list-row.focused";

before(async () => {
  code.write(FILE, CALLS);
  const server = code.writeServer("../server", `echo $$ > "${code.home}/server.pid"`);
  await code.start({ settings: { "c3ls.serverPath": server, "c3ls.inlayHints.parameterNames": false } });
  await code.see(".statusbar-item", "C3 0.8");
});
afterEach(async ({ name }) => {
  await code.screenshot(name);
  await code.discardEdits();
});
after(() => code.stop());

const seeLine = (line) =>
  until(async () =>
    (await code.find(".view-line").allInnerTexts()).some((each) => each.replaceAll("\u00a0", " ").trim() === line),
  );

for (const [word, label, keys, line] of [
  ["annou", "announce", ['"failed: %s", 2', "End", ";"], 'announce("failed: %s", 2);'],
  ["annou", "announce", ['"Hello", (int)2.0);'], 'announce("Hello", (int)2.0);'],
  ["Crat", "Crate", ["int} a;"], "Crate{int} a;"],
]) {
  test(`after a completion, ${line} is typed as without one`, async () => {
    await code.typeAfterLine(FILE, "// here", word);
    await code.repeatUntilSeen(() => code.keys.press("Control+Space"), FOCUSED, label);
    await code.keys.press("Tab");
    await code.see(".view-line", new RegExp(`^\\s+${label}(\\(\\)|\\{\\})$`));
    for (const each of keys) await (each === "End" ? code.keys.press(each) : code.keys.type(each, { delay: 80 }));
    await seeLine(line);
  });
}

test("a word that is typed while the server answers for the blank gets its list", async () => {
  await code.typeAfterLine(FILE, "// here", "return");
  await code.repeatUntilSeen(() => code.keys.press("Control+Space"), FOCUSED, "return");
  await code.keys.press("Escape");
  await code.seeNo(FOCUSED);
  const server = Number(readFileSync(`${code.home}/server.pid`, "utf8"));
  process.kill(server, "SIGSTOP");
  try {
    await code.keys.type(" EMP", { delay: 80 });
    await seeLine("return EMP");
    await code.page.waitForTimeout(500);
  } finally {
    process.kill(server, "SIGCONT");
  }
  await code.see(FOCUSED, "EMPTY");
});
