// Finds programs and folders from settings. Knows nothing of VS Code, so it is tested in plain Node.
import { execFile } from "node:child_process";
import { statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

export interface Surroundings {
  /** What relative paths start from. Absent in an untrusted workspace, whose files must not run. */
  folder: string | undefined;
  searchPath: string;
}

export type Located = { program: string } | { problem: string };

const SUFFIX = process.platform === "win32" ? ".exe" : "";
export const COMPILER_SUFFIXES = process.platform === "win32" ? [".exe", ".cmd", ".bat"] : [""];
/** Where build.mjs puts the standalone server, beside the bundle that this code runs from. */
const BUNDLED_SERVER = path.join(__dirname, "bundled", "server", `c3ls${SUFFIX}`);
const BATCH_FILE = /\.(cmd|bat)$/i;
const VERSION_TIMEOUT_MS = 30_000;

/** A setting as an absolute path, or "" when it is empty or has no folder to start from. */
export function absolutePath(setting: string, folder: string | undefined): string {
  const value = setting
    .trim()
    .replace(/^(~|\$\{userHome\})(?=$|[\\/])/, homedir)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (value === "" || path.isAbsolute(value)) return value;
  return folder === undefined ? "" : path.resolve(folder, value);
}

/** Every file that a setting may mean, best first. It holds a file, its folder, a name on PATH, or nothing. */
export function findPrograms(
  setting: string,
  usualName: string,
  { folder, searchPath }: Surroundings,
  suffixes = [SUFFIX],
): string[] {
  const value = setting.trim() || usualName;
  let places: string[];
  if (/^\w[^\\/]*$/.test(value)) {
    // A relative entry of PATH would reach into the working folder.
    const folders = searchPath.split(path.delimiter).filter((entry) => path.isAbsolute(entry));
    places = folders.map((entry) => path.join(entry, value));
  } else {
    const named = absolutePath(value, folder);
    places = named ? [named, path.join(named, usualName)] : [];
  }
  const hasSuffix = (place: string) => suffixes.some((suffix) => place.toLowerCase().endsWith(suffix));
  const files = suffixes.flatMap((suffix) => places.map((place) => (hasSuffix(place) ? place : place + suffix)));
  return [...new Set(files)].filter(isFile);
}

/** The server that the setting names, or else the bundled one, or else ours among the programs named c3ls on PATH. */
export async function locateServer(
  setting: string,
  surroundings: Surroundings,
  bundled = BUNDLED_SERVER,
): Promise<Located> {
  const own = !setting.trim() && isFile(bundled) ? [bundled] : [];
  let firstProblem: string | undefined;
  for (const program of [...own, ...findPrograms(setting, "c3ls", surroundings)]) {
    const { output, failure } = await capture(program, ["--version"], VERSION_TIMEOUT_MS);
    if (/^c3ls \d+\.\d+\.\d+/m.test(output)) return { program };
    firstProblem ??= failure
      ? `${program} failed to print its version (${output.trim().split("\n").at(-1) || failure}).`
      : `${program} is another program named c3ls.`;
  }
  const missing = setting.trim()
    ? `The setting c3ls.serverPath names ${setting}, which was not found.`
    : "The c3ls server was not found on PATH.";
  return { problem: firstProblem ?? missing };
}

/** Throws if the program is a batch file, and cmd.exe would read one of the words as more than text. */
export function checkBatchArguments(program: string, args: string[]): void {
  if (BATCH_FILE.test(program) && [program, ...args].some((word) => /[&|<>^%!"\r\n]/.test(word))) {
    throw new Error(`${path.basename(program)} is a batch file, so it cannot be given any of & | < > ^ % ! "`);
  }
}

/** What to spawn. Node refuses to start a batch file itself. */
export function spawnable(program: string, args: string[]) {
  checkBatchArguments(program, args);
  if (!BATCH_FILE.test(program)) return { command: program, args, windowsVerbatimArguments: false };
  const line = [program, ...args].map((word) => `"${word.replace(/\\+$/, "$&$&")}"`).join(" ");
  const command = path.win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "cmd.exe");
  return { command, args: ["/d", "/s", "/c", `"${line}"`], windowsVerbatimArguments: true };
}

/** Runs a program outside the workspace, with no shell and no input. */
export function capture(
  program: string,
  args: string[],
  timeout: number,
): Promise<{ output: string; failure: string | undefined }> {
  return new Promise((resolve) => {
    const child = execFile(program, args, { cwd: homedir(), timeout }, (error, stdout, stderr) =>
      resolve({ output: stdout + stderr, failure: error?.message.trim() }),
    );
    child.stdin?.end();
  });
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
