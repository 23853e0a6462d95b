import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import * as path from "node:path";
import { type CancellationToken, Uri, workspace } from "vscode";
import { commandLine, folderOf, invocationOf, linkedProgram, newExecutable, type Unit } from "./invocation";
import { spawnable } from "./programs";
import { requireCompiler } from "./remedies";

export interface Build {
  /** Absent when the build failed. */
  program: string | undefined;
  output: string;
}

// Of a program that prints without end, only this much is kept.
const LONGEST_OUTPUT = 20_000_000;
// A file's time may lag behind the clock by this much.
const CLOCK_TICK_MS = 20;

/** Runs a program with no shell and no input, and gives all that it printed. */
export function execute(
  program: string,
  args: string[],
  cwd: string,
  token: CancellationToken,
): Promise<{ output: string; succeeded: boolean }> {
  return new Promise((resolve) => {
    let output = "";
    const { command, args: words, ...options } = spawnable(program, args);
    const child = spawn(command, words, { ...options, cwd, stdio: ["ignore", "pipe", "pipe"] });
    const cancellation = token.onCancellationRequested(() => child.kill());
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (chunk) => {
        if (output.length < LONGEST_OUTPUT) output += chunk;
      });
    }
    child.on("error", (error) => {
      output += `${error.message}\n`;
    });
    child.on("close", (code) => {
      cancellation.dispose();
      resolve({ output, succeeded: code === 0 });
    });
  });
}

/** Builds programs and test runners that the extension then starts itself. */
export class Builder {
  /** `scratch` takes the programs of files that belong to no project. */
  constructor(private readonly scratch: string) {}

  async build(unit: Unit, kind: "main" | "test", flags: string[], token: CancellationToken): Promise<Build> {
    const compiler = requireCompiler(Uri.file(folderOf(unit)));
    if (!compiler) return { program: undefined, output: "The C3 compiler was not found." };
    await workspace.saveAll(false);
    // With -v, c3c names the program even for a project that is "quiet".
    const args = ["-v", ...flags, ...(kind === "test" ? ["--suppress-run"] : [])];
    if ("file" in unit) {
      mkdirSync(this.scratch, { recursive: true });
      args.push("-o", path.join(this.scratch, `${path.parse(unit.file).name}-${kind}`));
    }
    const invocation = invocationOf(unit, kind === "test" ? "test" : "build", args);
    const start = Date.now() - CLOCK_TICK_MS;
    const { output, succeeded } = await execute(compiler, commandLine(invocation), folderOf(unit), token);
    let program = succeeded ? linkedProgram(output, unit) : undefined;
    if (succeeded && process.platform === "win32")
      program ??= newExecutable("file" in unit ? this.scratch : unit.root, start);
    return { program, output: succeeded && !program ? `${output}\nThis target makes no executable.\n` : output };
  }
}
