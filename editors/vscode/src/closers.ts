import { commands, type Disposable, Range, type TextDocument, window, workspace } from "vscode";
import { CompletedPair } from "./completedPair";

const KEPT_PAIRS = 8;

/** VS Code types over a closer that it added for a typed bracket, but not over a completion's. So that one is removed. */
export function removeSurplusClosers(): Disposable {
  let pairs: CompletedPair[] = [];
  let owner: TextDocument | undefined;
  return workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const editor = window.activeTextEditor;
    if (document.languageId !== "c3" || !contentChanges.length) return;
    if (document !== owner) pairs = [];
    owner = document;
    if (editor?.document !== document || editor.selections.length > 1 || reason !== undefined) {
      pairs = [];
      return;
    }
    const range = (start: number, end: number) => new Range(document.positionAt(start), document.positionAt(end));
    for (const change of contentChanges) {
      pairs = pairs.filter((pair) => pair.follow(change, (start, end) => document.getText(range(start, end))));
      const inserted = CompletedPair.insertedBy(change);
      if (inserted) pairs = [...pairs.slice(1 - KEPT_PAIRS), inserted];
    }
    const surplus = pairs.filter(({ isSurplus }) => isSurplus);
    if (!surplus.length) return;
    const isOutermost =
      surplus.length ===
      pairs.filter(({ end }) => document.positionAt(end).line === editor.selection.active.line).length;
    // VS Code refuses the edit if the user has typed on. That change then brings the next try.
    void editor
      .edit(
        (edit) => {
          for (const { end, closer } of surplus) edit.delete(range(end, end + closer.length));
        },
        { undoStopBefore: false, undoStopAfter: false },
      )
      .then((isDone) => isDone && isOutermost && commands.executeCommand("leaveSnippet"));
  });
}
