// A reduction, one term at a time and in both directions.

import { button, element, painted } from "../dom";
import type { Steps } from "../protocol";

export function drawSteps({ stages, failure }: Steps, figure: HTMLElement): void {
  const last = stages.length - 1;
  const [title, canvas] = [element("span", ""), element("div", "canvas stage")];
  const caption = element("p", "");
  const slider = Object.assign(element("input", ""), {
    type: "range",
    max: String(last),
    ariaLabel: "Step number",
  });
  const go = (wanted: number) => {
    const index = Math.max(0, Math.min(last, wanted));
    const stage = stages[index];
    if (!stage) return;
    const [before, redex, after] = stage.parts;
    const remark = index === last && failure;
    caption.className = remark ? "red" : stage.rule ? "green" : "faint";
    caption.textContent = remark || (stage.rule ? `Next: ${stage.rule}` : "There is no further step.");
    const marked = redex ? element("mark", "", painted(redex)) : "";
    canvas.replaceChildren(painted(before), marked, painted(after));
    title.textContent = `Step ${index} of ${last}`;
    slider.valueAsNumber = index;
    canvas.scrollTop = marked ? marked.offsetTop - canvas.clientHeight / 3 : 0;
  };
  slider.oninput = () => go(slider.valueAsNumber);
  const tools = [
    button("First", () => go(0)),
    button("Back", () => go(slider.valueAsNumber - 1)),
    button("Next", () => go(slider.valueAsNumber + 1)),
    button("Over", () => go(stages[slider.valueAsNumber]?.afterCall ?? last)),
    button("Last", () => go(last)),
  ];
  figure.append(canvas, caption, slider, element("figcaption", "", title, ...tools));
  // With room for the longest term from the start, the controls never move.
  const lengths = stages.map(({ parts }) => parts.join("").length);
  go(lengths.reduce((longest, length, index) => (length > Number(lengths[longest]) ? index : longest), 0));
  canvas.style.height = `${canvas.offsetHeight}px`;
  go(0);
}
