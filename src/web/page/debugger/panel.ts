// The debugger, which takes the place of the log while it is open. The core decides all that it shows.

import { byId, drawing, element } from "../dom";
import type { Move, Stop } from "../protocol";

/** The diagram's letters are 15 units high, and are shown about 13 pixels high. */
const DIAGRAM_SCALE = 0.85;
/** How much is shown on each side of an expression that is not in the editor. */
const CONTEXT_CHARACTERS = 200;

export interface DebuggerHost {
  move(move: Move, step?: number): void;
  /** Marks the stop in the editor, and says whether it could. */
  mark(stop: Stop | undefined): boolean;
  onToggle(isOpen: boolean): void;
}

export class DebuggerPanel {
  private readonly panel = byId("debugger");
  private readonly slider = byId<HTMLInputElement>("position");
  private readonly environments = byId("environments");
  private svg = "";
  /** Whether the slider has been moved since the last stop was asked for. */
  private wantedStep?: number;

  constructor(private readonly host: DebuggerHost) {
    for (const button of this.moveButtons) {
      button.onclick = () => {
        if (button.ariaDisabled !== "true") host.move(button.dataset.move as Move);
      };
    }
    this.slider.oninput = () => {
      this.wantedStep = this.slider.valueAsNumber;
      host.move("to", this.wantedStep);
    };
    byId("close-debugger").onclick = () => {
      this.close();
      byId("debug").focus();
    };
  }

  get isOpen(): boolean {
    return !this.panel.hidden;
  }

  /** The width that the diagram should have, in its own units. */
  get pixels(): number {
    return Math.floor((byId("session").clientWidth - 24) / DIAGRAM_SCALE);
  }

  private get moveButtons(): HTMLButtonElement[] {
    return [...this.panel.querySelectorAll<HTMLButtonElement>("[data-move]")];
  }

  show(stop: Stop): void {
    const isNew = !this.isOpen;
    this.reveal(true);
    for (const button of this.moveButtons) {
      const isBackwards = ["back", "reverse"].includes(button.dataset.move ?? "");
      // A button that is really disabled would drop the keyboard's focus.
      button.ariaDisabled = String(isBackwards ? stop.isStart : stop.isEnd);
    }
    this.showPosition(stop);
    byId("details").replaceChildren(...details(stop, this.host.mark(stop)));
    this.showDiagram(stop.svg);
    if (isNew) this.panel.querySelector<HTMLElement>(`[data-move=${stop.isEnd ? "back" : "next"}]`)?.focus();
  }

  close(): void {
    if (!this.isOpen) return;
    this.reveal(false);
    this.host.mark(undefined);
  }

  private reveal(isOpen: boolean): void {
    if (isOpen === this.isOpen) return;
    this.panel.hidden = !isOpen;
    byId("log").hidden = isOpen;
    document.body.classList.toggle("debugging", isOpen);
    this.wantedStep = undefined;
    this.host.onToggle(isOpen);
  }

  private showPosition(stop: Stop): void {
    byId("heading").textContent = stop.heading;
    this.slider.max = String(stop.lastStep);
    // While it is being dragged, the answer to an earlier place must not pull it back.
    if (this.wantedStep === stop.step || !this.slider.matches(":focus, :active")) this.wantedStep = undefined;
    if (this.wantedStep === undefined) this.slider.valueAsNumber = stop.step;
  }

  private showDiagram(svg: string): void {
    if (svg === this.svg) return;
    this.svg = svg;
    const area = this.environments;
    const top = area.scrollTop;
    area.replaceChildren(...(svg ? [drawing(svg)] : []));
    area.scrollTop = top;
    const current = area.querySelector(".current-outline") ?? area.querySelector(".current");
    if (!current) return;
    const box = current.getBoundingClientRect();
    const view = area.getBoundingClientRect();
    if (box.bottom > view.bottom) area.scrollTop += box.bottom - view.bottom + 12;
    else if (box.top < view.top) area.scrollTop -= view.top - box.top + 12;
  }
}

function details(stop: Stop, isInEditor: boolean): HTMLElement[] {
  const rows: HTMLElement[] = [];
  const add = (label: string, className: string, ...content: (string | Node)[]) =>
    rows.push(element("span", "label", label), element("div", className, ...content));
  for (const remark of stop.remarks) add("", "remark", remark);
  if (!isInEditor) add("source", "", ...excerpt(stop));
  if (stop.outcome) add(stop.hasFailed ? "error" : "value", stop.hasFailed ? "red" : "green", stop.outcome);
  if (stop.variables.length > 0) add("where", "", stop.variables.join(", "));
  if (stop.substituted) add("substituted", "one-line", stop.substituted);
  const calls = stop.calls.map(({ text, place }) =>
    element("div", "", text, element("span", "faint", `  ${place}`)),
  );
  if (calls.length > 0) add("in", "", ...calls);
  if (stop.isStart) add("", "faint", "Click beside a line of the program to set a breakpoint.");
  for (const note of stop.notes) add("", "faint", note);
  return rows;
}

/** The lines of the marked expression. */
function excerpt({ source, range: [from, to] }: Stop): (string | Node)[] {
  const before =
    source
      .slice(Math.max(0, from - CONTEXT_CHARACTERS), from)
      .split("\n")
      .at(-1) ?? "";
  const after = source.slice(to, to + CONTEXT_CHARACTERS).split("\n")[0] ?? "";
  return [
    before,
    element("mark", "", source.slice(from, Math.min(to, from + 5 * CONTEXT_CHARACTERS))),
    after,
  ];
}
