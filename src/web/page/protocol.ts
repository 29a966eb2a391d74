// What the page, its workers and the core say to one another.

/** Each file's text, by its name. */
export type Files = Record<string, string>;
/** From and to, in UTF-16 units. */
export type Range = [number, number];

export interface Finding {
  range: Range;
  severity: "error" | "warning" | "hint";
  message: string;
  fix: { title: string; edits: { range: Range; text: string }[] } | null;
}

export interface Ran {
  isUnfinished: boolean;
  prompt: string;
}

export interface Replies {
  enter: Ran;
  load: Ran;
  show: Ran;
  complete: { kept: string; words: string[] };
  survey: { colours: { range: Range; style: string }[]; findings: Finding[] };
  hover: { range: Range; signature: string; comment: string } | null;
  suggest: { label: string; detail: string }[];
  format: { text?: string; refusal?: string };
  decode: string | undefined;
}

export interface Request<Ask extends keyof Replies = keyof Replies> {
  ask: Ask;
  files?: Files;
  file?: string;
  entry?: string;
  view?: string;
  cursor?: number;
  columns?: number;
  bytes?: Uint8Array;
  /** The milliseconds after which the core interrupts itself. */
  patience?: number;
}

/** A tree is a list of rows, each before its children. Text may have a terminal's colour codes. */
export interface Derivation {
  kind: "derivation";
  /** The definitions of the long contexts, which rows call by name. */
  contexts: string[];
  rows: { depth: number; text: string; rule: string; remark: string | null; isDeadEnd: boolean }[];
  latex: string;
}

export interface Tree {
  kind: "tree";
  rows: { depth: number; node: string; detail: string }[];
}

export interface Steps {
  kind: "steps";
  /** The parts are what stands before the redex, the redex, and the rest. */
  stages: { parts: [string, string, string]; rule: string | null; afterCall: number }[];
  failure: string | null;
}

export interface LineMark {
  line: number;
  standing: "right" | "wrong" | "unread";
  message: string;
}

/** The verdicts on a file's checks, or on the lines of a derivation. */
export interface Marks {
  kind: "marks";
  name: string;
  marks: LineMark[];
}

export type Output =
  | { kind: "result" | "error" | "warning"; text: string }
  | { kind: "file"; name: string; text: string }
  | { kind: "edit"; name: string; line: number | null }
  | Marks
  | Derivation
  | Tree
  | Steps;

export type ToWorker =
  { module: WebAssembly.Module; snapshot?: ArrayBuffer } | { request: Request; wantsSnapshot: boolean };

export type FromWorker =
  { output: Output } | { reply: unknown; snapshot?: ArrayBuffer } | { crash: string } | "ready";
