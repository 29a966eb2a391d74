// Telling the user when the browser will not keep their work, and getting all of it out.

import { zipSync } from "fflate";
import { button, download, isSandboxed } from "../dom";
import { Notice, showStatus } from "../notices";
import { encoded, type Form } from "./encoding";
import { Setting } from "./store";
import { freeName, type UserFiles } from "./user-files";

export const SANDBOXED =
  "This page is in a frame that may forbid downloads. " +
  "If none arrives, copy the text out of the editor, or open the page in a tab of its own.";

export class StorageWarnings {
  private readonly unkept = new Notice();
  private readonly unreadable = new Notice();
  private readonly evicted = new Notice();
  /** The keys and lengths of what could not be read, when that was downloaded. */
  private readonly rescued = new Setting("rescued");
  private rescuedHere = this.rescued.get();

  constructor(private readonly userFiles: UserFiles) {
    addEventListener("beforeunload", (event) => {
      if (userFiles.atRisk.length > 0) event.preventDefault();
    });
    const isTold = new Setting("told-of-path");
    if (location.protocol === "file:" && navigator.userAgent.includes("Firefox") && !isTold.get()) {
      const notice = new Notice();
      notice.show(
        "Firefox keeps your files with this page's place on the disk. Download them before you move or rename it.",
        this.downloader(),
        button("Understood", () => {
          isTold.set("yes");
          notice.hide();
        }),
      );
    }
  }

  update(): void {
    if (this.userFiles.evicted.length > 0) {
      const names = this.userFiles.evicted.join(", ");
      const understood = button("Understood", () => {
        this.userFiles.evicted = [];
        this.evicted.hide();
      });
      const text = `The storage is full, so the bin keeps ${names} only until you close or reload this tab.`;
      this.evicted.show(text, this.downloader(), understood);
    }

    const names = this.userFiles.atRisk.map((file) => file.name);
    if (names.length > 0) {
      const text =
        `This browser will not keep ${names.join(", ")}: its storage is full or switched off. ` +
        "Download your work before you close the page.";
      this.unkept.show(text, this.downloader());
    } else this.unkept.hide();
    if (this.userFiles.store.unreadable.size > 0 && this.damage !== this.rescuedHere) {
      const text =
        "Some stored files are damaged, or come from a newer version of the page. " +
        "They are left as they are, and the download has their text.";
      this.unreadable.show(text, this.downloader());
    } else this.unreadable.hide();
  }

  private downloader(): HTMLButtonElement {
    return button("Download all", () => this.downloadAll());
  }

  private get damage(): string {
    return [...this.userFiles.store.unreadable].map(([key, raw]) => `${key} ${raw.length}`).join();
  }

  private downloadAll(): void {
    const entries = new Map<string, Uint8Array>();
    const add = (path: string, text: string, form?: Form) =>
      entries.set(
        freeName(`lambdaplus/${path}`, (taken) => entries.has(taken)),
        encoded(text, form),
      );
    for (const { name, text, form } of this.userFiles.active) add(name, text, form);
    for (const { name, text, form } of this.userFiles.deleted) add(`deleted/${name}`, text, form);
    for (const [key, raw] of this.userFiles.store.unreadable) add(`unreadable/${key}.txt`, raw);
    download("lambdaplus-files.zip", new Uint8Array(zipSync(Object.fromEntries(entries), { level: 0 })));
    if (isSandboxed()) {
      showStatus(SANDBOXED);
      return;
    }
    for (const file of this.userFiles.active) file.downloaded = file.text;
    this.rescuedHere = this.damage;
    this.rescued.set(this.damage);
    this.update();
  }
}
