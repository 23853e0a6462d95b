import {
  type Diagnostic,
  DiagnosticSeverity,
  Disposable,
  EventEmitter,
  languages,
  type Uri,
  window,
  workspace,
} from "vscode";
import { SECTION } from "./settings";

/** Holds back the diagnostics that are new on the line being typed, until the typing pauses or leaves the line. */
export class TypingPause implements Disposable {
  private readonly released = new EventEmitter<void>();
  /** Fires when diagnostics that were held back are due. */
  readonly onDidRelease = this.released.event;
  private readonly subscriptions: Disposable;
  private typing: { uri: string; line: number; timer: NodeJS.Timeout } | undefined;
  private isHolding = false;

  constructor() {
    this.subscriptions = Disposable.from(
      workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
        const [change] = contentChanges;
        const isTyped = !reason && document === window.activeTextEditor?.document;
        if (!change || !isTyped || document.languageId !== "c3") return;
        this.noteTyping(document.uri, change.range.start.line + change.text.split("\n").length - 1);
      }),
      window.onDidChangeTextEditorSelection(({ selections }) => {
        if (selections[0]?.active.line !== this.typing?.line) this.release();
      }),
      workspace.onDidSaveTextDocument(() => this.release()),
    );
  }

  /** The diagnostics to show now. */
  filter(uri: Uri, diagnostics: Diagnostic[]): Diagnostic[] {
    const line = this.typing?.uri === uri.toString() ? this.typing.line : undefined;
    if (line === undefined) return diagnostics;
    const isOnLine = ({ range }: Diagnostic) => range.start.line <= line && line <= range.end.line;
    const shown = new Set(languages.getDiagnostics(uri).flatMap((each) => (isOnLine(each) ? each.message : [])));
    const isHeld = (each: Diagnostic) => isOnLine(each) && !shown.has(each.message) && !isInactiveCode(each);
    const kept = diagnostics.filter((each) => !isHeld(each));
    this.isHolding = kept.length < diagnostics.length;
    return kept;
  }

  dispose(): void {
    this.subscriptions.dispose();
    clearTimeout(this.typing?.timer);
  }

  private noteTyping(uri: Uri, line: number): void {
    clearTimeout(this.typing?.timer);
    const pause = workspace.getConfiguration(SECTION, uri).get("diagnostics.typingPause", 0);
    this.typing = pause > 0 ? { uri: uri.toString(), line, timer: setTimeout(() => this.release(), pause) } : undefined;
  }

  private release(): void {
    clearTimeout(this.typing?.timer);
    this.typing = undefined;
    if (this.isHolding) this.released.fire();
    this.isHolding = false;
  }
}

/** A dimmed region must not flash when a line of it is edited. */
function isInactiveCode({ severity, range }: Diagnostic): boolean {
  return severity === DiagnosticSeverity.Hint && !range.isSingleLine;
}
