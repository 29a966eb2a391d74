// The verdicts of a run on the editor's lines. The next edit takes them away, since they may no longer hold.

import { type EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { LineMark } from "./protocol";

const SIGNS = { right: "✓", wrong: "✗", unread: "?" };

export const setMarks = StateEffect.define<LineMark[]>();

function decorate(marks: LineMark[], doc: Text): DecorationSet {
  const lines = marks.map(({ line, standing, message }) => {
    const verdict = standing === "right" ? SIGNS.right : `${SIGNS[standing]} ${message}`;
    const attributes = { class: `marked ${standing}`, "data-verdict": verdict };
    return Decoration.line({ attributes }).range(doc.line(Math.min(line, doc.lines)).from);
  });
  return Decoration.set(lines, true);
}

export const lineMarks = StateField.define<LineMark[]>({
  create: () => [],
  update(old, change) {
    const marks = change.effects.find((effect) => effect.is(setMarks))?.value;
    return marks ?? (change.docChanged ? [] : old);
  },
  provide: (field) =>
    EditorView.decorations.compute([field], (state) => decorate(state.field(field), state.doc)),
});

export function markedLines(state: EditorState): LineMark[] {
  return state.field(lineMarks, false) ?? [];
}
