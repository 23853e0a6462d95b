import { homedir } from "node:os";
import { commands, EventEmitter, type LogOutputChannel, type Uri, window } from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";
import { namesOnly } from "./colours";
import { locateServer } from "./programs";
import { PROJECT_CHANGED, PROJECT_INFO, type ProjectInfo, RUNNABLES, type Runnable } from "./protocol";
import { SECTION, serverSettings, surroundings, textSetting } from "./settings";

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

  constructor(private readonly log: LogOutputChannel) {}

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

  private async ask<Answer>(method: string, params: object): Promise<Answer | undefined> {
    await this.transition;
    if (!this.client?.isRunning()) return undefined;
    try {
      return (await this.client.sendRequest<Answer | null>(method, params)) ?? undefined;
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
        initializationOptions: serverSettings,
        middleware: {
          workspace: {
            configuration: ({ items }) => items.map(({ section }) => (section === SECTION ? serverSettings() : null)),
          },
        },
      },
    );
    client.registerFeature(namesOnly);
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
