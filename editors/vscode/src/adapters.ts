// Finds a debug adapter. Knows nothing of VS Code, so it is tested in plain Node.
import { readdirSync } from "node:fs";
import * as path from "node:path";
import lldb from "../../nvim/lldb.json";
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
}

const TIMEOUT_MS = 30_000;
const FIRST_GDB_WITH_DAP = 14;

/** The program in the setting, or else lldb-dap or a recent GDB from PATH. */
export async function findAdapter(setting: string, surroundings: Surroundings): Promise<Adapter | undefined> {
  const names = setting.trim() ? [setting] : ["lldb-dap", ...numberedAdapters(surroundings.searchPath), "gdb"];
  for (const command of names.flatMap((name) => findPrograms(name, "lldb-dap", surroundings))) {
    if (!path.basename(command).includes("gdb")) return { kind: "lldb", command, args: [] };
    const version = /^GNU gdb.* (\d+)\.\d/.exec((await capture(command, ["--version"], TIMEOUT_MS)).output);
    if (Number(version?.[1]) >= FIRST_GDB_WITH_DAP) return { kind: "gdb", command, args: ["--interpreter=dap"] };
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

/** The arguments of the launch request, as this adapter spells them. */
export function launchArguments({ kind }: Adapter, launch: Launch, usersCommands: string[] = []): object {
  if (kind === "lldb") {
    const env = Object.entries(launch.env).map(([name, value]) => `${name}=${value}`);
    // After a "?", lldb-dap prints a command only if it fails.
    return { ...launch, env, initCommands: [...lldb.initCommands.map((each) => `?${each}`), ...usersCommands] };
  }
  // GDB's `env` replaces the whole environment.
  return { ...launch, env: { ...process.env, ...launch.env }, stopAtBeginningOfMainSubprogram: launch.stopOnEntry };
}

/** A configuration for an installed debugger extension, if there is one. */
export function extensionLaunch(isInstalled: (id: string) => boolean, launch: Launch) {
  if (isInstalled("vadimcn.vscode-lldb")) return { ...launch, type: "lldb" };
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
