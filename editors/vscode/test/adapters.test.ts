import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { extensionLaunch, findAdapter, needsDwarf } from "../src/adapters";

async function adapterAmong(programs: Record<string, string>, setting = "") {
  const folder = mkdtempSync(path.join(tmpdir(), "c3ls-adapters-"));
  for (const [name, version] of Object.entries(programs)) {
    writeFileSync(path.join(folder, name), `#!/bin/sh\necho "${version}"\n`, { mode: 0o755 });
  }
  const adapter = await findAdapter(setting, { folder, searchPath: folder });
  rmSync(folder, { recursive: true });
  return adapter && [path.basename(adapter.command), ...adapter.args.slice(0, 1)].join(" ");
}

test("lldb-dap comes first, the newest of several", { skip: process.platform !== "linux" }, async () => {
  const gdb = "GNU gdb (Debian 16.3-1) 16.3";
  assert.equal(await adapterAmong({ "lldb-dap-9": "", "lldb-dap-19": "", gdb }), "lldb-dap-19");
  assert.equal(await adapterAmong({ "lldb-dap": "", gdb }, "gdb"), "gdb --interpreter=dap");
  assert.equal(await adapterAmong({ gdb: "GNU gdb (Debian 15.1-1) 15.1" }), undefined);
  assert.equal(await adapterAmong({ "lldb-dap": "" }, "/no/such/adapter"), undefined);
});

test("an installed extension gets the launch in its own words", () => {
  const launch = {
    program: "/p/app",
    args: [],
    cwd: "/p",
    env: { A: "1" },
    stopOnEntry: false,
    console: "integratedTerminal" as const,
  };
  assert.equal(extensionLaunch((id) => id === "vadimcn.vscode-lldb", launch)?.type, "lldb");
  assert.match(JSON.stringify(extensionLaunch((id) => id === "ms-vscode.cpptools", launch)), /"name":"A","value":"1"/);
  assert.equal(
    extensionLaunch(() => false, launch),
    undefined,
  );
});

test("only GDB on Windows needs other debug information", () => {
  const adapter = (kind: "gdb" | "lldb") => ({ kind, command: kind, args: [] });
  assert.ok(needsDwarf(adapter("gdb"), "win32"));
  assert.ok(!needsDwarf(adapter("gdb"), "linux") && !needsDwarf(adapter("lldb"), "win32"));
});
