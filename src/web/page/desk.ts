// The left half of the page: the file in the editor, and the ways in which files come and go.

import type { Adviser } from "./core";
import { byId, copy, download } from "./dom";
import { Editor } from "./editor";
import { fromFragment, type Program, toFragment } from "./link";
import type { Files } from "./protocol";
import { Shelf } from "./shelf";

declare const EXAMPLES: Files;

const MAX_FILE_BYTES = 16 * 2 ** 20;
/** Chromium opens no link of more than 2 MiB. */
const MAX_LINK = 2_000_000;
const WELCOME = `// Run loads this file. Its definitions then work at the λ+> line.

// The product of the numbers up to n.
fun rec fact with n = if n = 0 then 1 else n * fact (n - 1)

// Tree, Trace, Step and Type show the last expression.
fact 3
`;

export class Desk {
  name = "";
  private readonly shelf = new Shelf(EXAMPLES);
  private readonly editor: Editor;
  private readonly picker = byId<HTMLSelectElement>("files");
  private readonly language = byId<HTMLSelectElement>("language");

  constructor(private readonly adviser: Adviser) {
    this.editor = new Editor(byId("editor"), {
      adviser,
      context: () => ({ file: this.name, files: this.files }),
      onEdit: () => this.keep(),
      onFindings: (count) => {
        byId("problems").textContent = `${count || "No"} problem${count === 1 ? "" : "s"}`;
      },
    });
    const chooser = byId<HTMLInputElement>("chooser");
    chooser.onchange = async () => {
      for (const file of [...(chooser.files ?? [])]) await this.read(file);
      chooser.value = "";
    };
    this.picker.onchange = () => this.pick();
    this.language.onchange = () => this.changeLanguage();
    byId("new").onclick = () => this.open(this.shelf.apart({ name: `new.${this.language.value}`, text: "" }));
    byId("open").onclick = () => chooser.click();
    byId("save").onclick = () => download(this.name, this.editor.text);
    byId("share").onclick = () => this.share();
    byId("problems").onclick = () => this.editor.listProblems();
    byId("format").onclick = async () => {
      const refusal = await this.editor.format();
      this.say(refusal ? `Not formatted. ${refusal}.` : "Formatted.");
    };
    addEventListener("hashchange", () => this.follow(location.hash));

    const fragment = location.hash;
    this.open(this.shelf.current ?? { name: "program.lp", text: WELCOME });
    this.follow(fragment);
  }

  get files(): Files {
    return { ...this.shelf.all, [this.name]: this.editor.text };
  }

  private say(message: string): void {
    byId("status").textContent = message;
  }

  private open({ name, text }: Program): void {
    this.name = name;
    this.editor.open(text);
    this.language.value = name.split(".").at(-1)?.toLowerCase() ?? "";
    this.language.value ||= "lp";
    this.keep();
  }

  private keep(): void {
    const isKept = this.shelf.keep({ name: this.name, text: this.editor.text });
    this.say(isKept ? "" : "This browser will not keep the file. Use Save.");
    // The link no longer says what the editor holds.
    if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
    const own = Object.keys(this.shelf.files);
    const isExample = !own.includes(this.name) && this.name in EXAMPLES;
    const group = (label: string, names: string[], hasCurrent: boolean) => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...names.map((name) => new Option(name, name, false, hasCurrent && name === this.name)));
      return made;
    };
    this.picker.replaceChildren(
      group("Your files", [...new Set(isExample ? own : [...own, this.name])].sort(), !isExample),
      group("Examples", Object.keys(EXAMPLES), isExample),
    );
  }

  private pick(): void {
    const name = this.picker.value;
    const isExample = this.picker.selectedOptions[0]?.parentElement === this.picker.lastElementChild;
    const program = { name, text: (isExample ? EXAMPLES : this.shelf.files)[name] ?? "" };
    this.open(this.shelf.apart(program));
  }

  /** The extension decides the language, so this renames the file. */
  private changeLanguage(): void {
    const renamed = {
      name: this.name.replace(/(\.[^.]*)?$/, `.${this.language.value}`),
      text: this.editor.text,
    };
    this.shelf.keep({ name: this.name, text: EXAMPLES[this.name] ?? "" });
    this.open(this.shelf.apart(renamed));
  }

  private async read(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) return this.say(`${file.name} is larger than the limit of 16 MiB.`);
    const text = await this.adviser.ask({ ask: "decode", bytes: new Uint8Array(await file.arrayBuffer()) });
    if (text === undefined) return this.say(`${file.name} is not a text file.`);
    // The file takes its name, so that `#load` finds it. What had that name here moves aside.
    const replaced = this.shelf.files[file.name];
    this.shelf.keep({ name: file.name, text });
    if (replaced) this.shelf.keep(this.shelf.apart({ name: file.name, text: replaced }));
    this.open({ name: file.name, text });
  }

  private async share(): Promise<void> {
    const fragment = toFragment({ name: this.name, text: this.editor.text });
    if (fragment.length > MAX_LINK) return this.say("This is too long for a link. Use Save.");
    history.replaceState(null, "", fragment);
    this.say((await copy(location.href)) ? "The link is copied." : "The link is in the address bar.");
  }

  private follow(fragment: string): void {
    const shared = fromFragment(fragment);
    if (shared instanceof Error) this.say(shared.message);
    if (!shared || shared instanceof Error) return;
    this.open(this.shelf.apart(shared));
    history.replaceState(null, "", fragment);
    this.say("This came from a link, and has not been run.");
  }
}
