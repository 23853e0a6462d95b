// Command lines of c3c. Knows nothing of VS Code, so it is tested in plain Node.
import { readdirSync, statSync } from "node:fs";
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

export function unitOf(
  file: string,
  { root, target, listedAs }: Pick<ProjectInfo, "root" | "target" | "listedAs">,
  kind: Runnable["kind"],
): Unit {
  const isLeftOut = listedAs === null || (listedAs === "test" && kind === "main");
  return root && target && !isLeftOut ? { root, target } : { file };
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

/** On Windows, c3c 0.6 and most of 0.7 link without a word. Their program is the one written since `since`. */
export function newExecutable(folder: string, since: number, levels = 3): string | undefined {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isFile() && entry.name.endsWith(".exe") && statSync(file).mtimeMs >= since) return file;
    const isSearched = entry.isDirectory() && levels > 0 && !/^(\.|node_modules$)/.test(entry.name);
    const found = isSearched && newExecutable(file, since, levels - 1);
    if (found) return found;
  }
  return undefined;
}

/** Splits a line at blanks. Quotes keep blanks, and nothing else is special: no shell sees the result. */
export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
