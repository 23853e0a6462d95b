import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { until, Workbench } from "./workbench.js";

function newWorkbench(context) {
  const code = new Workbench();
  context.after(() => code.screenshot(context.name).finally(() => code.stop()));
  return code;
}

test("another program named c3ls is reported, and ours starts once the setting is mended", async (context) => {
  const code = newWorkbench(context);
  code.write(
    ".vscode/settings.json",
    JSON.stringify({ "c3ls.serverPath": code.writeProgram("../c3ls", "echo 0.0.3") }),
  );
  await code.start();
  assert.match(await code.see(".notification-toast", "another program named c3ls"), /Clear c3ls.serverPath/);
  await code.see(".statusbar-item", "C3: no server");
  await code.screenshot("no server");
  await code.command("C3: Expand Macro");
  await code.see(".monaco-dialog-box", "another program named c3ls");
  await code.keys.press("Escape");
  await code.changeSettings({}, "C3 0.8");
});

test("an untrusted workspace runs none of its programs until it is trusted", async (context) => {
  const code = newWorkbench(context);
  const trace = `${code.home}/ran`;
  const settings = {
    "c3ls.serverPath": code.writeProgram("tools/c3ls", `touch "${trace}"; echo c3ls 0.1.0`),
    "c3ls.compilerPath": code.writeProgram("tools/c3c", `touch "${trace}"`),
  };
  code.write(".vscode/settings.json", JSON.stringify(settings));
  await code.start({ trusted: false, settings: { "c3ls.compilerPath": "tools/c3c" } });
  await code.see(".statusbar-item", "Restricted Mode");
  await code.see(".statusbar-item", "C3 0.8");
  await code.goTo("src/main.c3", "Circle tub");
  await code.keys.press("F12");
  await code.see(".tab.active", "geometry.c3");
  assert(!existsSync(trace));

  await code.command("Workspaces: Manage Workspace Trust");
  await code
    .find(".workspace-trust-editor .monaco-button", /^\s*Trust/)
    .first()
    .click();
  await until(() => existsSync(trace));
});

test("each folder has its own settings, and a missing compiler can be located", async (context) => {
  const code = newWorkbench(context);
  code.write("../old/tool.c3", "module tool;\n");
  code.write("../old/.vscode/settings.json", JSON.stringify({ "c3ls.langVersion": "0.6" }));
  const compiler = code.writeProgram("../c3/c3c", 'echo "C3 Compiler Version: 0.8.99"');
  code.write("../c3/lib/std/core/string.c3", "module std::core::string;\ntypedef String = inline char[];\n");
  code.write("../c3/lib/std/libc/libc.c3", "module libc;\n");
  const folders = [{ path: "garden" }, { path: "old" }];
  const workspaceFile = code.write("../both.code-workspace", JSON.stringify({ folders }));
  await code.start({ workspaceFile, settings: { "c3ls.diagnostics.compiler": false } });
  await code.see(".notification-toast .monaco-button", "Locate c3c");
  await code.screenshot("no compiler");
  await code.goTo("../old/tool.c3", "module");
  await code.see(".statusbar-item", "C3 0.6");
  await code.goTo("src/main.c3", "module");
  await code.find(".statusbar-item", /C3 0\.8.*no standard library/).click();
  await code.choose("Locate c3c");
  const row = ".quick-input-list .monaco-list-row";
  await code.see(row, "geometry.c3");
  await code.repeatUntilSeen(() => code.find(".quick-input-box input").fill(compiler), row, "c3c");
  await code.keys.press("Enter");
  await code.see(".statusbar-item", "C3 0.8.99 · garden · newer than c3ls knows");
});
