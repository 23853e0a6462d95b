import { commands, debug, type ExtensionContext, languages, tasks, type Uri, window, workspace } from "vscode";
import { Builder } from "./builder";
import { removeSurplusClosers } from "./closers";
import { DEBUG_TYPE, Debugger, startDebugging } from "./debugging";
import { runDoctor } from "./doctor";
import { testName } from "./invocation";
import { RunLenses } from "./lenses";
import { EXPANSION_SCHEME, MacroExpansions } from "./macros";
import { MOVE_TO_MODULE, moveToModule } from "./moves";
import { ProgramArguments } from "./programArguments";
import type { Runnable, Selection } from "./protocol";
import { FIX, UPGRADE } from "./protocol";
import { rewriteProject } from "./rewriting";
import { Server } from "./server";
import { SECTION } from "./settings";
import { StatusItem, selectTarget, setUp } from "./status";
import { expireTaskErrors } from "./taskErrors";
import { C3Tasks, TASK_TYPE } from "./tasks";
import { TestRunner } from "./testRunner";
import { TypingPause } from "./typingPause";

let stopServer: (() => Promise<void>) | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("c3ls", { log: true });
  const report = window.createOutputChannel("c3ls doctor");
  const typingPause = new TypingPause();
  const server = new Server(log, typingPause);
  const status = new StatusItem(server);
  const expansions = new MacroExpansions(server);
  context.subscriptions.push(
    typingPause,
    removeSurplusClosers(),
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
    commands.registerCommand("c3ls.setUp", () => setUp(server)),
    commands.registerCommand(MOVE_TO_MODULE, (selection: Selection) => moveToModule(server, selection)),
    commands.registerCommand("c3ls.upgrade", () => rewriteProject(server, UPGRADE, "Upgrading the project")),
    commands.registerCommand("c3ls.fix", () => rewriteProject(server, FIX, "Fixing the project")),
    commands.registerCommand("c3ls.expandMacro", () => expansions.showAtCursor()),
    workspace.registerTextDocumentContentProvider(EXPANSION_SCHEME, expansions),
  );
  activateRunning(context, server);
  stopServer = () => server.stop();
  void server.restart();
}

/** Lenses, tasks, the Testing view and debugging. */
function activateRunning(context: ExtensionContext, server: Server): void {
  const buildLog = window.createOutputChannel("c3c build");
  const builder = new Builder(context.globalStorageUri.fsPath);
  const programArguments = new ProgramArguments(context.workspaceState);
  const lenses = new RunLenses(server, programArguments);
  const testRunner = new TestRunner(server, builder);
  const launcher = new Debugger(server, builder, programArguments, buildLog);
  context.subscriptions.push(
    buildLog,
    testRunner,
    launcher,
    expireTaskErrors(server),
    commands.registerCommand("c3ls.run", (uri: Uri, runnable: Runnable) =>
      runnable.kind === "test" ? testRunner.runOne(uri, runnable) : lenses.run(uri, runnable),
    ),
    commands.registerCommand("c3ls.debug", (uri: Uri, runnable: Runnable) =>
      startDebugging(uri, runnable.kind === "test" ? testName(runnable) : undefined),
    ),
    commands.registerCommand("c3ls.editArguments", (uri: Uri) => lenses.editArguments(uri)),
    tasks.registerTaskProvider(TASK_TYPE, new C3Tasks(server)),
    languages.registerCodeLensProvider({ language: "c3", scheme: "file" }, lenses),
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, launcher),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, launcher),
  );
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}
