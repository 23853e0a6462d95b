import { DiagnosticSeverity, Disposable, languages, tasks, workspace } from "vscode";
import type { Server } from "./server";

/** The `owner` of the problem matcher `$c3c` in package.json. */
const OWNER = "c3c";

/**
 * VS Code keeps what a problem matcher found until the task runs again. A collection with the matcher's owner as its
 * name shares those markers, and so can remove them once they are out of date.
 */
export function expireTaskErrors(server: Server): Disposable {
  const markers = languages.createDiagnosticCollection(OWNER);
  const watcher = workspace.createFileSystemWatcher("**/{*.c3,*.c3i,project.json,project.json5}");
  function dropDuplicates() {
    for (const [uri, found] of languages.getDiagnostics()) {
      const isKnown = found.some(({ source, severity }) => source === "c3ls" && severity === DiagnosticSeverity.Error);
      if (isKnown) markers.delete(uri);
    }
  }
  return Disposable.from(
    markers,
    watcher,
    // The cause of an error may lie in any file.
    watcher.onDidChange(() => markers.clear()),
    watcher.onDidCreate(() => markers.clear()),
    watcher.onDidDelete(() => markers.clear()),
    workspace.onDidSaveTextDocument(() => markers.clear()),
    server.onDidStart(() => markers.clear()),
    tasks.onDidEndTask(dropDuplicates),
  );
}
