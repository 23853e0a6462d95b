// Command lines of c3c.
import * as path from "node:path";
import type { ProjectInfo, Runnable } from "./protocol";

/** A task of type "c3", as tasks.json spells it. */
export interface Invocation {
  command: string;
  target?: string;
  args?: string[];
  cwd?: string;
}

export function commandLine({ command, target, args = [] }: Invocation): string[] {
  return [command, ...(target ? [target] : []), ...args];
}

/** How to run a function: through its project's target, or by compiling its file alone. */
export function invocationOf(runnable: Runnable, file: string, { root, target }: ProjectInfo): Invocation {
  const command = runnable.kind === "main" ? "run" : runnable.kind;
  const args = runnable.kind === "test" ? ["--test-filter", `${runnable.module}::${runnable.name}`] : [];
  if (root && target) return { command, target, args, cwd: root };
  return { command: `compile-${command}`, args: [file, ...args], cwd: path.dirname(file) };
}
