import {
  CodeLens,
  type CodeLensProvider,
  type Event,
  Range,
  type TextDocument,
  tasks,
  type Uri,
  window,
  workspace,
} from "vscode";
import { invocationOf } from "./invocation";
import type { Runnable } from "./protocol";
import type { Server } from "./server";
import { findCompiler } from "./settings";
import { createTask, TASK_TYPE } from "./tasks";

// c3c can select one test, but not one benchmark.
const TITLES = { main: "Run", test: "Run Test", benchmark: "Run Benchmarks" };

export class RunLenses implements CodeLensProvider {
  readonly onDidChangeCodeLenses: Event<void>;

  constructor(private readonly server: Server) {
    this.onDidChangeCodeLenses = server.onDidChange;
  }

  async provideCodeLenses({ uri }: TextDocument): Promise<CodeLens[]> {
    if (!workspace.isTrusted) return [];
    const runnables = (await this.server.runnables(uri)) ?? [];
    return runnables.map((runnable) => {
      const { start, end } = runnable.range;
      return new CodeLens(new Range(start.line, start.character, end.line, end.character), {
        title: `$(play) ${TITLES[runnable.kind]}`,
        command: "c3ls.run",
        arguments: [uri, runnable],
      });
    });
  }
}

export async function run(server: Server, uri: Uri, runnable: Runnable): Promise<void> {
  const info = await server.projectInfo(uri);
  if (!workspace.isTrusted || !info) return;
  if (!findCompiler()) {
    void window.showErrorMessage("Running needs the C3 compiler. Put c3c on PATH, or set c3ls.compilerPath.");
    return;
  }
  const definition = { type: TASK_TYPE, ...invocationOf(runnable, uri.fsPath, info) };
  await tasks.executeTask(createTask(definition, `run ${runnable.name}`, workspace.getWorkspaceFolder(uri)));
}
