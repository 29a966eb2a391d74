// Files in the browser's storage. Every version of this format has to stay readable.
//
// Version 1: all the files under the key `lambdaplus.files`.
// Version 2: each state of a file under a new key, `lambdaplus.file.TAB.NUMBER`.
//
// Tabs cannot lock the storage, and see each other's writes late. So no key is written twice: an edit
// adds a revision, and removes the one that it started from. If two tabs edit one revision, both of
// their new ones stay. A file of version 1 stays where it is until it is edited.

import type { Form } from "./encoding";

const OLD_KEY = "lambdaplus.files";
const PREFIX = "lambdaplus.file.";

export interface Contents {
  /** The same for all the revisions of a file, whatever they call it. */
  id: string;
  name: string;
  text: string;
  /** When it was deleted, in milliseconds since 1970. */
  deleted?: number;
  form?: Form;
}

export interface Revision extends Contents {
  key: string;
  /** The key of the revision before it, which another tab may still see for a moment. */
  replaces?: string;
}

export function randomId(): string {
  return crypto.getRandomValues(new BigUint64Array(1)).join("");
}

/** FNV-1a. It gives each text of a file of version 1 a key of its own. */
function checksum(text: string): number {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return sum >>> 0;
}

function parse(raw: string | null) {
  try {
    return JSON.parse(raw ?? "null");
  } catch {
    return undefined;
  }
}

export class Store {
  /** What is damaged, or was written by a newer page, by its key. It is never changed. */
  unreadable = new Map<string, string>();
  /** The file that version 1 had open. */
  oldCurrent?: string;
  private readonly tab = randomId();
  private written = 0;
  private known = new Map<string, Revision>();

  /** Gives nothing if the browser allows no storage. The order is the same in every tab. */
  read(): Revision[] | undefined {
    try {
      this.unreadable = new Map();
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
      const all = [...this.readOld(), ...keys.sort().flatMap((key) => this.readOne(key) ?? [])];
      this.known = new Map(all.map((revision) => [revision.key, revision]));
      const replaced = new Set(all.map((revision) => revision.replaces));
      return all.filter((revision) => !replaced.has(revision.key));
    } catch {
      return undefined;
    }
  }

  /** Gives nothing, and changes nothing, if the browser will not keep it. */
  write({ id, name, text, deleted, form }: Contents, old?: Revision): Revision | undefined {
    const key = `${PREFIX}${this.tab}.${this.written++}`;
    const stored = { id, name, text, deleted, form, replaces: old?.key };
    const add = () => attempt(() => localStorage.setItem(key, JSON.stringify({ version: 2, ...stored })));
    if (add()) {
      if (old) this.remove(old);
      return { key, ...stored };
    }
    // There may be room for it once, though not twice.
    const putBack = old && this.remove(old);
    if (putBack && add()) return { key, ...stored };
    if (putBack) attempt(putBack);
    return undefined;
  }

  /** Gives the means to put it back, if it was still there. */
  remove({ key, name, text }: Revision): (() => void) | undefined {
    const place = key.startsWith(PREFIX) ? key : OLD_KEY;
    let raw: string | null = null;
    attempt(() => {
      raw = localStorage.getItem(place);
      if (place === key) return localStorage.removeItem(key);
      const stored = parse(raw);
      if (stored.files[name] !== text) return;
      delete stored.files[name];
      localStorage.setItem(OLD_KEY, JSON.stringify(stored));
    });
    return raw === null ? undefined : () => localStorage.setItem(place, String(raw));
  }

  private readOne(key: string): Revision | undefined {
    const raw = this.known.has(key) ? null : localStorage.getItem(key);
    if (raw === null) return this.known.get(key);
    const stored = parse(raw);
    const isWhole = [stored?.id, stored?.name, stored?.text].every((field) => typeof field === "string");
    if (isWhole && stored.version === 2) return { ...stored, key };
    this.unreadable.set(key, raw);
    return undefined;
  }

  private readOld(): Revision[] {
    const raw = localStorage.getItem(OLD_KEY);
    if (raw === null) return [];
    const stored = parse(raw);
    const isOurs = stored?.version === 1 && stored.files && typeof stored.files === "object";
    const entries = isOurs ? Object.entries(stored.files) : [];
    const files = entries.flatMap(([name, text]) =>
      typeof text === "string"
        ? { key: `${OLD_KEY}/${name}/${checksum(text)}`, id: `${OLD_KEY}/${name}`, name, text }
        : [],
    );
    if (!isOurs || files.length < entries.length) this.unreadable.set(OLD_KEY, raw);
    this.oldCurrent = isOurs ? stored.current : undefined;
    return files;
  }
}

/** Says whether the browser allowed it. */
export function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** A small thing to remember, which costs nobody's work if it is lost. */
export class Setting {
  constructor(
    private readonly name: string,
    private readonly storage: "localStorage" | "sessionStorage" = "localStorage",
  ) {}

  get(): string | undefined {
    try {
      return window[this.storage].getItem(`lambdaplus.${this.name}`) ?? undefined;
    } catch {
      return undefined;
    }
  }

  set(value: string): void {
    attempt(() => window[this.storage].setItem(`lambdaplus.${this.name}`, value));
  }
}
