import assert from "node:assert/strict";
import { test } from "node:test";
import manifest from "../package.json";
import { commandLine, invocationOf, linkedProgram, splitArguments, unitOf } from "../src/invocation";

function line(target: string | null, command: "build" | "run", args: string[] = []) {
  const invocation = invocationOf(unitOf("/p/src/a b.c3", { root: "/p", target }), command, args);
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
  assert.equal(fields(' 3: io::printn("(a.c3:1:1) Error: no");'), undefined);
});
