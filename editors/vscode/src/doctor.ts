import { homedir } from "node:os";
import { type OutputChannel, workspace } from "vscode";
import { capture } from "./programs";
import type { Server } from "./server";
import { serverSettings } from "./settings";
import { activeC3File } from "./status";

const FLAGS = {
  compilerPath: "--compiler-path",
  stdlibPath: "--stdlib-path",
  langVersion: "--lang-version",
  target: "--target",
  platform: "--platform",
  cachePath: "--cache-path",
};
const TIMEOUT_MS = 120_000;

/** Shows `c3ls doctor` for the active file, under the settings that the server has. */
export async function runDoctor(server: Server, report: OutputChannel): Promise<void> {
  const file = activeC3File();
  const subject = (file?.scheme === "file" ? file : workspace.workspaceFolders?.[0]?.uri)?.fsPath ?? homedir();
  if (!server.program) await server.restart();
  if (!server.program) return;
  const settings = serverSettings(file);
  const flags = Object.entries(FLAGS).flatMap(([name, flag]) => (settings[name] ? [`${flag}=${settings[name]}`] : []));
  const { output, failure } = await capture(server.program, ["doctor", ...flags, subject], TIMEOUT_MS);
  report.replace(output || (failure ?? ""));
  report.show(true);
}
