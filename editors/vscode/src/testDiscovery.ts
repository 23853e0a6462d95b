import { Disposable, Range, type TestController, type TestItem, type Uri, workspace } from "vscode";
import { testName } from "./invocation";
import type { Server } from "./server";

const SOURCES = "**/*.c3";
const FOREIGN = /[\\/](node_modules|[^\\/]+\.c3l)[\\/]/;
const TYPING_PAUSE_MS = 300;

/** Keeps the Testing view's tree in line with the sources: an item for each file, and below it its tests. */
export class TestDiscovery implements Disposable {
  private readonly subscriptions: Disposable;
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private hasSearched = false;

  constructor(
    private readonly controller: TestController,
    private readonly server: Server,
  ) {
    controller.resolveHandler = controller.refreshHandler = () => this.search();
    const watcher = workspace.createFileSystemWatcher(SOURCES);
    this.subscriptions = Disposable.from(
      watcher,
      watcher.onDidCreate((uri) => this.schedule(uri)),
      watcher.onDidChange((uri) => this.schedule(uri)),
      watcher.onDidDelete((uri) => this.schedule(uri)),
      workspace.onDidOpenTextDocument(({ uri }) => this.schedule(uri)),
      workspace.onDidChangeTextDocument(({ document }) => this.schedule(document.uri)),
      server.onDidChange(() => {
        if (this.hasSearched) void this.search();
        else for (const { uri } of workspace.textDocuments) this.schedule(uri);
      }),
    );
  }

  async search(): Promise<void> {
    this.hasSearched = true;
    const known = [...this.controller.items].flatMap(([, item]) => item.uri ?? []);
    const found = await workspace.findFiles(SOURCES);
    const files = new Map([...known, ...found].map((uri) => [uri.toString(), uri]));
    for (const uri of files.values()) if (isOwnSource(uri)) await this.update(uri);
  }

  /** Reads one file's tests anew, and gives its item if it has any. */
  async update(uri: Uri): Promise<TestItem | undefined> {
    const id = uri.toString();
    const runnables = (await mayHoldTests(uri)) ? await this.server.runnables(uri) : [];
    // Without an answer, as when an edit overtakes the request, the old tests stay.
    if (!runnables) return this.controller.items.get(id);
    const tests = new Map(runnables.filter(({ kind }) => kind === "test").map((each) => [testName(each), each]));
    if (!tests.size) {
      this.controller.items.delete(id);
      return undefined;
    }
    const file =
      this.controller.items.get(id) ?? this.controller.createTestItem(id, workspace.asRelativePath(uri), uri);
    const children = [...tests].map(([fullName, { name, range }]) => {
      const test = file.children.get(fullName) ?? this.controller.createTestItem(fullName, name, uri);
      test.range = new Range(range.start.line, range.start.character, range.end.line, range.end.character);
      return test;
    });
    file.children.replace(children);
    this.controller.items.add(file);
    return file;
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private schedule(uri: Uri): void {
    if (!isOwnSource(uri)) return;
    clearTimeout(this.timers.get(uri.toString()));
    this.timers.set(
      uri.toString(),
      setTimeout(() => this.update(uri), TYPING_PAUSE_MS),
    );
  }
}

function isOwnSource(uri: Uri): boolean {
  const isInWorkspace = !workspace.workspaceFolders || workspace.getWorkspaceFolder(uri) !== undefined;
  const isForeign = FOREIGN.test(`/${workspace.asRelativePath(uri, false)}`);
  return uri.scheme === "file" && uri.path.endsWith(".c3") && isInWorkspace && !isForeign;
}

/** Spares the server the files that cannot have one. */
async function mayHoldTests(uri: Uri): Promise<boolean> {
  const open = workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
  try {
    return (open?.getText() ?? Buffer.from(await workspace.fs.readFile(uri))).includes("@test");
  } catch {
    return false;
  }
}
