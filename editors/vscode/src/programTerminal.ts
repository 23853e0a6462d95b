import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Terminal, window } from "vscode";

const WAIT_MS = 100;
const TRIES = 300;
// The shell only holds the terminal open, and leaves its input to the program.
const HOLD = 'trap "" INT QUIT TSTP; tty > "$1"; exec sleep 2147483647';

/** A terminal for a program under GDB, which cannot ask the editor for one. */
export class ProgramTerminal {
  private terminal: Terminal | undefined;

  /** Replaces the last one, and gives the new one's device. */
  async open(): Promise<string | undefined> {
    this.dispose();
    const folder = await mkdtemp(path.join(tmpdir(), "c3ls-"));
    const file = path.join(folder, "device");
    const shellArgs = ["-c", HOLD, "sh", file];
    this.terminal = window.createTerminal({ name: "C3 program", shellPath: "/bin/sh", shellArgs, isTransient: true });
    this.terminal.show(true);
    try {
      for (let tries = 0; tries < TRIES; tries++) {
        const device = /^(\/dev\/\S+)\n/.exec(await readFile(file, "utf8").catch(() => ""))?.[1];
        if (device) return device;
        await sleep(WAIT_MS);
      }
      return undefined;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  dispose(): void {
    this.terminal?.dispose();
  }
}
