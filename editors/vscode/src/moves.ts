import { window } from "vscode";
import type { Selection } from "./protocol";
import type { Server } from "./server";

export const MOVE_TO_MODULE = "c3ls.moveToModule";
const NEW_MODULE = "$(add) New module...";

/** Run by a code action of the server's. VS Code shows the error of a command that throws. */
export async function moveToModule(server: Server, selection: Selection): Promise<void> {
  const choices = server.moveTargets(selection).then((modules) => [...modules, NEW_MODULE]);
  const choice = await window.showQuickPick(choices, { placeHolder: "Move to which module?" });
  const module =
    choice === NEW_MODULE ? await window.showInputBox({ prompt: "The module's whole path, as in app::net" }) : choice;
  if (module) await server.move(selection, module);
}
