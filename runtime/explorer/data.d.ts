/** What `ceuc --explore` writes into the page. A place is a source line, as FILE:LINE. */
import type { Scalar } from "../wasm/ceu.js";

export interface Exploration {
  version: 1;
  title: string;
  sources: { name: string; text: string }[];
  /** Each distinct text of a line, without its indentation. */
  texts: string[];
  /** Each distinct place. The first stands for none. */
  places: string[];
  /** Three numbers for each distinct line: its indentation, its text and its place. */
  lines: number[];
  /** Each lists its lines. A negative number -n stands for the n lines that follow the last one. */
  listings: number[][];
  passes: Pass[];
  outputs: { c: Output; wat: Output };
  messages: { severity: string; text: string; place: string }[];
  machines: Machine[];
  memory: MemoryMap | null;
  /** In base64: the module that the listings show, and the same with probes. */
  modules: { plain: string; probed: string } | null;
}

/** A listing, or why there is none. */
export type Output = number | string;

export interface Pass {
  name: string;
  stage: string;
  summary: string;
  rule: string;
  from: string;
  to: string;
  added: Form[];
  removed: Form[];
  seconds: number;
  nodes: number;
  failed: boolean;
  /** Listings. They are one and the same if the pass changed nothing. */
  before: number;
  after: number;
}

export interface Form {
  name: string;
  syntax: string;
  meaning: string;
}

export interface Machine {
  name: string;
  region: Region;
}

/** One trail. Its arrows join its own nodes, by index. */
export interface Region {
  nodes: State[];
  arrows: { from: number; to: number; label: string }[];
}

export interface State {
  kind: "start" | "await" | "choice" | "junction" | "exit" | "parallel";
  label: string;
  place: string;
  column: number;
  regions: Region[];
}

export interface MemoryMap {
  size: number;
  statics: Member[];
  records: { name: string; size: number; isUnion: boolean; members: Member[] }[];
}

export interface Member {
  name: string;
  place: string;
  offset: number;
  type: string;
  shape: Shape;
}

export type Shape =
  | { size: number; scalar: Scalar; target?: number }
  | { size: number; record: number }
  | { size: number; count: number; element: Shape };
