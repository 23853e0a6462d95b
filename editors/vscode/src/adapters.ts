// Finds a debug adapter. Knows nothing of VS Code, so it is tested in plain Node.
import { readdirSync } from "node:fs";
import * as path from "node:path";
import lldb from "../../nvim/debuggers/lldb.json";
import { capture, findPrograms, type Surroundings } from "./programs";

export interface Adapter {
  kind: "lldb" | "gdb";
  command: string;
  args: string[];
}

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
  stopOnEntry: boolean;
  console: "integratedTerminal" | "internalConsole";
}

const TIMEOUT_MS = 30_000;
// Earlier ones run the program before the breakpoints are set, or not at all if its path has a blank.
const FIRST_USABLE_GDB = 16;
/** Where build.mjs puts the scripts that show C3's types. */
const SCRIPTS = path.join(__dirname, "debuggers");

/** The program in the setting, or else lldb-dap or a recent GDB from PATH. */
export async function findAdapter(setting: string, surroundings: Surroundings): Promise<Adapter | undefined> {
  const names = setting.trim() ? [setting] : ["lldb-dap", ...numberedAdapters(surroundings.searchPath), "gdb"];
  for (const command of names.flatMap((name) => findPrograms(name, "lldb-dap", surroundings))) {
    if (!path.basename(command).includes("gdb")) return { kind: "lldb", command, args: [] };
    const version = /^GNU gdb.* (\d+)\.\d/.exec((await capture(command, ["--version"], TIMEOUT_MS)).output);
    if (Number(version?.[1]) < FIRST_USABLE_GDB || !version) continue;
    return { kind: "gdb", command, args: ["--interpreter=dap", "-ix", path.join(SCRIPTS, "c3_gdb.py")] };
  }
  if (setting.trim() || process.platform !== "darwin") return undefined;
  // Xcode keeps its own off PATH.
  const { output, failure } = await capture("/usr/bin/xcrun", ["--find", "lldb-dap"], TIMEOUT_MS);
  return failure ? undefined : { kind: "lldb", command: output.trim(), args: [] };
}

/** Debian and its kin install `lldb-dap-19` and no `lldb-dap`. The newest comes first. */
function numberedAdapters(searchPath: string): string[] {
  const names = searchPath.split(path.delimiter).flatMap((folder) => {
    try {
      return readdirSync(folder).filter((name) => /^lldb-dap-\d+$/.test(name));
    } catch {
      return [];
    }
  });
  return [...new Set(names)].sort((one, other) => other.localeCompare(one, "en", { numeric: true }));
}

/** On Windows c3c writes CodeView, which GDB cannot read. So there it is the last choice, and needs DWARF. */
export function needsDwarf(adapter: Adapter | undefined, platform = process.platform): boolean {
  return adapter?.kind === "gdb" && platform === "win32";
}

function lldbCommands(): string[] {
  const script = path.join(SCRIPTS, "c3_lldb.py").replaceAll("\\", "/");
  return [...lldb.initCommands, `command script import ${JSON.stringify(script)}`];
}

/** The arguments of the launch request, as this adapter spells them. */
export function launchArguments({ kind }: Adapter, launch: Launch, usersCommands: string[] = []): object {
  if (kind === "lldb") {
    const env = Object.entries(launch.env).map(([name, value]) => `${name}=${value}`);
    // After a "?", lldb-dap prints a command only if it fails.
    const initCommands = [...lldbCommands().map((each) => `?${each}`), ...usersCommands];
    // Most releases of lldb-dap refuse a terminal on Windows, where a program gets a window instead.
    const runInTerminal = launch.console === "integratedTerminal" && process.platform !== "win32";
    return { ...launch, env, initCommands, runInTerminal, console: runInTerminal ? launch.console : "internalConsole" };
  }
  // GDB's `env` replaces the whole environment.
  return { ...launch, env: { ...process.env, ...launch.env }, stopAtBeginningOfMainSubprogram: launch.stopOnEntry };
}

/** A configuration for an installed debugger extension, if there is one. */
export function extensionLaunch(isInstalled: (id: string) => boolean, launch: Launch) {
  if (isInstalled("vadimcn.vscode-lldb")) return { ...launch, type: "lldb", initCommands: lldbCommands() };
  if (!isInstalled("ms-vscode.cpptools")) return undefined;
  const { env, stopOnEntry, ...rest } = launch;
  const environment = Object.entries(env).map(([name, value]) => ({ name, value }));
  const type = process.platform === "win32" ? "cppvsdbg" : "cppdbg";
  return {
    ...rest,
    type,
    environment,
    stopAtEntry: stopOnEntry,
    MIMode: process.platform === "darwin" ? "lldb" : "gdb",
  };
}
