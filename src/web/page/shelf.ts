// The user's files, in the browser's storage. Every version of this format has to stay readable.
//
// Version 1: under the key `lambdaplus.files`, `{"version": 1, "current": NAME, "files": {NAME: TEXT}}`.

import type { Program } from "./link";
import type { Files } from "./protocol";

const KEY = "lambdaplus.files";

interface Stored {
  version: 1;
  current?: string;
  files: Files;
}

export class Shelf {
  /** What holds where there is no storage, or where a newer page has written to it. */
  private own: Stored = { version: 1, files: {} };
  private isStored = true;

  constructor(readonly examples: Files) {}

  /** It reads afresh each time, since another tab may have changed another file. */
  private read(): Stored {
    try {
      const stored = JSON.parse(localStorage.getItem(KEY) ?? "null") ?? this.own;
      this.isStored &&=
        stored.version === 1 && Object.values(stored.files).every((text) => typeof text === "string");
      if (this.isStored) this.own = stored;
    } catch {
      this.isStored = false;
    }
    return this.own;
  }

  get files(): Files {
    return this.read().files;
  }

  /** What `#load` can find. */
  get all(): Files {
    return { ...this.examples, ...this.files };
  }

  get current(): Program | undefined {
    const name = this.read().current;
    return name === undefined ? undefined : { name, text: this.all[name] ?? "" };
  }

  /** Makes `program` the current file, and says whether that will outlast the page. */
  keep({ name, text }: Program): boolean {
    const { [name]: _, ...others } = this.files;
    const isOwn = text !== (this.examples[name] ?? "");
    this.own = { version: 1, current: name, files: isOwn ? { ...others, [name]: text } : others };
    try {
      if (this.isStored) localStorage.setItem(KEY, JSON.stringify(this.own));
    } catch {
      this.isStored = false;
    }
    return this.isStored;
  }

  /** `program` under a name at which it replaces nothing else. */
  apart({ name, text }: Program): Program {
    const all = this.all;
    let free = name;
    for (let number = 2; (all[free] ?? text) !== text; number++) {
      free = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    return { name: free, text };
  }
}
