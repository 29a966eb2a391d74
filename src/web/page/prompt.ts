// The line at which one types: its keys, history and completion.

import { byId } from "./dom";
import { Setting } from "./files/store";
import type { Replies } from "./protocol";

/** What is being typed, which outlasts a reload. */
const typed = new Setting("prompt", "sessionStorage");

export interface Listener {
  enter(entry: string): void;
  complete(entry: string): Promise<Replies["complete"]>;
  stop(): void;
}

export class Prompt {
  private readonly history: string[] = [];
  /** How far back in the history the box is. */
  private age = 0;
  private draft = "";
  private isUnfinished = false;

  constructor(
    private readonly box: HTMLTextAreaElement,
    private readonly choices: HTMLElement,
    private readonly listener: Listener,
  ) {
    box.onkeydown = (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    };
    box.oninput = () => this.changed();
    this.write(typed.get() ?? "");
  }

  remember(entry: string): void {
    if (entry.trim() && entry !== this.history.at(-1)) this.history.push(entry);
  }

  resumeUnfinished(entry: string): void {
    this.isUnfinished = true;
    this.resume(entry);
  }

  dropUnfinished(): void {
    if (this.isUnfinished) this.write("");
  }

  /** Gives an entry back, before whatever has been typed since. */
  resume(entry: string): void {
    this.write(`${entry}\n${this.box.value}`);
  }

  /** Says whether the key was the prompt's own. */
  private press({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.box;
    const [before, after] = [value.slice(0, selectionStart), value.slice(selectionEnd)];
    if (ctrlKey && key === "c" && selectionStart === selectionEnd) {
      this.listener.stop();
    } else if (shiftKey || ctrlKey || metaKey) {
      return false;
    } else if (key === "Enter") {
      this.age = 0;
      this.write("");
      if (value.trim()) this.listener.enter(value);
    } else if (key === "Tab" && before.trim() && !this.choices.textContent) {
      // With nothing to complete, or the choices shown, Tab moves the focus as usual.
      this.complete(before, after);
    } else if (key === "ArrowUp" && !before.includes("\n")) {
      this.recall(this.age + 1);
    } else if (key === "ArrowDown" && !after.includes("\n")) {
      this.recall(this.age - 1);
    } else {
      return false;
    }
    return true;
  }

  private recall(age: number): void {
    if (age < 0 || age > this.history.length) return;
    if (this.age === 0) this.draft = this.box.value;
    this.age = age;
    this.write(age === 0 ? this.draft : (this.history.at(-age) ?? ""));
  }

  private async complete(before: string, after: string): Promise<void> {
    const { kept, words } = await this.listener.complete(before);
    if (this.box.value !== before + after) return;
    let common = words[0] ?? before.slice(kept.length);
    while (!words.every((word) => word.startsWith(common))) common = common.slice(0, -1);
    this.write(kept + common + after, kept.length + common.length);
    if (kept + common === before || words.length > 1)
      this.choices.textContent = words.join("  ") || "no completion";
  }

  private write(text: string, cursor = text.length): void {
    this.box.value = text;
    this.box.setSelectionRange(cursor, cursor);
    this.changed();
  }

  private changed(): void {
    typed.set(this.box.value);
    this.choices.textContent = "";
    if (!this.box.value) this.isUnfinished = false;
    byId("unfinished").hidden = !this.isUnfinished;
    this.box.style.height = "auto";
    this.box.style.height = `${this.box.scrollHeight}px`;
  }
}
