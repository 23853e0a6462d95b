import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import manifest from "../package.json";
import { commandLine, invocationOf, linkedProgram, newExecutable, splitArguments, unitOf } from "../src/invocation";

function line(target: string | null, command: "build" | "run", args: string[] = []) {
  const invocation = invocationOf(unitOf("/p/src/a b.c3", { root: "/p", target }, "main"), command, args);
  return [invocation.cwd, ...commandLine(invocation)];
}

test("a file of a project runs through its target", () => {
  assert.deepEqual(line("app", "run", ["--", "x"]), ["/p", "run", "app", "--", "x"]);
  assert.deepEqual(line("app", "build"), ["/p", "build", "app"]);
});

test("a loose file is compiled alone", () => {
  assert.deepEqual(line(null, "run"), ["/p/src", "compile-run", "/p/src/a b.c3"]);
  assert.deepEqual(line(null, "build", ["-g"]), ["/p/src", "compile", "/p/src/a b.c3", "-g"]);
});

test("the program is the one that c3c says it linked", () => {
  const unit = { root: "/p", target: "app" };
  assert.equal(linkedProgram("Program linked to executable 'out/it's'.\r\nDone.", unit), "/p/out/it's");
  assert.equal(linkedProgram("Static library 'a.a' created.", unit), undefined);
});

test("arguments split at blanks outside quotes", () => {
  assert.deepEqual(splitArguments(` a "b c" --d='e f' "" $(x); C:\\y it's`), [
    "a",
    "b c",
    "--d=e f",
    "",
    "$(x);",
    "C:\\y",
    "it's",
  ]);
});

test("the problem matcher reads c3c's messages and not its source excerpts", () => {
  const pattern = new RegExp(manifest.contributes.problemMatchers[0]?.pattern.regexp ?? "");
  const fields = (line: string) => pattern.exec(line)?.slice(1);
  assert.deepEqual(fields("(/p/a (1).c3:3:14) Error: Expected ';'"), [
    "/p/a (1).c3",
    "3",
    "14",
    "Error",
    "Expected ';'",
  ]);
  assert.deepEqual(fields("(C:\\p\\a.c3:7) Warning: Unused"), ["C:\\p\\a.c3", "7", undefined, "Warning", "Unused"]);
  assert.deepEqual(fields("/p/a.c3:2:18: error: No ';'"), ["/p/a.c3", "2", "18", "error", "No ';'"]);
  assert.deepEqual(fields("C:/p/a.c3:2: note: Here"), ["C:/p/a.c3", "2", undefined, "note", "Here"]);
  assert.equal(fields('12: io::printn("/a.c3:1:1: error: no");'), undefined);
  assert.equal(fields(' 3: io::printn("(a.c3:1:1) Error: no");'), undefined);
});

test("a file that the target's program leaves out is compiled alone", () => {
  const unit = (listedAs: "test" | null, kind: "main" | "test") =>
    unitOf("/p/a.c3", { root: "/p", target: "app", listedAs }, kind);
  assert.deepEqual(unit(null, "main"), { file: "/p/a.c3" });
  assert.deepEqual(unit("test", "main"), { file: "/p/a.c3" });
  assert.deepEqual(unit("test", "test"), { root: "/p", target: "app" });
});

test("a program that c3c does not name is found by its time", () => {
  const root = mkdtempSync(path.join(tmpdir(), "c3ls-build-"));
  mkdirSync(path.join(root, "build"));
  for (const [name, seconds] of Object.entries({ "a.exe": 10, "build/app.exe": 30, "build/app.pdb": 30 })) {
    writeFileSync(path.join(root, name), "");
    utimesSync(path.join(root, name), seconds, seconds);
  }
  assert.equal(newExecutable(root, 20_000), path.join(root, "build", "app.exe"));
  assert.equal(newExecutable(root, 40_000), undefined);
  rmSync(root, { recursive: true });
});
