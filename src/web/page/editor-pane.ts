// The left half of the page: the file in the editor, and the ways in which files come and go.

import type { LanguageService } from "./core";
import { button, byId } from "./dom";
import { Editor } from "./editor";
import { askName, showBin } from "./files/dialogs";
import { formOf } from "./files/encoding";
import { fromFragment, type Program } from "./files/link";
import { calculusOf, extensionOf, loadedBy, sortOf, usableName, withCalculus } from "./files/names";
import { isLinkOpened, save, share, showFragment } from "./files/sharing";
import { StorageWarnings } from "./files/storage-warnings";
import { Setting } from "./files/store";
import { freeName, type OwnFile, UserFiles } from "./files/user-files";
import { Notice, showStatus } from "./notices";
import type { Files, Marks, Stop } from "./protocol";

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

export class EditorPane {
  private current: Program = { name: "", text: "" };
  private readonly userFiles = new UserFiles();
  private readonly storageWarnings = new StorageWarnings(this.userFiles);
  private readonly editor: Editor;
  private readonly picker = byId<HTMLSelectElement>("files");
  private readonly language = byId<HTMLSelectElement>("language");
  private readonly calculus = byId<HTMLSelectElement>("calculus");
  private readonly badLink = new Notice();
  /** What the picker lists. It is rebuilt only when this changes, since that would close it. */
  private listed = "";
  /** The files as they were when the editor's lines were marked. */
  private judged: Files = {};

  constructor(
    private readonly languageService: LanguageService,
    private readonly listener: { onOpen(): void; onEdit(): void },
  ) {
    this.editor = new Editor(byId("editor"), {
      languageService,
      context: () => ({ file: this.name, files: this.files }),
      onEdit: () => this.storeEdit(),
      onChange: () => listener.onEdit(),
      onFindings: (count) => {
        byId("problems").textContent = `${count || "No"} problem${count === 1 ? "" : "s"}`;
      },
    });
    this.connectControls();
    addEventListener("hashchange", () => this.openLink());
    // A tab that was frozen in the background may have missed a storage event.
    for (const event of ["storage", "focus", "pageshow"]) addEventListener(event, () => this.refresh());

    const name = remembered.map((setting) => setting.get()).find(Boolean) ?? this.userFiles.store.oldCurrent;
    const example = examples.find((example) => [example.name, `/${example.name}`].includes(name ?? ""));
    // Since then, the file may have been edited in another tab.
    const fragment = isLinkOpened() && this.userFiles.named(name) ? "" : location.hash;
    this.open(this.userFiles.named(name) ?? example ?? this.userFiles.active[0] ?? this.welcome());
    this.openLink(fragment);
  }

  get name(): string {
    return this.current.name;
  }

  /** What `#load` can find. */
  get files(): Files {
    const all = [...examples, ...this.userFiles.active, this.current];
    return Object.fromEntries(all.map(({ name, text }) => [name, text]));
  }

  /** Takes a file from `:save`, `--out` or the disk. The text that had its name goes to the bin. */
  receive({ name, text }: Program): OwnFile {
    const old = this.userFiles.named(name);
    if (old?.text && old.text !== text) {
      this.userFiles.add(name, old.text, Date.now());
      showStatus(`${name} was replaced. Its earlier text is in the bin.`);
    }
    if (old) this.userFiles.change(old, { text });
    const file = old ?? this.userFiles.add(name, text);
    if (file === this.current) this.editor.follow(text);
    this.update();
    return file;
  }

  /** Opens the file of this name, which is made if there is none. */
  edit(name: string, line: number | null): void {
    const example = examples.find((example) => example.name === name);
    this.open(this.userFiles.named(name) ?? example ?? this.userFiles.add(usableName(name), ""));
    if (line) this.editor.goToLine(line);
  }

  /** `files` are those that were judged. */
  mark({ name, marks }: Marks, files: Files): void {
    if (name !== this.name || files[name] !== this.current.text) return;
    this.editor.mark(marks);
    this.judged = files;
  }

  /** Marks the expression of a stop, if it is in one of the files as they are now. Says whether it is. */
  markStop(stop: Stop | undefined): boolean {
    const all = [this.current, ...this.userFiles.active, ...examples];
    const file = all.find(({ name, text }) => name === stop?.file && text === stop.source);
    if (file && file !== this.current) this.open(file);
    if (file) this.listener.onOpen();
    this.editor.markExpression(file && stop?.range);
    return file !== undefined;
  }

  get breakpoints(): Record<string, number[]> {
    const all = [...examples, ...this.userFiles.active, this.current];
    return Object.fromEntries(all.map((file) => [file.name, this.editor.breakpointsOf(file)]));
  }

  /** The user's own files that the editor's file loads. */
  private get ownLoaded(): string[] {
    return loadedBy(this.name, this.files).filter((name) => this.userFiles.named(name));
  }

  private connectControls(): void {
    const chooser = byId<HTMLInputElement>("chooser");
    chooser.onchange = async () => {
      await this.readAll([...(chooser.files ?? [])]);
      chooser.value = "";
    };
    addEventListener(
      "dragover",
      (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
    );
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.readAll([...event.dataTransfer.files]);
    });
    this.calculus.onchange = () => {
      this.editor.follow(withCalculus(this.current.text, this.calculus.value));
      this.storeEdit();
    };
    this.picker.onchange = () => {
      const isExample = this.picker.selectedOptions[0]?.parentElement === this.picker.lastElementChild;
      const among: Program[] = isExample ? examples : this.userFiles.active;
      this.open(among.find(({ name }) => name === this.picker.value) ?? this.current);
    };
    this.language.onchange = () => {
      const name = this.name.replace(/(\.[^.]*)?$/, `.${this.language.value}`);
      this.rename(this.userFiles.free(name), " The extension is what decides the language.");
    };
    byId("new").onclick = () => {
      this.open(this.userFiles.add(`new.${this.language.value || "lp"}`, ""));
      this.editor.focus();
    };
    byId("open").onclick = () => chooser.click();
    byId("save").onclick = () => {
      if (save(this.current) && isOwn(this.current)) this.current.downloaded = this.current.text;
      this.update();
    };
    byId("share").onclick = () => share(this.current, this.ownLoaded);
    byId("rename").onclick = () => askName(this.name, (name) => this.renameAsAsked(name));
    // The second half of a double click would take the next file too.
    byId("delete").onclick = (event) => event.detail > 1 || this.delete();
    byId("delete").onkeydown = (event) => !(event.repeat && event.key === "Enter");
    byId("bin").onclick = () =>
      showBin(
        this.userFiles.deleted,
        (file) => this.restore(file),
        () => {
          this.userFiles.emptyBin();
          showStatus("The bin is empty.");
          this.update();
        },
      );
    byId("problems").onclick = () => this.editor.listProblems();
    byId("format").onclick = async () => {
      const refusal = await this.editor.format();
      showStatus(refusal ? `Not formatted. ${refusal}.` : "Formatted.");
    };
  }

  private welcome(): OwnFile {
    // Until it is edited, losing this file needs no warning.
    return Object.assign(this.userFiles.add("program.lp", WELCOME), { downloaded: WELCOME });
  }

  private open(program: Program): void {
    this.current = program;
    this.editor.open(program, program.text);
    this.forgetLink();
    showStatus("");
    this.update();
    this.listener.onOpen();
  }

  /** Stores an edit. The first one to an example makes a file of it. */
  private storeEdit(): void {
    const { current, editor } = this;
    this.forgetLink();
    if (isOwn(current)) {
      // Typing takes back another tab's Delete.
      if (current.deleted) this.restore(current, editor.text);
      else this.userFiles.change(current, { text: editor.text });
    } else {
      this.current = this.userFiles.add(current.name, editor.text);
      editor.reassign(this.current);
      showStatus(`The example stays as it was. Your changes are in your own ${this.name}.`);
    }
    this.update();
  }

  /** The link in the address bar no longer says what the editor holds. */
  private forgetLink(): void {
    if (location.hash) showFragment("");
  }

  private refresh(): void {
    const before = this.name;
    const renamed = this.userFiles.refresh();
    this.editor.follow(this.current.text);
    if (this.name !== before) showStatus(`${before} was renamed to ${this.name} in another tab.`);
    // It stays open, since the next key is meant for it.
    if (isOwn(this.current) && this.current.deleted)
      this.offerUndo(this.current, "was deleted in another tab");
    const names = renamed.map((file) => file.name).join(", ");
    if (names)
      showStatus(
        `Two tabs wrote to one name at the same time. Both texts are kept, one of them as ${names}.`,
      );
    this.update();
  }

  private update(): void {
    const { current, picker, userFiles } = this;
    const own = [...new Set([...userFiles.active, ...[current].filter(isOwn)])].sort((a, b) =>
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
    this.calculus.hidden = sort !== "derivation";
    if (sort === "derivation") this.calculus.value = calculusOf(current.text);
    const files = this.files;
    if (loadedBy(this.name, files).some((name) => files[name] !== this.judged[name])) this.editor.mark([]);
    for (const control of document.querySelectorAll<HTMLButtonElement>("[data-view], #format, #debug")) {
      control.disabled = sort !== "program";
    }
    byId<HTMLButtonElement>("run").disabled = sort === "output";
    byId<HTMLButtonElement>("delete").disabled = !isOwn(current);
    Object.assign(byId("bin"), {
      hidden: !userFiles.deleted.length,
      textContent: `Bin (${userFiles.deleted.length})`,
    });
    this.storageWarnings.update();
  }

  /** Gives the reason if it cannot. */
  private renameAsAsked(typed: string): string | undefined {
    const name = typed.includes(".") ? typed : `${typed}.${extensionOf(this.name) || "lp"}`;
    if (name !== usableName(name))
      return "A name has up to 100 characters and no slash, and starts with no dot.";
    if ((this.userFiles.named(name) ?? this.current) !== this.current) return `You have a ${name} already.`;
    if (name !== this.name) this.rename(name);
    return undefined;
  }

  private rename(name: string, why = ""): void {
    const { current } = this;
    const message = `${current.name} is ${isOwn(current) ? "now called" : "copied to"} ${name}.${why}`;
    // Like typing, this takes back another tab's Delete.
    if (isOwn(current)) this.userFiles.change(current, { name, deleted: undefined });
    this.open(isOwn(current) ? current : this.userFiles.add(name, current.text));
    showStatus(message);
  }

  private delete(): void {
    const { current } = this;
    if (!isOwn(current)) return;
    this.userFiles.change(current, { deleted: Date.now() });
    this.open(this.userFiles.active[0] ?? examples[0] ?? this.welcome());
    this.offerUndo(current, "is deleted");
  }

  private offerUndo(file: OwnFile, news: string): void {
    showStatus(
      `${file.name} ${news}. `,
      button("Undo", () => this.restore(file)),
    );
  }

  private restore(file: OwnFile, text = file.text): void {
    if (file.deleted)
      this.userFiles.change(file, { name: this.userFiles.free(file.name), text, deleted: undefined });
    if (file !== this.current) this.open(file);
    this.update();
    showStatus(`It is back, as ${file.name}.`);
  }

  private async readAll(files: File[]): Promise<void> {
    const messages = [];
    for (const file of files) messages.push(await this.read(file));
    showStatus(messages.filter(Boolean).join(" "));
  }

  /** Gives what the user should be told. */
  private async read(file: File): Promise<string> {
    if (file.size > MAX_FILE_BYTES) return `${file.name} is larger than the limit of 16 MiB.`;
    const contents = await file.arrayBuffer().catch(() => undefined);
    if (!contents) return `${file.name} cannot be read.`;
    const bytes = new Uint8Array(contents);
    const text = await this.languageService.ask({ ask: "decode", bytes });
    if (text === undefined) return `${file.name} is not a text file.`;
    // The file takes its name, so that `#load` finds it. What had that name here moves aside.
    const name = usableName(file.name);
    const old = this.userFiles.named(name);
    const isInTheWay = old && old.text !== text;
    if (isInTheWay) this.userFiles.change(old, { name: this.userFiles.free(name) });
    const opened = this.userFiles.named(name) ?? this.userFiles.add(name, text);
    this.userFiles.change(opened, { form: formOf(bytes, text) });
    this.open(opened);
    return isInTheWay ? `You had a ${name} already. That one is now called ${old.name}.` : "";
  }

  /** Opens a program beside the user's files, unless they have that very one. */
  openShared({ name, text }: Program): string {
    const taken = (other: string) => (this.files[other] ?? text) !== text;
    const free = freeName(usableName(name), (other) => Object.hasOwn(this.files, other) && taken(other));
    this.open(this.userFiles.named(free) ?? this.userFiles.add(free, text));
    return this.name === name ? "" : ` It is called ${this.name} here, since there is a ${name} already.`;
  }

  private async openLink(fragment = location.hash): Promise<void> {
    const shared = await fromFragment(fragment);
    this.badLink.hide();
    if (!shared) return;
    if (shared instanceof Error) {
      showStatus(shared.message);
      return this.badLink.show(
        "The link was not opened, so the editor shows another file.",
        button("Close", () => this.badLink.hide()),
      );
    }
    const renaming = this.openShared({ name: shared.name, text: shared.text.replace(/\r\n?/g, "\n") });
    const doubt = shared.isKnownWhole ? "" : " Links of this older kind cannot show that they are whole.";
    showFragment(fragment);
    const loaded = this.ownLoaded.join(", ");
    const namesakes = loaded && ` It loads ${loaded}, which is your own file and not the sender's.`;
    showStatus(`This came from a link, and has not been run.${renaming}${doubt}${namesakes}`);
  }
}
