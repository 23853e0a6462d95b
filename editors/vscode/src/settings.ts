import { type Uri, workspace } from "vscode";
import { absolutePath, COMPILER_SUFFIXES, findPrograms, type Surroundings } from "./programs";

export const SECTION = "c3ls";

/** The workspace folder whose settings apply to a file or folder; by default the first. */
function folderOf(scope: Uri | undefined): string | undefined {
  return ((scope && workspace.getWorkspaceFolder(scope)) ?? workspace.workspaceFolders?.[0])?.uri.fsPath;
}

export function surroundings(scope?: Uri): Surroundings {
  const folder = workspace.isTrusted ? folderOf(scope) : undefined;
  return { folder, searchPath: process.env.PATH ?? "" };
}

export function textSetting(name: string, scope?: Uri): string {
  const value = workspace.getConfiguration(SECTION, scope).get(name);
  return typeof value === "string" ? value : "";
}

export function findCompiler(scope?: Uri): string | undefined {
  const setting = textSetting("compilerPath", scope);
  // As the server does: C3's install scripts cannot add ~/.c3 to the PATH of an editor that is running.
  const places = setting.trim() ? [setting] : ["", "~/.c3"];
  return places.flatMap((place) => findPrograms(place, "c3c", surroundings(scope), COMPILER_SUFFIXES))[0];
}

/**
 * The settings as the server gets them. In an untrusted workspace VS Code withholds the workspace's values of
 * `restrictedConfigurations` (package.json), but the user's own relative paths would still lead into it.
 */
export function serverSettings(scope?: Uri): Record<string, unknown> {
  const settings = JSON.parse(JSON.stringify(workspace.getConfiguration(SECTION, scope)));
  const { folder } = surroundings(scope);
  const compiler = textSetting("compilerPath", scope);
  return {
    ...settings,
    compilerPath: compiler && (findCompiler(scope) ?? absolutePath(compiler, folder)),
    cachePath: absolutePath(textSetting("cachePath", scope), folder),
    stdlibPath: absolutePath(textSetting("stdlibPath", scope), folderOf(scope)),
    diagnostics: { ...settings.diagnostics, ...(workspace.isTrusted ? {} : { compiler: false }) },
  };
}
