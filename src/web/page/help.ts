// The help, which takes the editor's place while it is open. `../help.ts` makes its text.

import { byId } from "./dom";
import type { Program } from "./files/link";

export interface HelpHost {
  /** Runs an entry apart from the student's definitions. The first of an example starts with none. */
  enter(entry: string, isFirst: boolean): void;
  /** Makes a file available, and may open it. */
  take(program: Program, opens: boolean): void;
}

/** What a click on an example does. */
export interface Example {
  /** The earlier definitions and files that it uses. */
  needs: string[];
  files: Program[];
  /** An example without any is a file to open. */
  entries: string[];
}

export class Help {
  private readonly panel = byId("help-panel");
  private readonly toggle = byId("help");

  private chapter = "tutorial";
  private scrolled = 0;

  constructor(private readonly host: HelpHost) {
    this.toggle.onclick = () => (this.panel.hidden ? this.open(this.chapter, this.scrolled) : this.close());
    document.addEventListener("click", ({ target }) => {
      const { chapter, example } = (target as Element).closest("button")?.dataset ?? {};
      if (chapter) this.open(chapter);
      if (example) this.run(JSON.parse(example));
    });
  }

  close(): void {
    if (this.panel.hidden) return;
    this.scrolled = this.panel.lastElementChild?.scrollTop ?? 0;
    this.panel.replaceChildren();
    this.reveal(false);
  }

  private open(chapter: string, scrolled = 0): void {
    const part = (id: string) => byId<HTMLTemplateElement>(id).content.cloneNode(true);
    this.chapter = chapter;
    this.panel.replaceChildren(part("chapters"), part(`chapter-${chapter}`));
    this.reveal(true);
    this.panel.querySelector(`[data-chapter="${chapter}"]`)?.setAttribute("aria-current", "page");
    byId("close-help").onclick = () => {
      this.close();
      this.toggle.focus();
    };
    const text = this.panel.lastElementChild as HTMLElement;
    text.scrollTop = scrolled;
    text.focus({ preventScroll: true });
  }

  private reveal(isOpen: boolean): void {
    this.panel.hidden = !isOpen;
    byId("editor-pane").hidden = isOpen;
    this.toggle.ariaExpanded = String(isOpen);
  }

  private run({ needs, files, entries }: Example): void {
    for (const file of files) this.host.take(file, entries.length === 0);
    for (const [index, entry] of [...needs, ...entries].entries()) this.host.enter(entry, index === 0);
  }
}
