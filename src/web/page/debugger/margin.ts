// What the debugger adds to the editor: breakpoints in the margin, and the marked expression.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  type BlockInfo,
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { element } from "../dom";
import type { Range } from "../protocol";

export const markExpression = StateEffect.define<Range | undefined>();
/** Its value is where the line starts. */
const toggleBreakpoint = StateEffect.define<number>();

class Dot extends GutterMarker {
  toDOM(): Node {
    return Object.assign(element("span", "breakpoint", "●"), { title: "Breakpoint" });
  }
}

const markedExpression = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, change) {
    const effect = change.effects.find((effect) => effect.is(markExpression));
    if (!effect) return change.docChanged ? Decoration.none : old;
    const range: Range | undefined = effect.value;
    if (!range || range[0] === range[1]) return Decoration.none;
    return Decoration.set(Decoration.mark({ tagName: "mark" }).range(...range));
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** They move with their lines. */
const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(old, change) {
    const moved = old.map(change.changes);
    const toggled = change.effects.find((effect) => effect.is(toggleBreakpoint));
    if (!toggled && !change.docChanged) return old;
    const starts = new Set<number>();
    for (const cursor = moved.iter(); cursor.value; cursor.next())
      starts.add(change.newDoc.lineAt(cursor.from).from);
    if (toggled && !starts.delete(toggled.value)) starts.add(toggled.value);
    return RangeSet.of(
      [...starts].map((start) => new Dot().range(start)),
      true,
    );
  },
});

export function breakpointLines(state: EditorState): number[] {
  const lines = [];
  for (const cursor = state.field(breakpoints).iter(); cursor.value; cursor.next()) {
    lines.push(state.doc.lineAt(cursor.from).number);
  }
  return lines;
}

function toggle(view: EditorView, line: Pick<BlockInfo, "from">): boolean {
  view.dispatch({ effects: toggleBreakpoint.of(line.from) });
  return true;
}

export const debuggerMargin: Extension = [
  markedExpression,
  breakpoints,
  gutter({
    class: "breakpoints",
    markers: (view) => view.state.field(breakpoints),
    domEventHandlers: { click: toggle },
  }),
  lineNumbers({ domEventHandlers: { click: toggle } }),
  keymap.of([
    { key: "F9", run: (view) => toggle(view, view.state.doc.lineAt(view.state.selection.main.head)) },
  ]),
];
