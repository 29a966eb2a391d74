// CodeMirror, with everything that it knows of the language coming from the core.

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, openLintPanel, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Text,
  Transaction,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  hoverTooltip,
  keymap,
} from "@codemirror/view";
import type { LanguageService } from "./core";
import { breakpointLines, debuggerMargin, markExpression } from "./debugger/margin";
import { element } from "./dom";
import { sortOf } from "./files/names";
import { lineMarks, markedLines, setMarks } from "./marks";
import type { Finding, LineMark, Range, Replies, Request } from "./protocol";

const recolour = StateEffect.define<DecorationSet>();

/** Until the core has answered, the old colours move with their text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) =>
    change.effects.find((effect) => effect.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export interface EditorHost {
  languageService: LanguageService;
  /** The editor's file, and all that it can load. */
  context(): Pick<Request, "file" | "files">;
  onEdit(): void;
  /** The text has changed, here or in another tab. */
  onChange(): void;
  onFindings(count: number): void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly states = new WeakMap<object, EditorState>();
  private file?: object;
  private isSurveying = false;

  constructor(
    parent: HTMLElement,
    private readonly host: EditorHost,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows `file`, which now has this text. Each file keeps its cursor and what can be undone. */
  open(file: object, text: string): void {
    // A mark may be stale by the time that its file is shown again.
    if (file !== this.file) this.view.dispatch({ effects: [setMarks.of([]), markExpression.of(undefined)] });
    if (this.file) this.states.set(this.file, this.view.state);
    this.file = file;
    this.view.setState(
      this.states.get(file) ?? EditorState.create({ doc: text, extensions: this.extensions() }),
    );
    this.follow(text);
    this.view.dispatch({ scrollIntoView: true });
    this.survey();
  }

  /** What is shown is another file from now on, and the one that it was starts afresh. */
  reassign(file: object): void {
    if (this.file) this.states.delete(this.file);
    this.file = file;
  }

  /** Takes on a text that has changed elsewhere. Undo here does not take that back. */
  follow(text: string): void {
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    if (text !== this.text) this.view.dispatch({ changes: difference(this.text, text), annotations });
  }

  mark(marks: LineMark[]): void {
    if (marks.length === 0 && markedLines(this.view.state).length === 0) return;
    this.view.dispatch({ effects: setMarks.of(marks) });
    this.survey();
  }

  markExpression(range: Range | undefined): void {
    const scrolling = range ? [EditorView.scrollIntoView(range[0], { yMargin: 40 })] : [];
    this.view.dispatch({ effects: [markExpression.of(range), ...scrolling] });
  }

  breakpointsOf(file: object): number[] {
    const state = file === this.file ? this.view.state : this.states.get(file);
    return state ? breakpointLines(state) : [];
  }

  focus(): void {
    this.view.focus();
  }

  goToLine(line: number): void {
    const { doc } = this.view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).from;
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  listProblems(): void {
    openLintPanel(this.view);
  }

  /** Gives the reason if it cannot. */
  async format(): Promise<string | undefined> {
    const { doc } = this.view.state;
    const { text, refusal } = (await this.ask("format")) ?? {};
    if (text === undefined) return refusal ?? "It is too large";
    if (doc !== this.view.state.doc) return "It has changed meanwhile";
    if (text !== this.text) this.view.dispatch({ changes: difference(this.text, text) });
    return undefined;
  }

  private extensions(): Extension {
    return [
      debuggerMargin,
      highlightActiveLine(),
      history(),
      bracketMatching(),
      colours,
      lineMarks,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      // Ctrl-Enter is the page's own, and Tab stays free to move the focus.
      keymap.of([
        { key: "Mod-Enter", run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      // A dropped file is opened, and not put into the text.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      hoverTooltip((_, cursor) => this.hover(cursor)),
      // Nothing is selected at first, so that Enter after a word still starts a line.
      autocompletion({ override: [(context) => this.suggest(context)], icons: false, selectOnOpen: false }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (!docChanged) return;
        this.host.onChange();
        if (!transactions.every((change) => change.annotation(Transaction.remote))) this.host.onEdit();
        this.survey();
      }),
    ];
  }

  private ask<Ask extends keyof Replies>(ask: Ask, cursor?: number) {
    const context = this.host.context();
    const isProgram = sortOf(context.file ?? "") === "program";
    return isProgram ? this.host.languageService.ask({ ask, cursor, ...context }) : undefined;
  }

  /** One survey is under way at a time, and one that is out of date leads to the next. */
  private async survey(): Promise<void> {
    if (this.isSurveying) return;
    this.isSurveying = true;
    const { doc } = this.view.state;
    const name = this.host.context().file;
    const found = (await this.ask("survey")) ?? { colours: [], findings: [] };
    this.isSurveying = false;
    if (doc !== this.view.state.doc || name !== this.host.context().file) return this.survey();
    const marks = found.colours.map(({ range, style }) => Decoration.mark({ class: style }).range(...range));
    const diagnostics = found.findings.map((finding) => toDiagnostic(finding, doc));
    for (const { line, standing, message } of markedLines(this.view.state)) {
      const { from, to } = doc.line(Math.min(line, doc.lines));
      // The line shows its verdict already, so this is only for the list of problems.
      if (standing !== "right") diagnostics.push({ from, to, severity: "info", message });
    }
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: recolour.of(Decoration.set(marks)),
    });
    this.host.onFindings(diagnostics.length);
  }

  private async hover(cursor: number) {
    const found = await this.ask("hover", cursor);
    if (!found) return null;
    const dom = element("div", "hover", element("code", "", found.signature), found.comment);
    return { pos: found.range[0], end: found.range[1], above: true, create: () => ({ dom }) };
  }

  private async suggest(context: CompletionContext) {
    const word = context.matchBefore(/[A-Za-z_][\w']*/);
    if (!word && !context.explicit) return null;
    const options = (await this.ask("suggest", context.pos)) ?? [];
    return { from: word?.from ?? context.pos, options, validFor: /^[\w']*$/ };
  }
}

/** One change that leaves the common start and end alone, and with them the cursor. */
function difference(old: string, text: string) {
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  let tail = 0;
  while (from < shorter && old[from] === text[from]) from++;
  while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

function toDiagnostic({ range: [from, to], severity, message, fix }: Finding, surveyed: Text): Diagnostic {
  const changes = fix?.edits.map(({ range: [from, to], text }) => ({ from, to, insert: text }));
  const apply = (view: EditorView) => {
    if (view.state.doc === surveyed) view.dispatch({ changes });
  };
  return { from, to, severity, message, actions: fix ? [{ name: fix.title, apply }] : [] };
}
