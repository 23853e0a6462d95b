import type { StaticFeature } from "vscode-languageclient";

const LEXICAL_TOKENS = ["keyword", "comment", "string", "number", "operator"];

/** Asks the server to colour only names. The TextMate grammar tells more kinds of keyword and literal apart. */
export const namesOnly: StaticFeature = {
  fillClientCapabilities({ textDocument }) {
    const tokens = textDocument?.semanticTokens;
    if (tokens) tokens.tokenTypes = tokens.tokenTypes.filter((type) => !LEXICAL_TOKENS.includes(type));
  },
  initialize() {},
  clear() {},
  getState: () => ({ kind: "static" }),
};
