import {
  CodeLens,
  type CodeLensProvider,
  type Command,
  EventEmitter,
  Range,
  type TextDocument,
  tasks,
  type Uri,
  workspace,
} from "vscode";
import { invocationOf, type Unit, unitOf } from "./invocation";
import type { ProgramArguments } from "./programArguments";
import type { Runnable } from "./protocol";
import { requireCompiler } from "./remedies";
import type { Server } from "./server";
import { createTask, TASK_TYPE } from "./tasks";
import { unitToRun } from "./units";

// c3c can select one test, but not one benchmark.
const TITLES = { main: "Run", test: "Run Test", benchmark: "Run Benchmarks" };

export class RunLenses implements CodeLensProvider {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;

  constructor(
    private readonly server: Server,
    private readonly programArguments: ProgramArguments,
  ) {
    server.onDidChange(() => this.changed.fire());
    programArguments.onDidChange(() => this.changed.fire());
  }

  async provideCodeLenses({ uri }: TextDocument): Promise<CodeLens[]> {
    if (!workspace.isTrusted) return [];
    const runnables = (await this.server.runnables(uri)) ?? [];
    const unit = runnables.some(({ kind }) => kind === "main") ? await this.unit(uri) : undefined;
    return runnables.flatMap((runnable) => {
      const { start, end } = runnable.range;
      const commands: Command[] = [{ title: `$(play) ${TITLES[runnable.kind]}`, command: "c3ls.run" }];
      if (runnable.kind !== "benchmark") commands.push({ title: "Debug", command: "c3ls.debug" });
      if (runnable.kind === "main" && unit) {
        const line = this.programArguments.line(unit).replaceAll("$(", "\\$(");
        commands.push({ title: line ? `Arguments: ${line}` : "Arguments…", command: "c3ls.editArguments" });
      }
      const range = new Range(start.line, start.character, end.line, end.character);
      return commands.map((command) => new CodeLens(range, { ...command, arguments: [uri, runnable] }));
    });
  }

  /** Runs `main` or the benchmarks in a terminal. */
  async run(uri: Uri, { kind, name }: Runnable): Promise<void> {
    const unit = await unitToRun(this.server, uri, kind);
    if (!workspace.isTrusted || !unit || !requireCompiler(uri)) return;
    const args = kind === "main" ? this.programArguments.of(unit) : [];
    const invocation = invocationOf(unit, kind === "main" ? "run" : kind, args.length ? ["--", ...args] : []);
    const folder = workspace.getWorkspaceFolder(uri);
    await tasks.executeTask(createTask({ type: TASK_TYPE, ...invocation }, `run ${name}`, folder));
  }

  async editArguments(uri: Uri): Promise<void> {
    const unit = await this.unit(uri);
    if (unit) await this.programArguments.edit(unit);
  }

  private async unit(uri: Uri): Promise<Unit | undefined> {
    const info = await this.server.projectInfo(uri);
    return info && unitOf(uri.fsPath, info, "main");
  }
}
