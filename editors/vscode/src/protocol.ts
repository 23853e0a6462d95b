// What c3ls adds to the Language Server Protocol.
import type { Range } from "vscode-languageclient";

export const PROJECT_INFO = "c3ls/projectInfo";
export const PROJECT_CHANGED = "c3ls/projectChanged";
export const RUNNABLES = "c3ls/runnables";

export interface ProjectInfo {
  version: string;
  stdlib: string | null;
  compiler: string | null;
  root: string | null;
  target: string | null;
  targets: string[];
  platform: string;
}

export interface Runnable {
  kind: "main" | "test" | "benchmark";
  name: string;
  module: string;
  range: Range;
}
