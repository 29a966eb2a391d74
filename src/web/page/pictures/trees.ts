// Derivations with bars and syntax trees, in a frame that zooms.

import { button, copy, download, element, painted } from "../dom";
import type { Derivation, Tree } from "../protocol";
import { type Artist, Fold, toTree } from "./folding";

/** To show more of it, a drawing starts this much smaller at most. */
const SMALLEST_START = 0.85;
/** The padding of the area that scrolls, on both sides, with a little to spare. */
const MARGINS = 28;

interface Picture<Row> extends Omit<Artist<Row>, "fits"> {
  title: string;
  rows: Row[];
  tools: HTMLElement[];
  /** What stands above the drawing. */
  legend: HTMLElement[];
}

/** Fills `figure`, which is on the page already, and gives the area that scrolls. */
function frame<Row extends { depth: number }>(figure: HTMLElement, picture: Picture<Row>): HTMLElement {
  const drawing = element("div", "drawing");
  const canvas = Object.assign(element("div", "canvas", ...picture.legend, drawing), { tabIndex: 0 });
  let zoom = 1;
  const zoomBy = (factor: number) => {
    zoom = Math.min(3, Math.max(0.03, zoom * factor));
    drawing.style.zoom = String(zoom);
    canvas.scrollLeft = (canvas.scrollWidth - canvas.clientWidth) / 2;
  };
  const enlarge = () => (document.fullscreenElement ? document.exitFullscreen() : figure.requestFullscreen());
  const unfolder = button("Unfold all", () => {});
  const caption = element(
    "figcaption",
    "",
    element("span", "", picture.title),
    ...picture.tools,
    unfolder,
    button("−", () => zoomBy(0.8), "Zoom out"),
    button("+", () => zoomBy(1.25), "Zoom in"),
    ...(document.fullscreenEnabled ? [button("⤢", enlarge, "Full screen")] : []),
  );
  figure.append(caption, canvas);

  const tree = toTree(picture.rows);
  if (!tree) return canvas;
  const spare = () => (canvas.clientWidth - MARGINS) / drawing.getBoundingClientRect().width;
  const fits = () =>
    spare() * zoom >= Math.min(zoom, SMALLEST_START) && canvas.scrollHeight <= canvas.clientHeight;
  const root = new Fold(tree, { ...picture, fits });
  drawing.append(root.drawn.whole);
  root.unfold();
  // Where even the first level is too wide, its longest lines are broken.
  for (let width = canvas.clientWidth * 0.9; spare() < SMALLEST_START && width > 60; width *= 0.85) {
    drawing.style.setProperty("--widest", `${width}px`);
  }
  zoomBy(Math.min(1, spare()));

  const fitWidth = () => zoomBy(Math.min(1 / zoom, spare()));
  unfolder.onclick = () => {
    root.unfoldAll();
    fitWidth();
  };
  figure.onfullscreenchange = () =>
    requestAnimationFrame(() => {
      drawing.style.removeProperty("--widest");
      fitWidth();
    });
  return canvas;
}

/** A browser would break a line after the hyphen of `->`. */
function unbroken(text: DocumentFragment): DocumentFragment {
  const walker = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) nodes.push(walker.currentNode as Text);
  for (const node of nodes) {
    const parts = node.data.split(/(->)/);
    node.replaceWith(...parts.map((part) => (part === "->" ? element("span", "unbroken", part) : part)));
  }
  return text;
}

export function drawDerivation({ contexts, rows, latex }: Derivation, figure: HTMLElement): void {
  const copier = button("Copy LaTeX", async () => {
    if (await copy(latex)) copier.textContent = "Copied";
    else download("derivation.tex", latex);
    setTimeout(() => copier.replaceChildren("Copy LaTeX"), 1500);
  });
  const canvas = frame(figure, {
    title: "Click a conclusion to unfold it",
    rows,
    tools: [copier],
    legend: contexts.map((line) => element("div", "named-context", line)),
    draw({ row, size }) {
      const nest = element("div", "premises");
      if (row.remark) nest.append(element("span", row.isDeadEnd ? "dead-end" : "faint", row.remark));
      const handle = element(
        size > 0 ? "button" : "div",
        "conclusion",
        element("span", "", unbroken(painted(row.text))),
      );
      return {
        whole: element("div", "inference", handle, element("span", "rule", row.rule), nest),
        handle,
        nest,
      };
    },
    folded: (size) => element("span", "faint more", `⋯ ${size} more`),
  });
  canvas.scrollTop = canvas.scrollHeight;
}

export function drawTree({ rows }: Tree, figure: HTMLElement): void {
  frame(figure, {
    title: "Syntax tree",
    rows,
    tools: [],
    legend: [],
    draw({ row, size }) {
      const handle = element(
        size > 0 ? "button" : "div",
        "node",
        element("span", "keyword", row.node),
        row.detail,
      );
      const nest = element("div", "children");
      return { whole: element("div", "branch", handle, nest), handle, nest };
    },
    folded: (size) => element("div", "branch faint more", `⋯ ${size} more`),
  });
}
