// The user's files as this tab has them, kept in step with the storage and so with other tabs.

import { attempt, type Contents, type Revision, randomId, Store } from "./store";

/** One of the user's files. It stays the same object through edits and renames, also through those of another tab. */
export interface OwnFile extends Contents {
  /** What the storage has of it. */
  stored?: Revision;
  /** Whether it has changed since then, and the browser has refused the change. */
  isUnsaved?: boolean;
  /** The text that was last downloaded. */
  downloaded?: string;
}

/** `name`, or else the first of `name-2`, `name-3`, … that is not taken. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let number = 2; isTaken(free); number++) free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  return free;
}

export class UserFiles {
  readonly store = new Store();
  private all: OwnFile[] = [];
  /** The names of the deleted files that have left the storage to make room. */
  evicted: string[] = [];

  constructor() {
    this.refresh();
  }

  /** The files that are not in the bin. */
  get active(): OwnFile[] {
    return this.all.filter((file) => !file.deleted);
  }

  /** The files in the bin, the latest first. */
  get deleted(): OwnFile[] {
    return this.all.filter((file) => file.deleted).sort((a, b) => Number(b.deleted) - Number(a.deleted));
  }

  /** The files that would be lost with this tab. */
  get atRisk(): OwnFile[] {
    return this.active.filter((file) => (file.isUnsaved || !file.stored) && file.downloaded !== file.text);
  }

  named(name: string | undefined): OwnFile | undefined {
    return this.active.find((file) => file.name === name);
  }

  /** The new file replaces no other, so it may get another name. */
  add(name: string, text: string, deleted?: number): OwnFile {
    const file = { id: randomId(), name: deleted ? name : this.free(name), text, deleted };
    this.all.push(file);
    this.change(file, {});
    return file;
  }

  free(name: string): string {
    return freeName(name, (other) => this.named(other) !== undefined);
  }

  change(file: OwnFile, changes: Partial<Contents>): void {
    if (file.form && (changes.text ?? file.text) !== file.text)
      file.form = { ...file.form, original: undefined };
    Object.assign(file, changes, { isUnsaved: true });
    // Another tab may have emptied the bin while this one had the file open.
    if (!this.all.includes(file)) this.all.push(file);
    // This change may have made room for one that was refused.
    for (const unsaved of new Set([file, ...this.active.filter((other) => other.isUnsaved)]))
      this.save(unsaved);
  }

  emptyBin(): void {
    for (const file of this.deleted) this.unstore(file);
    this.all = this.active;
  }

  /** Takes in what other tabs have done. Gives the files that got another name because two had one. */
  refresh(): OwnFile[] {
    const unclaimed = new Map(this.store.read()?.map((revision) => [revision.key, revision]));
    const isUnchanged = ({ stored }: OwnFile) => stored && unclaimed.delete(stored.key);
    for (const file of this.all.filter((file) => !isUnchanged(file))) {
      // Changes that only this tab has are never given up for another's.
      const next = [...unclaimed.values()].find(({ id }) => id === file.id && !file.isUnsaved);
      const isPurged = !next && file.deleted && file.stored;
      if (isPurged) this.all.splice(this.all.indexOf(file), 1);
      file.stored = next;
      if (!next) continue;
      unclaimed.delete(next.key);
      Object.assign(file, { name: next.name, text: next.text, deleted: next.deleted, form: next.form });
    }
    for (const stored of unclaimed.values()) {
      const { id, name, text, deleted, form } = stored;
      this.all.push({ id, name, text, deleted, form, stored });
    }
    return this.renameDuplicates();
  }

  /** Nothing is written here, so every tab has to come to the same names by itself. */
  private renameDuplicates(): OwnFile[] {
    const order = (file: OwnFile) => file.stored?.key ?? "";
    const names = new Set<string>();
    const renamed = [];
    for (const file of this.active.sort((a, b) => order(a).localeCompare(order(b), "en"))) {
      if (names.has(file.name)) {
        file.name = this.free(file.name);
        renamed.push(file);
      }
      names.add(file.name);
    }
    return renamed;
  }

  private save(file: OwnFile): void {
    const stored = this.store.write(file, file.stored) ?? this.writeInPlaceOfBin(file);
    if (stored) {
      Object.assign(file, { stored, isUnsaved: false });
    } else if (file.deleted && file.stored) {
      // Otherwise it would be back among the files after a reload.
      this.unstore(file);
      this.evicted.push(file.name);
    }
  }

  /** Deleted files make room, oldest first, if that is enough. They can be restored until this tab closes. */
  private writeInPlaceOfBin(file: OwnFile): Revision | undefined {
    if (file.deleted) return undefined;
    const removed = new Map<OwnFile, () => void>();
    for (const deleted of this.deleted.toReversed()) {
      const putBack = deleted.stored && this.store.remove(deleted.stored);
      if (!putBack) continue;
      removed.set(deleted, putBack);
      const stored = this.store.write(file, file.stored);
      if (!stored) continue;
      for (const gone of removed.keys()) {
        gone.stored = undefined;
        this.evicted.push(gone.name);
      }
      return stored;
    }
    for (const putBack of removed.values()) attempt(putBack);
    return undefined;
  }

  private unstore(file: OwnFile): void {
    if (file.stored) this.store.remove(file.stored);
    file.stored = undefined;
  }
}
