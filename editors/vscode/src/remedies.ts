// What to offer when the compiler, the standard library or a debugger is missing.
import { ConfigurationTarget, commands, env, Uri, window, workspace } from "vscode";
import { findCompiler, SECTION } from "./settings";

export interface Remedy {
  title: string;
  apply(): Thenable<unknown>;
}

export const LOCATE_COMPILER = locate("Locate c3c…", "compilerPath", "file");
export const LOCATE_STDLIB = locate("Locate Standard Library…", "stdlibPath", "folder");
export const GET_C3: Remedy = { title: "Get C3", apply: () => env.openExternal(Uri.parse("https://c3-lang.org")) };
export const RUN_DOCTOR: Remedy = { title: "Run Doctor", apply: () => commands.executeCommand("c3ls.doctor") };

/** Lets the user pick a path, and stores it where the setting is in force. */
function locate(title: string, setting: string, kind: "file" | "folder"): Remedy {
  async function apply() {
    const options = { title, canSelectFiles: kind === "file", canSelectFolders: kind === "folder" };
    const [chosen] = (await window.showOpenDialog(options)) ?? [];
    const settings = workspace.getConfiguration(SECTION);
    const where = settings.inspect(setting)?.workspaceValue
      ? ConfigurationTarget.Workspace
      : ConfigurationTarget.Global;
    if (chosen) await settings.update(setting, chosen.fsPath, where);
  }
  return { title, apply };
}

/** A notification with buttons is shown whole. One without is cut off after a line. */
async function offer(severity: "error" | "warning", message: string, remedies: Remedy[]): Promise<void> {
  const show = severity === "error" ? window.showErrorMessage : window.showWarningMessage;
  // A notification turns [text](command:...) into a link, and a path may hold anything.
  await (await show(message.replaceAll("](", "] ("), ...remedies))?.apply();
}

/** Shows a warning of the server's, with the remedies for the settings that it names. */
export function showServerWarning(message: string): Promise<void> {
  if (message.includes("c3ls upgrade")) {
    return offer("warning", message, [{ title: "Upgrade", apply: () => commands.executeCommand("c3ls.upgrade") }]);
  }
  if (message.includes("stdlibPath")) {
    return offer(
      "warning",
      message,
      findCompiler() ? [LOCATE_STDLIB, RUN_DOCTOR] : [GET_C3, LOCATE_COMPILER, RUN_DOCTOR],
    );
  }
  return offer("warning", message, message.includes("compilerPath") ? [LOCATE_COMPILER, GET_C3] : [RUN_DOCTOR]);
}

/** The compiler, or else a message that says how to get one. */
export function requireCompiler(scope: Uri): string | undefined {
  const compiler = findCompiler(scope);
  const message = "This needs the C3 compiler. Install C3 and put c3c on PATH, or show where c3c is.";
  if (!compiler) void offer("error", message, [GET_C3, LOCATE_COMPILER]);
  return compiler;
}

export function reportMissingDebugger(setting: string): Promise<void> {
  const message = setting
    ? `The setting c3ls.debugAdapterPath names ${setting}, which is neither lldb-dap nor GDB 16 or later.`
    : "Debugging needs a debugger. Install the CodeLLDB extension, lldb-dap (it comes with LLVM), or GDB 16 or later.";
  return offer("error", message, [
    { title: "Show CodeLLDB", apply: () => commands.executeCommand("extension.open", "vadimcn.vscode-lldb") },
    locate("Locate Debugger…", "debugAdapterPath", "file"),
  ]);
}
