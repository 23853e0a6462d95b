import assert from "node:assert/strict";
import { test } from "node:test";
import manifest from "../package.json";
import { commandLine, invocationOf } from "../src/invocation";
import type { ProjectInfo, Runnable } from "../src/protocol";

function run(kind: Runnable["kind"], project: Partial<ProjectInfo>) {
  const invocation = invocationOf(
    { kind, name: "f", module: "a::b" } as Runnable,
    "/p/src/a b.c3",
    project as ProjectInfo,
  );
  return [invocation.cwd, ...commandLine(invocation)];
}

test("a function of a project runs through its target", () => {
  const project = { root: "/p", target: "app" };
  assert.deepEqual(run("main", project), ["/p", "run", "app"]);
  assert.deepEqual(run("test", project), ["/p", "test", "app", "--test-filter", "a::b::f"]);
  assert.deepEqual(run("benchmark", project), ["/p", "benchmark", "app"]);
});

test("a function of a loose file runs by compiling that file", () => {
  const loose = { root: "/p", target: null };
  assert.deepEqual(run("main", loose), ["/p/src", "compile-run", "/p/src/a b.c3"]);
  assert.deepEqual(run("test", loose), ["/p/src", "compile-test", "/p/src/a b.c3", "--test-filter", "a::b::f"]);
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
