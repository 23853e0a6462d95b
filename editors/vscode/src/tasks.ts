import * as path from "node:path";
import {
  ProcessExecution,
  Task,
  type TaskDefinition,
  TaskGroup,
  type TaskProvider,
  TaskScope,
  type Uri,
  type WorkspaceFolder,
  workspace,
} from "vscode";
import { commandLine, type Invocation } from "./invocation";
import { absolutePath, checkBatchArguments } from "./programs";
import type { Server } from "./server";
import { findCompiler, SECTION } from "./settings";

export const TASK_TYPE = "c3";

const COMMANDS = ["build", "run", "test"];
const GROUPS: Record<string, TaskGroup> = { build: TaskGroup.Build, test: TaskGroup.Test };
const MAX_PROJECTS = 50;

export function createTask(definition: Invocation & TaskDefinition, name: string, folder?: WorkspaceFolder): Task {
  const cwd = absolutePath(definition.cwd ?? ".", folder?.uri.fsPath);
  // No shell is involved, so names and paths stay text.
  const [compiler, args] = [findCompiler(folder?.uri) ?? "c3c", commandLine(definition)];
  checkBatchArguments(compiler, args);
  const execution = new ProcessExecution(compiler, args, { cwd });
  // While the server runs c3c itself, it lists the same errors, and keeps them current.
  const diagnostics = workspace.getConfiguration(`${SECTION}.diagnostics`, folder);
  const matchers = diagnostics.enabled && diagnostics.compiler ? [] : ["$c3c"];
  const task = new Task(definition, folder ?? TaskScope.Workspace, name, TASK_TYPE, execution, matchers);
  task.group = GROUPS[definition.command];
  task.presentationOptions = { clear: true };
  return task;
}

/** Build, run and test for every target of every project in the workspace. */
export class C3Tasks implements TaskProvider {
  constructor(private readonly server: Server) {}

  async provideTasks(): Promise<Task[]> {
    if (!workspace.isTrusted) return [];
    const files = await workspace.findFiles("**/project.{json,json5}", "**/node_modules/**", MAX_PROJECTS);
    const oneForEachFolder = new Map(files.map((file) => [path.dirname(file.fsPath), file]));
    return (await Promise.all([...oneForEachFolder.values()].map((file) => this.tasksOf(file)))).flat();
  }

  resolveTask({ definition, name, scope }: Task): Task | undefined {
    if (!workspace.isTrusted || typeof definition.command !== "string") return undefined;
    const folder = typeof scope === "object" ? scope : workspace.workspaceFolders?.[0];
    return createTask(definition as Invocation & TaskDefinition, name, folder);
  }

  private async tasksOf(projectFile: Uri): Promise<Task[]> {
    const folder = workspace.getWorkspaceFolder(projectFile);
    const info = await this.server.projectInfo(projectFile);
    if (!folder || !info) return [];
    const cwd = path.relative(folder.uri.fsPath, path.dirname(projectFile.fsPath));
    return info.targets.flatMap((target) =>
      COMMANDS.map((command) => {
        const definition = { type: TASK_TYPE, command, target, ...(cwd && { cwd }) };
        return createTask(definition, `${command} ${target}${cwd && ` (${cwd})`}`, folder);
      }),
    );
  }
}
