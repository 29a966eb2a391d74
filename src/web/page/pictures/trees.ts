// Derivations with bars and syntax trees, in a frame that zooms.

import { button, copy, download, element, painted } from "../dom";
import type { Derivation, Tree } from "../protocol";
import { toTree, unfold } from "./folding";

/** A drawing that is too wide starts no smaller than this, and scrolls. */
const SMALLEST_START = 0.7;

/** Fills `figure`, which is on the page already, and gives the area that scrolls. */
function frame(figure: HTMLElement, title: string, root: HTMLElement, ...tools: HTMLElement[]): HTMLElement {
  const drawing = element("div", "drawing", root);
  const canvas = Object.assign(element("div", "canvas", drawing), { tabIndex: 0 });
  let zoom = 1;
  const zoomBy = (factor: number) => {
    zoom = Math.min(3, Math.max(0.1, zoom * factor));
    drawing.style.zoom = String(zoom);
    canvas.scrollLeft = (canvas.scrollWidth - canvas.clientWidth) / 2;
  };
  const enlarge = () => (document.fullscreenElement ? document.exitFullscreen() : figure.requestFullscreen());
  const caption = element(
    "figcaption",
    "",
    element("span", "", title),
    ...tools,
    button("−", () => zoomBy(0.8), "Zoom out"),
    button("+", () => zoomBy(1.25), "Zoom in"),
    ...(document.fullscreenEnabled ? [button("⤢", enlarge, "Full screen")] : []),
  );
  figure.append(caption, canvas);
  zoomBy(Math.min(1, Math.max(SMALLEST_START, (canvas.clientWidth - 30) / drawing.offsetWidth)));
  return canvas;
}

export function drawDerivation({ contexts, rows, latex }: Derivation, figure: HTMLElement): void {
  const tree = toTree(rows);
  if (!tree) return;
  const root = unfold(
    tree,
    ({ row, size }) => {
      const nest = element("div", "premises");
      if (row.remark) nest.append(element("span", row.isDeadEnd ? "dead-end" : "faint", row.remark));
      const handle = element(size > 0 ? "button" : "div", "conclusion", painted(row.text));
      return {
        whole: element("div", "inference", handle, element("span", "rule", row.rule), nest),
        handle,
        nest,
      };
    },
    (size) => element("span", "faint", `⋯ ${size} more`),
  );
  const copier = button("Copy LaTeX", async () => {
    if (await copy(latex)) copier.textContent = "Copied";
    else download("derivation.tex", latex);
    setTimeout(() => copier.replaceChildren("Copy LaTeX"), 1500);
  });
  const canvas = frame(figure, "Derivation: click a conclusion to fold it", root, copier);
  figure.append(...contexts.map((line) => element("div", "named-context", line)));
  canvas.scrollTop = canvas.scrollHeight;
}

export function drawTree({ rows }: Tree, figure: HTMLElement): void {
  const tree = toTree(rows);
  if (!tree) return;
  const root = unfold(
    tree,
    ({ row, size }) => {
      const handle = element(
        size > 0 ? "button" : "div",
        "node",
        element("span", "keyword", row.node),
        row.detail,
      );
      const nest = element("div", "children");
      return { whole: element("div", "branch", handle, nest), handle, nest };
    },
    (size) => element("div", "branch faint", `⋯ ${size} more`),
  );
  frame(figure, "Syntax tree", root);
}
