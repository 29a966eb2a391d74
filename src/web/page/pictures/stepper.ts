// A reduction, one term at a time and in both directions.

import { button, element, painted } from "../dom";
import type { Steps } from "../protocol";

export function drawSteps({ stages, failure }: Steps, figure: HTMLElement): void {
  const last = stages.length - 1;
  const [title, canvas] = [element("span", ""), element("div", "canvas stage")];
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
    const caption =
      index === last && failure
        ? element("p", "red", failure)
        : element(
            "p",
            stage.rule ? "green" : "faint",
            stage.rule ? `Next: ${stage.rule}` : "There is no further step.",
          );
    const marked = redex ? element("mark", "", painted(redex)) : "";
    canvas.replaceChildren(painted(before), marked, painted(after), caption);
    title.textContent = `Step ${index} of ${last}`;
    slider.valueAsNumber = index;
  };
  slider.oninput = () => go(slider.valueAsNumber);
  const tools = [
    button("First", () => go(0)),
    button("Back", () => go(slider.valueAsNumber - 1)),
    button("Next", () => go(slider.valueAsNumber + 1)),
    button("Last", () => go(last)),
  ];
  figure.append(element("figcaption", "", title, ...tools), canvas, slider);
  go(0);
}
