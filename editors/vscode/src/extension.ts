import { commands, type ExtensionContext, languages, tasks, window, workspace } from "vscode";
import { runDoctor } from "./doctor";
import { RunLenses, run } from "./lenses";
import { Server } from "./server";
import { SECTION } from "./settings";
import { StatusItem, selectTarget } from "./status";
import { C3Tasks, TASK_TYPE } from "./tasks";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("c3ls", { log: true });
  const report = window.createOutputChannel("c3ls doctor");
  const server = new Server(log);
  const status = new StatusItem(server);
  context.subscriptions.push(
    log,
    report,
    status,
    server.onDidChange(() => status.refresh()),
    window.onDidChangeActiveTextEditor(() => status.refresh()),
    // Also fires when the user changes a document's language.
    workspace.onDidOpenTextDocument(() => status.refresh()),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(`${SECTION}.serverPath`)) await server.restart();
      else if (change.affectsConfiguration(SECTION)) await server.sendSettings();
    }),
    commands.registerCommand("c3ls.restart", () => server.restart()),
    commands.registerCommand("c3ls.showLog", () => log.show(true)),
    commands.registerCommand("c3ls.doctor", () => runDoctor(server, report)),
    commands.registerCommand("c3ls.selectTarget", () => selectTarget(server)),
    commands.registerCommand("c3ls.run", (uri, runnable) => run(server, uri, runnable)),
    tasks.registerTaskProvider(TASK_TYPE, new C3Tasks(server)),
    languages.registerCodeLensProvider({ language: "c3", scheme: "file" }, new RunLenses(server)),
  );
  stopServer = () => server.stop();
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}
