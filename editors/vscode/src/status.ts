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
import type { ProjectInfo } from "./protocol";
import type { Server } from "./server";
import { SECTION, textSetting } from "./settings";

export function activeC3File(): Uri | undefined {
  const document = window.activeTextEditor?.document;
  return document?.languageId === "c3" ? document.uri : undefined;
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
      this.show(`${info.stdlib ? "" : "$(warning) "}C3 ${info.version}${target}`, describe(info), "c3ls.selectTarget");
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
    `Standard library: ${info.stdlib ?? "not found (set c3ls.stdlibPath)"}`,
    `Compiler: ${info.compiler ?? "not found"}`,
    "Click to select a target.",
  ].join("\n");
}

export async function selectTarget(server: Server): Promise<void> {
  const uri = activeC3File();
  const info = uri && (await server.projectInfo(uri));
  if (!info?.targets.length) {
    void window.showInformationMessage("To select a target, open a C3 file of a project that has a project.json.");
    return;
  }
  const chosen = textSetting("target");
  const choices: (QuickPickItem & { target: string | undefined })[] = [
    ...info.targets.map((target) => ({ label: target, target, description: target === chosen ? "selected" : "" })),
    { label: "Automatic", target: undefined, description: "the target whose sources hold the file" },
  ];
  const choice = await window.showQuickPick(choices, { placeHolder: "Select the target to analyse, build and run" });
  if (!choice) return;
  const where = workspace.workspaceFolders ? ConfigurationTarget.Workspace : ConfigurationTarget.Global;
  await workspace.getConfiguration(SECTION).update("target", choice.target, where);
}
