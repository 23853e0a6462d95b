import { ProgressLocation, window, workspace } from "vscode";
import type { Server } from "./server";

/** Upgrades or fixes the project of the active file, as one edit that a single Undo takes back. */
export async function rewriteProject(server: Server, method: string, title: string): Promise<void> {
  const isC3 = ({ languageId }: { languageId: string }) => languageId === "c3";
  const document = [window.activeTextEditor?.document ?? [], ...workspace.textDocuments].flat().find(isC3);
  // VS Code shows the error of a command that throws.
  const done = await window.withProgress({ location: ProgressLocation.Notification, title }, () =>
    server.rewriteProject(method, document?.uri),
  );
  if (!done) return;
  if (!(await workspace.applyEdit(done.edit))) {
    throw new Error("A file changed meanwhile, so nothing was rewritten. Run the command again.");
  }
  const notes = done.notes.map(
    ({ uri, range, message }) => `${decodeURIComponent(uri.replace(/^.*\//, ""))}:${range.start.line + 1}: ${message}`,
  );
  const show = notes.length > 0 ? ["Show What to Look At"] : [];
  void window.showInformationMessage(done.summary.replaceAll("](", "] ("), ...show).then(async (chosen) => {
    if (chosen) await window.showTextDocument(await workspace.openTextDocument({ content: notes.join("\n") }));
  });
}
