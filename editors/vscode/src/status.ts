import {
  ConfigurationTarget,
  type Disposable,
  type QuickPickItem,
  StatusBarAlignment,
  ThemeColor,
  type Uri,
  window,
  workspace,
} from "vscode";
import { EXPANSION_SCHEME } from "./macros";
import type { ProjectInfo } from "./protocol";
import { GET_C3, LOCATE_COMPILER, LOCATE_STDLIB, RUN_DOCTOR } from "./remedies";
import type { Server } from "./server";
import { SECTION, textSetting } from "./settings";

export function activeC3File(): Uri | undefined {
  const document = window.activeTextEditor?.document;
  return document?.languageId === "c3" && document.uri.scheme !== EXPANSION_SCHEME ? document.uri : undefined;
}

/** Shows the C3 version and target of the active file. */
export class StatusItem implements Disposable {
  private readonly item = window.createStatusBarItem("status", StatusBarAlignment.Right, 100);
  private latestRefresh = 0;

  constructor(private readonly server: Server) {
    this.item.name = "C3 Version and Target";
  }

  async refresh(): Promise<void> {
    const refresh = ++this.latestRefresh;
    const uri = activeC3File();
    const info = uri && (await this.server.projectInfo(uri));
    if (refresh !== this.latestRefresh) return;
    if (info) {
      const target = info.target ? ` · ${info.target}` : "";
      const note = !info.stdlib ? " · no standard library" : info.compilerIsNewer ? " · newer than c3ls knows" : "";
      const command = info.stdlib && info.compiler ? "c3ls.selectTarget" : "c3ls.setUp";
      const version = info.compilerIsNewer ? info.compilerVersion : (info.release ?? info.version);
      this.show(`${note && "$(warning) "}C3 ${version}${target}${note}`, describe(info), command);
    } else if (uri && this.server.problem) {
      this.show("$(error) C3: no server", `${this.server.problem}\nClick to start it again.`, "c3ls.restart");
    } else {
      this.item.hide();
    }
  }

  dispose(): void {
    this.item.dispose();
  }

  private show(text: string, tooltip: string, command: string): void {
    const backgroundColor = this.server.problem ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    Object.assign(this.item, { text, tooltip, command, backgroundColor });
    this.item.show();
  }
}

function describe(info: ProjectInfo): string {
  return [
    `Project: ${info.root ?? "none"}`,
    `Platform: ${info.platform}`,
    `Standard library: ${info.stdlib ?? "not found"}`,
    `Compiler: ${info.compiler ?? "not found"}`,
    ...(info.compilerIsNewer
      ? [`This c3ls knows C3 up to ${info.newestKnownVersion}, so it may warn of valid code. Update it when you can.`]
      : []),
    info.stdlib && info.compiler ? "Click to select a target." : "Click to set up what is missing.",
  ].join("\n");
}

/** Offers a remedy for each thing that is missing. */
export async function setUp(server: Server): Promise<void> {
  const uri = activeC3File();
  const info = uri && (await server.projectInfo(uri));
  const remedies = [
    ...(info?.compiler ? [] : [LOCATE_COMPILER, GET_C3]),
    ...(info?.stdlib ? [] : [LOCATE_STDLIB]),
    ...(info?.targets.length ? [{ title: "Select Target…", apply: () => selectTarget(server) }] : []),
    RUN_DOCTOR,
  ];
  const missing = [...(info?.compiler ? [] : ["compiler"]), ...(info?.stdlib ? [] : ["standard library"])];
  const placeHolder = missing.length ? `No C3 ${missing.join(" or ")} was found` : undefined;
  const choices = remedies.map((remedy) => ({ label: remedy.title, remedy }));
  await (await window.showQuickPick(choices, { placeHolder }))?.remedy.apply();
}

export async function selectTarget(server: Server): Promise<void> {
  const uri = activeC3File();
  const info = uri && (await server.projectInfo(uri));
  if (!info?.targets.length) {
    void window.showInformationMessage("To select a target, open a C3 file of a project that has a project.json.");
    return;
  }
  const chosen = textSetting("target", uri);
  const choices: (QuickPickItem & { target: string | undefined })[] = [
    ...info.targets.map((target) => ({ label: target, target, description: target === chosen ? "selected" : "" })),
    { label: "Automatic", target: undefined, description: "the target whose sources hold the file" },
  ];
  const choice = await window.showQuickPick(choices, { placeHolder: "Select the target to analyse, build and run" });
  if (!choice) return;
  const outer = workspace.workspaceFolders ? ConfigurationTarget.Workspace : ConfigurationTarget.Global;
  const where = uri && workspace.getWorkspaceFolder(uri) ? ConfigurationTarget.WorkspaceFolder : outer;
  await workspace.getConfiguration(SECTION, uri).update("target", choice.target, where);
}
