// The results, one below another.

import { drawQuestion } from "./debugger/question";
import { button, download, drawing, element, painted } from "./dom";
import { drawSteps } from "./pictures/stepper";
import { drawDerivation, drawTree } from "./pictures/trees";
import type { Output } from "./protocol";

/** Older entries are dropped, as a terminal drops them. */
const MAX_ENTRIES = 2000;
/** A longer text would freeze the page, so it is offered as a file. */
const MAX_CHARACTERS = 200_000;

export class Log {
  private isScrolling = false;

  /** How many characters fitted when the log was last in sight. */
  private lastColumns = 80;

  constructor(
    private readonly area: HTMLElement,
    private readonly answer: (word: string) => void,
  ) {}

  /** How many characters fit on a line. */
  get columns(): number {
    if (this.area.hidden) return this.lastColumns;
    const ruler = element("span", "", "0".repeat(10));
    this.area.append(ruler);
    const width = ruler.getBoundingClientRect().width / 10;
    ruler.remove();
    this.lastColumns = Math.max(30, Math.floor((this.area.clientWidth - 30) / width) - 1);
    return this.lastColumns;
  }

  echo(sign: string, text: string): HTMLElement {
    return this.add(
      element(
        "pre",
        "echo",
        element("span", "sign", `${sign} `),
        text.slice(0, MAX_CHARACTERS).replaceAll("\n", `\n${" ".repeat(sign.length + 1)}`),
      ),
    );
  }

  show(output: Exclude<Output, { kind: "edit" | "marks" | "stop" }>): void {
    switch (output.kind) {
      case "derivation":
        drawDerivation(output, this.add(element("figure", "")));
        break;
      case "tree":
        drawTree(output, this.add(element("figure", "")));
        break;
      case "steps":
        drawSteps(output, this.add(element("figure", "stepper")));
        break;
      case "frames":
        this.add(element("figure", "frames", drawing(output.svg)));
        break;
      case "question":
        for (const stale of this.area.querySelectorAll(".question .choices:has(button)")) stale.remove();
        drawQuestion(output, this.add(element("figure", "question")), this.answer);
        break;
      case "file":
        this.offer(output.name, output.text);
        break;
      default:
        this.add(element("pre", output.kind, painted(output.text.slice(0, MAX_CHARACTERS))));
        if (output.text.length > MAX_CHARACTERS)
          this.offer("result.txt", element("pre", "", painted(output.text)).textContent ?? "");
    }
  }

  private offer(name: string, text: string): void {
    this.add(
      element(
        "div",
        "",
        button(`Download ${name}`, () => download(name, text)),
      ),
    );
  }

  private add(entry: HTMLElement): HTMLElement {
    this.area.append(entry);
    if (this.area.children[MAX_ENTRIES]) this.area.firstElementChild?.remove();
    if (!this.isScrolling) {
      requestAnimationFrame(() => {
        this.isScrolling = false;
        this.area.scrollTop = this.area.scrollHeight;
      });
    }
    this.isScrolling = true;
    return entry;
  }
}
