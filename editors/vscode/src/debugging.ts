import * as path from "node:path";
import {
  type CancellationToken,
  type DebugAdapterDescriptorFactory,
  DebugAdapterExecutable,
  type DebugConfiguration,
  type DebugConfigurationProvider,
  debug,
  extensions,
  type OutputChannel,
  ProgressLocation,
  Uri,
  type WorkspaceFolder,
  window,
  workspace,
} from "vscode";
import { type Adapter, extensionLaunch, findAdapter, type Launch, launchArguments, needsDwarf } from "./adapters";
import type { Builder } from "./builder";
import { folderOf, type Unit } from "./invocation";
import type { ProgramArguments } from "./programArguments";
import { ProgramTerminal } from "./programTerminal";
import { reportMissingDebugger } from "./remedies";
import type { Server } from "./server";
import { surroundings, textSetting } from "./settings";
import { activeC3File } from "./status";
import { unitToRun } from "./units";

export const DEBUG_TYPE = "c3ls";

const DEFAULT = { type: DEBUG_TYPE, request: "launch", name: "Debug C3" };

/** Debugs the `main` of the file's target, or else the test of this full name. */
export function startDebugging(uri: Uri, test?: string): Thenable<boolean> {
  const name = test ? `Debug ${test}` : DEFAULT.name;
  return debug.startDebugging(workspace.getWorkspaceFolder(uri), { ...DEFAULT, name, file: uri.fsPath, test });
}

/** Builds with debug information, and hands the program to an adapter that is already installed. */
export class Debugger implements DebugConfigurationProvider, DebugAdapterDescriptorFactory {
  private adapter: Adapter | undefined;
  private readonly terminal = new ProgramTerminal();

  constructor(
    private readonly server: Server,
    private readonly builder: Builder,
    private readonly programArguments: ProgramArguments,
    private readonly buildLog: OutputChannel,
  ) {}

  provideDebugConfigurations(): DebugConfiguration[] {
    return [DEFAULT];
  }

  /** With no launch.json, F5 gives an empty configuration. */
  resolveDebugConfiguration(_: WorkspaceFolder | undefined, configuration: DebugConfiguration): DebugConfiguration {
    return { ...DEFAULT, ...configuration };
  }

  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: WorkspaceFolder | undefined,
    configuration: DebugConfiguration,
  ): Promise<DebugConfiguration | undefined> {
    const unit = workspace.isTrusted ? await this.unitToDebug(folder, configuration) : undefined;
    if (!unit) return undefined;
    const scope = Uri.file(folderOf(unit));
    const setting = textSetting("debugAdapterPath", scope);
    this.adapter = await findAdapter(setting, surroundings(scope));
    const { test, name } = configuration;
    const testArguments = test && ["--test-filter", test, "--test-nocapture"];
    const launch: Launch = {
      program: "",
      // An empty list is what older versions wrote into launch.json.
      args: configuration.args?.length ? configuration.args : (testArguments ?? this.programArguments.of(unit)),
      cwd: path.resolve(folderOf(unit), configuration.cwd ?? "."),
      env: configuration.env ?? {},
      stopOnEntry: configuration.stopOnEntry === true,
      console: configuration.console === "internalConsole" ? "internalConsole" : "integratedTerminal",
    };
    const delegated = setting ? undefined : extensionLaunch((id) => !!extensions.getExtension(id), launch);
    if (!this.adapter && !delegated) {
      void reportMissingDebugger(setting);
      return undefined;
    }
    if (delegated && needsDwarf(this.adapter)) this.adapter = undefined;
    const flags = ["-O0", "-g", ...(needsDwarf(this.adapter) ? ["--win-debug=dwarf"] : [])];
    const program = await this.build(unit, test ? "test" : "main", flags);
    if (!program) return undefined;
    if (this.adapter?.kind === "gdb" && launch.console === "integratedTerminal") {
      const device = process.platform === "win32" ? undefined : await this.terminal.open();
      if (device) this.adapter.args.push(`--tty=${device}`);
      if (process.platform === "win32") this.adapter.args.push("-iex", "set new-console on");
    }
    // The Debug Console would cover the terminal.
    const panel = launch.console === "integratedTerminal" && { internalConsoleOptions: "neverOpen" };
    if (this.adapter) {
      return {
        ...panel,
        ...configuration,
        ...launchArguments(this.adapter, { ...launch, program }, configuration.initCommands),
      };
    }
    if (delegated) void debug.startDebugging(folder, { ...panel, ...delegated, program, name, request: "launch" });
    return undefined;
  }

  createDebugAdapterDescriptor(): DebugAdapterExecutable | undefined {
    return this.adapter && new DebugAdapterExecutable(this.adapter.command, this.adapter.args);
  }

  dispose(): void {
    this.terminal.dispose();
  }

  private async unitToDebug(
    folder: WorkspaceFolder | undefined,
    { file, target, test }: DebugConfiguration,
  ): Promise<Unit | undefined> {
    const named = typeof file === "string" ? Uri.file(path.resolve(folder?.uri.fsPath ?? "", file)) : activeC3File();
    const uri = named ?? (folder && Uri.joinPath(folder.uri, "project.json"));
    const info = uri?.scheme === "file" ? await this.server.projectInfo(uri) : undefined;
    if (named && info && !target) {
      // From a file with nothing to run, such as a library's, F5 means the project's program.
      const hasMain = (await this.server.runnables(named))?.some(({ kind }) => kind === "main");
      if (test || hasMain || !info.target) return unitToRun(this.server, named, test ? "test" : "main");
    }
    if (info?.root && (target ?? info.target)) return { root: info.root, target: target ?? info.target };
    if (named && info) return { file: named.fsPath };
    void window.showErrorMessage(
      this.server.problem ?? "Open the saved C3 file that you want to debug, and try again.",
    );
    return undefined;
  }

  private async build(unit: Unit, kind: "main" | "test", flags: string[]): Promise<string | undefined> {
    const progress = { location: ProgressLocation.Notification, title: "Building with c3c", cancellable: true };
    return window.withProgress(progress, async (_, token: CancellationToken) => {
      const { program, output } = await this.builder.build(unit, kind, flags, token);
      this.buildLog.replace(output);
      if (!program && !token.isCancellationRequested) this.buildLog.show(true);
      return program;
    });
  }
}
