import { EventEmitter, type Memento, window } from "vscode";
import { splitArguments, type Unit } from "./invocation";

/** The arguments that Run and Debug give a program. They are kept with the workspace, for each target. */
export class ProgramArguments {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly storage: Memento) {}

  line(unit: Unit): string {
    return this.storage.get(keyOf(unit), "");
  }

  of(unit: Unit): string[] {
    return splitArguments(this.line(unit));
  }

  async edit(unit: Unit): Promise<void> {
    const prompt = "The arguments that Run and Debug give the program. Quotes keep blanks.";
    const line = await window.showInputBox({ prompt, value: this.line(unit) });
    if (line === undefined) return;
    await this.storage.update(keyOf(unit), line.trim());
    this.changed.fire();
  }
}

function keyOf(unit: Unit): string {
  return `arguments ${JSON.stringify(unit)}`;
}
