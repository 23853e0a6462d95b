// What c3ls adds to the Language Server Protocol.
import type { Range } from "vscode-languageclient";

export const PROJECT_INFO = "c3ls/projectInfo";
export const PROJECT_CHANGED = "c3ls/projectChanged";
export const EXPAND_MACRO = "c3ls/expandMacro";
export const MOVE_TARGETS = "c3ls/moveTargets";
export const MOVE = "c3ls/move";
export const UPGRADE = "c3ls/upgrade";
export const FIX = "c3ls/fix";
export const RUNNABLES = "c3ls/runnables";

export interface ProjectInfo {
  version: string;
  release?: string; // this and the compiler's version are absent from older servers
  stdlib: string | null;
  compiler: string | null;
  compilerVersion?: string | null;
  compilerIsNewer?: boolean;
  newestKnownVersion?: string;
  root: string | null;
  target: string | null;
  listedAs?: "source" | "test" | null;
  targets: string[];
  platform: string;
}

export interface Rewriting<Edit> {
  edit: Edit;
  summary: string;
  notes: { uri: string; range: Range; message: string }[];
}

export interface MacroExpansion {
  name: string;
  expansion: string;
  range: Range;
}

export interface Selection {
  textDocument: { uri: string };
  range: Range;
}

export interface Runnable {
  kind: "main" | "test" | "benchmark";
  name: string;
  module: string;
  range: Range;
}
