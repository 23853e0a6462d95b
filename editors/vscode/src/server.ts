import { homedir } from "node:os";
import { commands, EventEmitter, type LogOutputChannel, type Position, Uri, window, workspace } from "vscode";
import {
  DidChangeConfigurationNotification,
  DocumentDiagnosticRequest,
  LanguageClient,
  type Middleware,
  ShowMessageNotification,
  State,
  type WorkspaceEdit,
} from "vscode-languageclient/node";
import { namesOnly } from "./colours";
import { followUps } from "./followUps";
import { askAgainIfLate } from "./lateLists";
import { locateServer } from "./programs";
import {
  EXPAND_MACRO,
  type MacroExpansion,
  MOVE,
  MOVE_TARGETS,
  PROJECT_CHANGED,
  PROJECT_INFO,
  type ProjectInfo,
  type Rewriting,
  RUNNABLES,
  type Runnable,
  type Selection,
} from "./protocol";
import { showServerWarning } from "./remedies";
import { SECTION, serverSettings, surroundings, textSetting } from "./settings";
import type { TypingPause } from "./typingPause";

const DOCUMENTS = [
  { language: "c3", scheme: "file" },
  { language: "c3", scheme: "untitled" },
];

const INSTALL_ADVICE =
  "Clear c3ls.serverPath to use the server inside this platform's package of the extension, or point it at ours.";

/** The life of the server process, and our own requests to it. */
export class Server {
  program: string | undefined;
  /** Why the server is not running, when it is not about to. */
  problem: string | undefined;
  private client: LanguageClient | undefined;
  private transition = Promise.resolve();
  private readonly changed = new EventEmitter<void>();
  /** Fires when the server starts or stops, and when its view of a project changes. */
  readonly onDidChange = this.changed.event;
  private readonly started = new EventEmitter<void>();
  readonly onDidStart = this.started.event;

  constructor(
    private readonly log: LogOutputChannel,
    private readonly typingPause: TypingPause,
  ) {
    typingPause.onDidRelease(() => this.pullDiagnostics());
  }

  /** Starts the server, after stopping the one that runs. Calls take turns, so there are never two. */
  restart(): Promise<void> {
    this.transition = this.transition.then(() => this.end()).then(() => this.start());
    return this.transition;
  }

  stop(): Promise<void> {
    this.transition = this.transition.then(() => this.end());
    return this.transition;
  }

  async sendSettings(): Promise<void> {
    await this.transition;
    if (!this.client?.isRunning()) return;
    const settings = { [SECTION]: serverSettings() };
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  projectInfo(uri: Uri): Promise<ProjectInfo | undefined> {
    return this.ask(PROJECT_INFO, { uri: uri.toString() });
  }

  runnables(uri: Uri): Promise<Runnable[] | undefined> {
    return this.ask(RUNNABLES, { textDocument: { uri: uri.toString() } });
  }

  /** Null when no macro is called there. Throws when the server gives no answer. */
  expandMacro(uri: Uri, { line, character }: Position): Promise<MacroExpansion | null> {
    return this.request(EXPAND_MACRO, { textDocument: { uri: uri.toString() }, position: { line, character } });
  }

  async moveTargets(selection: Selection): Promise<string[]> {
    return (await this.request<string[]>(MOVE_TARGETS, selection)) ?? [];
  }

  /** Throws the reason if the server refuses. */
  async move(selection: Selection, module: string): Promise<void> {
    const answer = await this.request<WorkspaceEdit>(MOVE, { ...selection, module });
    const edit = await this.client?.protocol2CodeConverter.asWorkspaceEdit(answer);
    if (edit) await workspace.applyEdit(edit, { isRefactoring: true });
  }

  /** For the project of the document, or else the first folder. Throws the reason if the server refuses. */
  async rewriteProject(method: string, uri: Uri | undefined) {
    const params = uri ? { textDocument: { uri: uri.toString() } } : {};
    const answer = await this.request<Rewriting<WorkspaceEdit>>(method, params);
    const edit = await this.client?.protocol2CodeConverter.asWorkspaceEdit(answer?.edit);
    return answer && edit ? { ...answer, edit } : undefined;
  }

  private pullDiagnostics(): void {
    const document = workspace.textDocuments.find(
      ({ languageId, uri }) => languageId === "c3" && DOCUMENTS.some(({ scheme }) => scheme === uri.scheme),
    );
    const feature = this.client?.getFeature(DocumentDiagnosticRequest.method);
    if (document) feature?.getProvider(document)?.onDidChangeDiagnosticsEmitter.fire();
  }

  private middleware(): Middleware {
    return {
      workspace: {
        configuration: ({ items }) =>
          items.map(({ section, scopeUri }) =>
            section === SECTION ? serverSettings(scopeUri ? Uri.parse(scopeUri) : undefined) : null,
          ),
      },
      provideCompletionItem: askAgainIfLate,
      provideDiagnostics: async (document, previousResultId, token, next) => {
        const report = await next(document, previousResultId, token);
        if (!report || !("items" in report)) return report;
        const items = this.typingPause.filter(document instanceof Uri ? document : document.uri, report.items);
        // With its id kept, the server would answer the next pull with "unchanged".
        return items.length < report.items.length ? { kind: report.kind, items } : report;
      },
    };
  }

  private async request<Answer>(method: string, params: object): Promise<Answer | null> {
    await this.transition;
    if (!this.client?.isRunning()) throw new Error(this.problem ?? "The server is not running.");
    return this.client.sendRequest<Answer | null>(method, params);
  }

  /** For what the user did not ask for, where a failure is only logged. */
  private async ask<Answer>(method: string, params: object): Promise<Answer | undefined> {
    try {
      return (await this.request<Answer>(method, params)) ?? undefined;
    } catch (error) {
      this.log.debug(`${method} failed: ${error}`);
      return undefined;
    }
  }

  private async start(): Promise<void> {
    const located = await locateServer(textSetting("serverPath"), surroundings());
    if ("problem" in located) {
      this.setProblem(located.problem);
      void this.advise(located.problem);
      return;
    }
    this.program = located.program;
    this.log.info(`Starting ${located.program}`);
    this.client = this.createClient(located.program);
    try {
      await this.client.start();
      this.started.fire();
    } catch (error) {
      this.setProblem(`The server failed to start: ${error}`);
    }
  }

  private async end(): Promise<void> {
    const client = this.client;
    this.client = this.program = undefined;
    this.setProblem(undefined);
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop cleanly: ${error}`));
  }

  private createClient(command: string): LanguageClient {
    const client = new LanguageClient(
      SECTION,
      "c3ls",
      { command, options: { cwd: homedir() } },
      {
        documentSelector: DOCUMENTS,
        outputChannel: this.log,
        initializationOptions: () => serverSettings(),
        middleware: this.middleware(),
      },
    );
    client.registerFeatures([namesOnly, followUps]);
    client.onNotification(ShowMessageNotification.type, ({ message }) => void showServerWarning(message));
    client.onNotification(PROJECT_CHANGED, () => this.changed.fire());
    client.onDidChangeState(({ newState }) => {
      if (client === this.client) this.setProblem(newState === State.Stopped ? "The server has stopped." : undefined);
    });
    return client;
  }

  private setProblem(problem: string | undefined): void {
    this.problem = problem;
    this.changed.fire();
  }

  private async advise(problem: string): Promise<void> {
    this.log.error(problem);
    // A notification turns [text](command:...) into a link, and a path may hold anything.
    const message = `${problem.replaceAll("](", "] (")} ${INSTALL_ADVICE}`;
    const choice = await window.showErrorMessage(message, "Open Setting", "Try Again");
    if (choice === "Open Setting") await commands.executeCommand("workbench.action.openSettings", "c3ls.serverPath");
    if (choice === "Try Again") await this.restart();
  }
}
