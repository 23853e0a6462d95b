import type { StaticFeature } from "vscode-languageclient";

/** Tells the server which commands an accepted completion may run. */
export const followUps: StaticFeature = {
  fillClientCapabilities(capabilities) {
    const commands = ["editor.action.triggerParameterHints", "editor.action.triggerSuggest"];
    capabilities.experimental = { ...capabilities.experimental, commands: { commands } };
  },
  initialize() {},
  clear() {},
  getState: () => ({ kind: "static" }),
};
