import { workspace } from "vscode";
import { absolutePath, findPrograms, type Surroundings } from "./programs";

export const SECTION = "c3ls";

export function surroundings(): Surroundings {
  const folder = workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  return { folder, searchPath: process.env.PATH ?? "" };
}

export function textSetting(name: string): string {
  const value = workspace.getConfiguration(SECTION).get(name);
  return typeof value === "string" ? value : "";
}

export function findCompiler(): string | undefined {
  return findPrograms(textSetting("compilerPath"), "c3c", surroundings())[0];
}

/**
 * The settings as the server gets them. In an untrusted workspace VS Code withholds the workspace's values of
 * `restrictedConfigurations` (package.json), but the user's own relative paths would still lead into it.
 */
export function serverSettings(): Record<string, unknown> {
  const settings = JSON.parse(JSON.stringify(workspace.getConfiguration(SECTION)));
  const { folder } = surroundings();
  const compiler = textSetting("compilerPath");
  return {
    ...settings,
    compilerPath: compiler && (findCompiler() ?? absolutePath(compiler, folder)),
    cachePath: absolutePath(textSetting("cachePath"), folder),
    stdlibPath: absolutePath(textSetting("stdlibPath"), workspace.workspaceFolders?.[0]?.uri.fsPath),
    diagnostics: { ...settings.diagnostics, ...(workspace.isTrusted ? {} : { compiler: false }) },
  };
}
