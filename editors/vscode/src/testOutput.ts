// Reads what the standard library's test runner prints. Knows nothing of VS Code, so it is tested in plain Node.
import * as path from "node:path";

export interface TestResult {
  /** "crashed" when the runner ended before it gave a verdict. */
  verdict: "passed" | "failed" | "crashed";
  output: string;
}

const HEADING = /^Testing (\S+::\S+) \.+/;
const SUMMARY = /^\d+ tests? run\./;
const FAILURE = /^Test failed \^\^\^ \( (.*?):(\d+) \) (.*)$/m;
// A frame of a backtrace, or of a report of leaks.
const FRAME = /\((?:in )?(.+):(\d+)\)/g;

/** By the tests' full names. */
export function readResults(output: string): Map<string, TestResult> {
  const outputs = new Map<string, string[]>();
  let lines: string[] = [];
  let isInLog = false;
  for (const line of output.split(/\r?\n/)) {
    // A failed test's own output stands between these marks, and may look like anything.
    if (/^=+ TEST (LOG|END) =+$/.test(line)) isInLog = line.includes("LOG");
    const name = isInLog ? undefined : HEADING.exec(line)?.[1];
    if (name) {
      lines = outputs.get(name) ?? [];
      outputs.set(name, lines);
    } else if (!isInLog && SUMMARY.test(line)) {
      lines = [];
    }
    lines.push(line);
  }
  return new Map([...outputs].map(([name, each]) => [name, resultOf(each.join("\n").trimEnd())]));
}

function resultOf(output: string): TestResult {
  if (output.includes("[FAIL]") || FAILURE.test(output)) return { verdict: "failed", output };
  return { verdict: output.includes("[PASS]") ? "passed" : "crashed", output };
}

/** Why a test of this file failed, and on which of the file's lines, counted from 1. */
export function readFailure(output: string, file: string): { message: string; line: number | undefined } {
  const [, where = "", line, reason] = FAILURE.exec(output) ?? [];
  const isOwn = (name = "") => path.basename(name) === path.basename(file);
  if (reason !== undefined && isOwn(where)) return { message: reason, line: Number(line) };
  const frame = [...output.matchAll(FRAME)].find(([, name]) => isOwn(name));
  const place = where.includes(".") ? ` (${where}:${line})` : "";
  const leak = output.includes("LEAKS DETECTED") ? "The test leaks memory." : undefined;
  const message = reason === undefined ? (leak ?? /Failed due to.*/.exec(output)?.[0] ?? output) : reason + place;
  return { message, line: frame && Number(frame[2]) };
}
