import * as path from "node:path";
import { type Uri, window } from "vscode";
import { type Unit, unitOf } from "./invocation";
import type { Runnable } from "./protocol";
import type { Server } from "./server";

const explained = new Set<string>();

/** What is built to run something of this file. Says so, once, if that leaves out the project around it. */
export async function unitToRun(server: Server, uri: Uri, kind: Runnable["kind"]): Promise<Unit | undefined> {
  const info = await server.projectInfo(uri);
  const unit = info && unitOf(uri.fsPath, info, kind);
  if (unit && "file" in unit && info.target && !explained.has(unit.file)) {
    explained.add(unit.file);
    // A notification turns [text](command:...) into a link.
    const name = path.basename(unit.file).replaceAll("](", "] (");
    void window.showInformationMessage(`No target lists ${name} in its sources, so it is compiled alone.`);
  }
  return unit;
}
