// Command lines of c3c. Knows nothing of VS Code, so it is tested in plain Node.
import * as path from "node:path";
import type { ProjectInfo, Runnable } from "./protocol";

/** A task of type "c3", as tasks.json spells it. */
export interface Invocation {
  command: string;
  target?: string;
  args?: string[];
  cwd?: string;
}

/** A target of a project, or else one file that is compiled alone. */
export type Unit = { root: string; target: string } | { file: string };

export function unitOf(file: string, { root, target }: Pick<ProjectInfo, "root" | "target">): Unit {
  return root && target ? { root, target } : { file };
}

export function folderOf(unit: Unit): string {
  return "root" in unit ? unit.root : path.dirname(unit.file);
}

export function commandLine({ command, target, args = [] }: Invocation): string[] {
  return [command, ...(target ? [target] : []), ...args];
}

export function invocationOf(unit: Unit, command: "build" | "run" | "test" | "benchmark", args: string[]): Invocation {
  const cwd = folderOf(unit);
  if ("root" in unit) return { command, target: unit.target, args, cwd };
  return { command: command === "build" ? "compile" : `compile-${command}`, args: [unit.file, ...args], cwd };
}

export function testName({ module, name }: Pick<Runnable, "module" | "name">): string {
  return `${module}::${name}`;
}

/** The program that a build made, from what c3c printed. */
export function linkedProgram(output: string, unit: Unit): string | undefined {
  const program = /^Program linked to executable '(.*)'\.\r?$/m.exec(output)?.[1];
  return program && path.resolve(folderOf(unit), program);
}

/** Splits a line at blanks. Quotes keep blanks, and nothing else is special: no shell sees the result. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
