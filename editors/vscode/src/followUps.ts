import type { StaticFeature } from "vscode-languageclient";

/** Tells the server which commands an accepted completion or a code action may run. */
export const followUps: StaticFeature = {
  fillClientCapabilities(capabilities) {
    const commands = ["editor.action.triggerParameterHints", "editor.action.triggerSuggest", "c3ls.moveToModule"];
    capabilities.experimental = { ...capabilities.experimental, commands: { commands } };
  },
  initialize() {},
  clear() {},
  getState: () => ({ kind: "static" }),
};
