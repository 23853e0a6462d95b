import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import { after, describe, test } from "node:test";
import { absolutePath, findPrograms, locateServer, spawnable } from "../src/programs";

describe("finding the server", { skip: process.platform === "win32" && "the stand-ins are shell scripts" }, () => {
  const folder = mkdtempSync(path.join(tmpdir(), "c3ls programs "));
  after(() => rmSync(folder, { recursive: true }));

  function standIn(name: string, script: string): string {
    const program = path.join(folder, name, "c3ls");
    mkdirSync(path.dirname(program));
    writeFileSync(program, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return program;
  }
  const ours = standIn("ours", "echo c3ls 0.1.0");
  const other = standIn("other", "echo 0.0.3");
  const broken = standIn("broken", "echo No module named c3ls >&2; exit 1");
  const onPath = (...programs: string[]) => ({ folder, searchPath: programs.map(path.dirname).join(path.delimiter) });

  async function problemOf(setting: string, ...programs: string[]): Promise<string> {
    const located = await locateServer(setting, onPath(...programs));
    assert("problem" in located);
    return located.problem;
  }

  test("ours is found behind a namesake on PATH", async () => {
    assert.deepEqual(await locateServer("", onPath(other, ours)), { program: ours });
  });

  test("a setting may name the file or its folder, from the workspace too", async () => {
    for (const setting of [ours, path.dirname(ours), "./ours", `\${workspaceFolder}/ours/c3ls`, ` ${ours}\r`]) {
      assert.deepEqual(await locateServer(setting, onPath(other)), { program: ours }, setting);
    }
  });

  test("the bundled server comes after the setting and before PATH, unless it does not run here", async () => {
    const bundled = standIn("bundled", "echo c3ls 0.1.0");
    assert.deepEqual(await locateServer("", onPath(ours), bundled), { program: bundled });
    assert.deepEqual(await locateServer(ours, onPath(), bundled), { program: ours });
    assert("problem" in (await locateServer("/nowhere/c3ls", onPath(), bundled)));
    assert.deepEqual(await locateServer("", onPath(ours), broken), { program: ours });
  });

  test("each kind of failure is named", async () => {
    assert.match(await problemOf(""), /not found on PATH/);
    assert.match(await problemOf("/nowhere/c3ls", ours), /serverPath names \/nowhere\/c3ls/);
    assert.match(await problemOf("", other), /another program named c3ls/);
    assert.match(await problemOf("", broken), /No module named c3ls/);
  });

  test("nothing leads into an untrusted workspace", () => {
    process.chdir(folder);
    const untrusted = { folder: undefined, searchPath: ["ours", "."].join(path.delimiter) };
    for (const setting of ["", "ours/c3ls", `\${workspaceFolder}/ours/c3ls`]) {
      assert.deepEqual(findPrograms(setting, "c3ls", untrusted), [], setting);
    }
    assert.deepEqual(findPrograms(ours, "c3ls", untrusted), [ours]);
  });
});

test("a leading tilde is the home folder", () => {
  assert.equal(absolutePath("~/c3/lib", undefined), `${homedir()}/c3/lib`);
});

test("a compiler may be a batch file, which comes after any program", () => {
  const folder = mkdtempSync(path.join(tmpdir(), "c3ls-batch-"));
  const [batch, program] = [path.join(folder, "c3c.cmd"), path.join(folder, "c3c.exe")];
  const found = (setting: string) => findPrograms(setting, "c3c", { folder, searchPath: folder }, [".exe", ".cmd"]);
  writeFileSync(batch, "");
  for (const setting of ["", "c3c.cmd", batch, folder]) assert.deepEqual(found(setting), [batch], setting);
  writeFileSync(program, "");
  assert.deepEqual(found(""), [program, batch]);
  rmSync(folder, { recursive: true });
});

test("a batch file gets its arguments as text, or is not run", () => {
  assert.equal(spawnable("C:/c 3/c3c.cmd", ["run", "a b"]).args.at(-1), '""C:/c 3/c3c.cmd" "run" "a b""');
  assert.throws(() => spawnable("c3c.CMD", ["a&b"]), /batch file/);
  assert.deepEqual(spawnable("c3c.exe", ["a&b"]).args, ["a&b"]);
});
