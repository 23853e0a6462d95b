import { type TextDocumentContentProvider, Uri, ViewColumn, window, workspace } from "vscode";
import type { Server } from "./server";

export const EXPANSION_SCHEME = "c3ls-expansion";

/** Shows what a macro call expands to. A document from a content provider is read-only. */
export class MacroExpansions implements TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();

  constructor(private readonly server: Server) {}

  provideTextDocumentContent({ query }: Uri): string {
    return this.texts.get(query) ?? "// Run C3: Expand Macro again to see this expansion.\n";
  }

  async showAtCursor(): Promise<void> {
    const editor = window.activeTextEditor;
    if (editor?.document.uri.scheme === EXPANSION_SCHEME) {
      void window.showInformationMessage("A macro can be expanded only in a source file, not in an expansion.");
      return;
    }
    // VS Code shows the error of a command that throws.
    const found = editor && (await this.server.expandMacro(editor.document.uri, editor.selection.active));
    if (!found) {
      void window.showInformationMessage("There is no macro call at the cursor.");
      return;
    }
    const query = String(this.texts.size);
    this.texts.set(query, `// Expansion of ${found.name}\n${found.expansion.trim()}\n`);
    const uri = Uri.from({ scheme: EXPANSION_SCHEME, path: `/${found.name} (expanded).c3`, query });
    await window.showTextDocument(await workspace.openTextDocument(uri), ViewColumn.Beside, true);
  }
}
