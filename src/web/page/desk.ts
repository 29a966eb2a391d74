// The left half of the page: the file in the editor, and the ways in which files come and go.

import type { Adviser } from "./core";
import { button, byId } from "./dom";
import { Editor } from "./editor";
import { askName, showBin } from "./files/dialogs";
import { fromFragment, type Program } from "./files/link";
import { extensionOf, sortOf, usableName } from "./files/names";
import { Safety } from "./files/safety";
import { save, share, showFragment } from "./files/sharing";
import { freeName, type OwnFile, Shelf } from "./files/shelf";
import { Setting } from "./files/store";
import { Notice, say } from "./notices";
import type { Files, Marks } from "./protocol";

declare const EXAMPLES: Files;

const MAX_FILE_BYTES = 16 * 2 ** 20;
const WELCOME = `// Run loads this file. Its definitions then work at the λ+> line.

// The product of the numbers up to n.
fun rec fact with n = if n = 0 then 1 else n * fact (n - 1)

// Tree, Trace, Step and Type show the last expression.
fact 3
`;
const examples: Program[] = Object.entries(EXAMPLES).map(([name, text]) => ({ name, text }));
/** The open file of this tab, and of whichever tab chose one last. An example's starts with `/`. */
const remembered = [new Setting("current", "sessionStorage"), new Setting("current")];

function isOwn(program: Program): program is OwnFile {
  return "id" in program;
}

export class Desk {
  private current: Program = { name: "", text: "" };
  private readonly shelf = new Shelf();
  private readonly safety = new Safety(this.shelf);
  private readonly editor: Editor;
  private readonly picker = byId<HTMLSelectElement>("files");
  private readonly language = byId<HTMLSelectElement>("language");
  private readonly badLink = new Notice();
  /** What the picker lists, so that it is not rebuilt under the user's hand. */
  private listed = "";

  constructor(
    private readonly adviser: Adviser,
    private readonly onOpen: () => void,
  ) {
    this.editor = new Editor(byId("editor"), {
      adviser,
      context: () => ({ file: this.name, files: this.files }),
      onEdit: () => this.keep(),
      onFindings: (count) => {
        byId("problems").textContent = `${count || "No"} problem${count === 1 ? "" : "s"}`;
      },
    });
    this.connectControls();
    addEventListener("hashchange", () => this.follow());
    // A tab that was frozen in the background may have missed the news.
    for (const event of ["storage", "focus", "pageshow"]) addEventListener(event, () => this.refresh());

    const name = remembered.map((setting) => setting.get()).find(Boolean) ?? this.shelf.store.oldCurrent;
    const example = examples.find((example) => [example.name, `/${example.name}`].includes(name ?? ""));
    const fragment = location.hash;
    this.open(this.shelf.named(name) ?? example ?? this.shelf.files[0] ?? this.welcome());
    this.follow(fragment);
  }

  get name(): string {
    return this.current.name;
  }

  /** What `#load` can find. */
  get files(): Files {
    const all = [...examples, ...this.shelf.files, this.current];
    return Object.fromEntries(all.map(({ name, text }) => [name, text]));
  }

  /** Takes a file from `:save`, `--out` or the disk. The text that had its name goes to the bin. */
  receive({ name, text }: Program): OwnFile {
    const old = this.shelf.named(name);
    if (old?.text && old.text !== text) {
      this.shelf.add(name, old.text, Date.now());
      say(`${name} was replaced. Its earlier text is in the bin.`);
    }
    if (old) this.shelf.change(old, { text });
    const file = old ?? this.shelf.add(name, text);
    if (file === this.current) this.editor.follow(text);
    this.update();
    return file;
  }

  /** Opens the file of this name, which is made if there is none. */
  edit(name: string): void {
    const example = examples.find((example) => example.name === name);
    this.open(this.shelf.named(name) ?? example ?? this.shelf.add(usableName(name), ""));
  }

  /** `files` are those that were judged. */
  mark({ name, marks }: Marks, files: Files): void {
    if (name !== this.name || files[name] !== this.current.text) return;
    this.editor.mark(marks);
    const count = marks.filter((mark) => mark.standing !== "right").length;
    if (count > 0) byId("problems").textContent = `${count} marked`;
  }

  private connectControls(): void {
    const chooser = byId<HTMLInputElement>("chooser");
    chooser.onchange = async () => {
      for (const file of [...(chooser.files ?? [])]) await this.read(file);
      chooser.value = "";
    };
    this.picker.onchange = () => {
      const isExample = this.picker.selectedOptions[0]?.parentElement === this.picker.lastElementChild;
      const among: Program[] = isExample ? examples : this.shelf.files;
      this.open(among.find(({ name }) => name === this.picker.value) ?? this.current);
    };
    this.language.onchange = () => {
      const name = this.name.replace(/(\.[^.]*)?$/, `.${this.language.value}`);
      this.rename(this.shelf.free(name), " The extension is what decides the language.");
    };
    byId("new").onclick = () => {
      this.open(this.shelf.add(`new.${this.language.value || "lp"}`, ""));
      this.editor.focus();
    };
    byId("open").onclick = () => chooser.click();
    byId("save").onclick = () => {
      if (save(this.current) && isOwn(this.current)) this.current.downloaded = this.current.text;
      this.update();
    };
    byId("share").onclick = () => share(this.current);
    byId("rename").onclick = () => askName(this.name, (name) => this.renameAsAsked(name));
    // The second half of a double click would take the next file too.
    byId("delete").onclick = (event) => event.detail > 1 || this.delete();
    byId("bin").onclick = () =>
      showBin(
        this.shelf.deleted,
        (file) => this.restore(file),
        () => {
          this.shelf.emptyBin();
          say("The bin is empty.");
          this.update();
        },
      );
    byId("problems").onclick = () => this.editor.listProblems();
    byId("format").onclick = async () => {
      const refusal = await this.editor.format();
      say(refusal ? `Not formatted. ${refusal}.` : "Formatted.");
    };
  }

  private welcome(): OwnFile {
    // Untouched, it is nobody's work.
    return Object.assign(this.shelf.add("program.lp", WELCOME), { downloaded: WELCOME });
  }

  private open(program: Program): void {
    this.current = program;
    this.editor.open(program, program.text);
    this.forgetLink();
    say("");
    this.update();
    this.onOpen();
  }

  /** Stores an edit. The first one to an example makes a file of it. */
  private keep(): void {
    const { current, editor } = this;
    this.forgetLink();
    if (isOwn(current)) {
      // Typing takes back another tab's Delete.
      if (current.deleted) this.restore(current, editor.text);
      else this.shelf.change(current, { text: editor.text });
    } else {
      this.current = this.shelf.add(current.name, editor.text);
      editor.handTo(this.current);
      say(`The example stays as it was. Your changes are in your own ${this.name}.`);
    }
    this.update();
  }

  /** The link in the address bar no longer says what the editor holds. */
  private forgetLink(): void {
    if (location.hash) showFragment("");
  }

  private refresh(): void {
    const [before, renamed] = [this.name, this.shelf.refresh()];
    this.editor.follow(this.current.text);
    if (this.name !== before) say(`${before} was renamed to ${this.name} in another tab.`);
    // It stays open, since the next key is meant for it.
    if (isOwn(this.current) && this.current.deleted)
      this.offerUndo(this.current, "was deleted in another tab");
    const names = renamed.map((file) => file.name).join(", ");
    if (names)
      say(`Two tabs wrote to one name at the same time. Both texts are kept, one of them as ${names}.`);
    this.update();
  }

  private update(): void {
    const { current, picker, shelf } = this;
    const own = [...new Set([...shelf.files, ...[current].filter(isOwn)])].sort((a, b) =>
      a.name.localeCompare(b.name),
    );
    const group = (label: string, programs: Program[]) => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...programs.map((one) => new Option(one.name, one.name, false, one === current)));
      return made;
    };
    const place = `${isOwn(current) ? "" : "/"}${current.name}`;
    const listed = JSON.stringify([place, own.map((file) => file.name)]);
    if (listed !== this.listed) {
      picker.replaceChildren(group("Your files", own), group("Examples", examples));
      for (const setting of remembered) setting.set(place);
    }
    this.listed = listed;
    const sort = sortOf(current.name);
    this.language.value = extensionOf(current.name);
    if (sort === "program") this.language.value ||= "lp";
    for (const control of document.querySelectorAll<HTMLButtonElement>("[data-view], #format")) {
      control.disabled = sort !== "program";
    }
    byId<HTMLButtonElement>("run").disabled = sort === "output";
    byId<HTMLButtonElement>("delete").disabled = !isOwn(current);
    Object.assign(byId("bin"), {
      hidden: !shelf.deleted.length,
      textContent: `Bin (${shelf.deleted.length})`,
    });
    this.safety.update();
  }

  /** Gives the reason if it cannot. */
  private renameAsAsked(typed: string): string | undefined {
    const name = typed.includes(".") ? typed : `${typed}.${extensionOf(this.name) || "lp"}`;
    if (name !== usableName(name))
      return "A name has up to 100 characters and no slash, and starts with no dot.";
    if ((this.shelf.named(name) ?? this.current) !== this.current) return `You have a ${name} already.`;
    if (name !== this.name) this.rename(name);
    return undefined;
  }

  private rename(name: string, why = ""): void {
    const { current } = this;
    const message = `${current.name} is ${isOwn(current) ? "now called" : "copied to"} ${name}.${why}`;
    if (isOwn(current)) this.shelf.change(current, { name });
    this.open(isOwn(current) ? current : this.shelf.add(name, current.text));
    say(message);
  }

  private delete(): void {
    const { current } = this;
    if (!isOwn(current)) return;
    this.shelf.change(current, { deleted: Date.now() });
    this.open(this.shelf.files[0] ?? examples[0] ?? this.welcome());
    this.offerUndo(current, "is deleted");
  }

  private offerUndo(file: OwnFile, news: string): void {
    say(
      `${file.name} ${news}. `,
      button("Undo", () => this.restore(file)),
    );
  }

  private restore(file: OwnFile, text = file.text): void {
    if (file.deleted) this.shelf.change(file, { name: this.shelf.free(file.name), text, deleted: undefined });
    if (file !== this.current) this.open(file);
    this.update();
    say(`It is back, as ${file.name}.`);
  }

  private async read(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) return say(`${file.name} is larger than the limit of 16 MiB.`);
    const text = await this.adviser.ask({ ask: "decode", bytes: new Uint8Array(await file.arrayBuffer()) });
    if (text === undefined) return say(`${file.name} is not a text file.`);
    // The file takes its name, so that `#load` finds it. What had that name here moves aside.
    const name = usableName(file.name);
    const old = this.shelf.named(name);
    const isInTheWay = old && old.text !== text;
    if (isInTheWay) this.shelf.change(old, { name: this.shelf.free(name) });
    this.open(this.shelf.named(name) ?? this.shelf.add(name, text));
    if (isInTheWay) say(`You had a ${name} already. That one is now called ${old.name}.`);
  }

  /** Opens a program beside the user's files, unless they have that very one. */
  adopt({ name, text }: Program): string {
    const taken = (other: string) => (this.files[other] ?? text) !== text;
    const free = freeName(usableName(name), (other) => Object.hasOwn(this.files, other) && taken(other));
    this.open(this.shelf.named(free) ?? this.shelf.add(free, text));
    return this.name === name ? "" : ` It is called ${this.name} here, since there is a ${name} already.`;
  }

  private async follow(fragment = location.hash): Promise<void> {
    const shared = await fromFragment(fragment);
    this.badLink.hide();
    if (!shared) return;
    if (shared instanceof Error) {
      say(shared.message);
      return this.badLink.show(
        "The link was not opened, so the editor shows another file.",
        button("Close", () => this.badLink.hide()),
      );
    }
    const renaming = this.adopt({ name: shared.name, text: shared.text.replace(/\r\n?/g, "\n") });
    const doubt = shared.isKnownWhole ? "" : " Links of this older kind cannot show that they are whole.";
    showFragment(fragment);
    say(`This came from a link, and has not been run.${renaming}${doubt}`);
  }
}
