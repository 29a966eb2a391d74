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
  /** Whether a run has failed, which `:debug` would now open. */
  hasFailed: boolean;
  isOutOfMemory: boolean;
}

/** The requests that the session answers. */
export type Input = "enter" | "load" | "show" | "debug" | "walk" | "why" | "answer";

export type Move = "next" | "back" | "over" | "out" | "continue" | "reverse" | "to" | "evaluate";

export interface Replies extends Record<Input, Ran> {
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
  /** A lower limit on memory, for this request alone. */
  memoryMib?: number;
  /** An entry of the help runs apart from the student's definitions. The first of an example starts afresh. */
  example?: "first" | "later";
  /** The line of the check to debug. */
  line?: number;
  move?: Move;
  step?: number;
  /** The lines of each file. */
  breakpoints?: Record<string, number[]>;
  /** The room for the environment diagram. */
  pixels?: number;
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
  canDebug: boolean;
}

/** The verdicts on a file's checks, or on the lines of a derivation. */
export interface Marks {
  kind: "marks";
  name: string;
  marks: LineMark[];
}

export interface Frames {
  kind: "frames";
  svg: string;
}

/** Where the debugger stands. */
export interface Stop {
  kind: "stop";
  step: number;
  /** The latest step that is known of. A long run may have more. */
  lastStep: number;
  isStart: boolean;
  isEnd: boolean;
  heading: string;
  /** The marked expression lies at `range` in `source`, which is the text of `file` if it has one. */
  file: string | null;
  source: string;
  range: Range;
  substituted: string | null;
  outcome: string | null;
  hasFailed: boolean;
  variables: string[];
  calls: { text: string; place: string }[];
  notes: string[];
  /** The answer to what was asked last. */
  remarks: string[];
  svg: string;
}

/** A question of `:why`. */
export interface Question {
  kind: "question";
  text: string;
  function: string;
  remarks: string[];
}

export type Output =
  | { kind: "result" | "error" | "warning"; text: string }
  | { kind: "file"; name: string; text: string }
  | { kind: "edit"; name: string; line: number | null }
  | Marks
  | Derivation
  | Tree
  | Steps
  | Frames
  | Stop
  | Question;

export type ToWorker =
  { module: WebAssembly.Module; snapshot?: ArrayBuffer } | { request: Request; wantsSnapshot: boolean };

export type FromWorker =
  { output: Output } | { reply: unknown; snapshot?: ArrayBuffer } | { crash: string } | "ready";
