import {
  type CancellationToken,
  CancellationTokenSource,
  type Disposable,
  Location,
  Position,
  type TestItem,
  TestMessage,
  type TestRun,
  type TestRunProfile,
  TestRunProfileKind,
  TestRunRequest,
  tests,
  type Uri,
  window,
  workspace,
} from "vscode";
import { type Builder, execute } from "./builder";
import { startDebugging } from "./debugging";
import { folderOf, testName, type Unit } from "./invocation";
import type { Runnable } from "./protocol";
import type { Server } from "./server";
import { TestDiscovery } from "./testDiscovery";
import { readFailure, readResults, type TestResult } from "./testOutput";
import { unitToRun } from "./units";

/** The Testing view. A test's id is its full name, as c3c's runner prints it. */
export class TestRunner implements Disposable {
  private readonly controller = tests.createTestController("c3ls", "C3");
  private readonly discovery: TestDiscovery;
  private readonly profile: TestRunProfile;

  constructor(
    private readonly server: Server,
    private readonly builder: Builder,
  ) {
    this.discovery = new TestDiscovery(this.controller, server);
    this.profile = this.controller.createRunProfile(
      "Run",
      TestRunProfileKind.Run,
      (...args) => this.run(...args),
      true,
    );
    this.controller.createRunProfile("Debug", TestRunProfileKind.Debug, (request) => this.debug(request), true);
  }

  /** For the lens. */
  async runOne(uri: Uri, runnable: Runnable): Promise<void> {
    const test = (await this.discovery.update(uri))?.children.get(testName(runnable));
    if (test) await this.run(new TestRunRequest([test], [], this.profile), new CancellationTokenSource().token);
  }

  dispose(): void {
    this.discovery.dispose();
    this.controller.dispose();
  }

  private chosenTests({ include, exclude = [] }: TestRunRequest): TestItem[] {
    const expand = (item: TestItem): TestItem[] => {
      if (exclude.includes(item)) return [];
      return item.parent ? [item] : [...item.children].flatMap(([, child]) => expand(child));
    };
    return [...new Set((include ?? [...this.controller.items].map(([, item]) => item)).flatMap(expand))];
  }

  private async debug(request: TestRunRequest): Promise<void> {
    const [test, ...others] = this.chosenTests(request);
    if (others.length) void window.showInformationMessage("C3 tests are debugged one at a time. Choose one.");
    else if (test?.uri) await startDebugging(test.uri, test.id);
  }

  private async run(request: TestRunRequest, token: CancellationToken): Promise<void> {
    if (!workspace.isTrusted) return;
    if (!request.include) await this.discovery.search();
    const run = this.controller.createTestRun(request);
    try {
      const chosen = this.chosenTests(request);
      for (const test of chosen) run.enqueued(test);
      const isEverything = !request.include && !request.exclude?.length;
      for (const { unit, members } of await this.byUnit(chosen)) {
        if (token.isCancellationRequested || run.token.isCancellationRequested) break;
        await this.runUnit(run, unit, members, isEverything);
      }
    } finally {
      run.end();
    }
  }

  private async byUnit(chosen: TestItem[]) {
    const groups = new Map<string, { unit: Unit; members: TestItem[] }>();
    for (const file of new Set(chosen.map(({ parent }) => parent))) {
      const unit = file?.uri && (await unitToRun(this.server, file.uri, "test"));
      if (!unit) continue;
      const group = groups.get(JSON.stringify(unit)) ?? { unit, members: [] };
      group.members.push(...chosen.filter(({ parent }) => parent === file));
      groups.set(JSON.stringify(unit), group);
    }
    return groups.values();
  }

  /** The runner's filter takes one substring, so it may run more than is asked for. Only the asked ones count. */
  private async runUnit(run: TestRun, unit: Unit, members: TestItem[], isEverything: boolean): Promise<void> {
    const { program, output } = await this.builder.build(unit, "test", [], run.token);
    if (run.token.isCancellationRequested) return;
    if (!program) {
      run.appendOutput(forTerminal(output));
      for (const test of members) run.errored(test, new TestMessage(`The build failed.\n${output}`));
      return;
    }
    const results = new Map<string, TestResult>();
    const start = async (args: string[]) => {
      const printed = await execute(program, ["--noansi", ...args], folderOf(unit), run.token);
      return readResults(printed.output);
    };
    if (isEverything) for (const [name, result] of await start([])) results.set(name, result);
    for (const test of members) {
      run.started(test);
      // This also reaches the tests after one that took the runner down.
      const result = results.get(test.id) ?? (await start(["--test-filter", test.id])).get(test.id);
      if (run.token.isCancellationRequested) return;
      report(run, test, result);
    }
  }
}

function report(run: TestRun, test: TestItem, result: TestResult | undefined): void {
  run.appendOutput(forTerminal(result?.output ?? `${test.id} is not compiled for this target.`), undefined, test);
  if (!result) {
    run.skipped(test);
  } else if (result.verdict === "passed") {
    run.passed(test);
  } else if (test.uri && test.range) {
    const { message, line } = readFailure(result.output, test.uri.fsPath);
    const failure = new TestMessage(result.verdict === "failed" ? message : "The test ended the program.");
    failure.location = new Location(test.uri, line ? new Position(line - 1, 0) : test.range);
    run.failed(test, failure);
  }
}

function forTerminal(text: string): string {
  return `${text}\n`.replace(/\r?\n/g, "\r\n");
}
