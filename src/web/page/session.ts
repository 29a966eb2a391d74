// The prompt's session, which outlives its worker.
//
// A page from file:// shares no memory with a worker, so it cannot interrupt one. Stop ends the
// worker instead, and starts another from a snapshot of its memory. That one repeats the stopped
// input for a moment and then interrupts itself, which leaves what Ctrl-C would have left.

import { Core, Stopped, Unavailable, whyUnavailable } from "./core";
import type { Input as Ask, Output, Ran, Request } from "./protocol";

/** For how many milliseconds at most a stopped input is repeated. */
const REPEAT_FOR = 300;

/** The limit under which an input that ran out of memory is repeated. */
const LITTLE_MEMORY_MIB = 48;

type Input = Request<Ask>;

export class Session {
  private core: Core;
  private snapshot?: ArrayBuffer;
  /** The inputs since the snapshot. They are quicker to repeat than the memory is to copy. */
  private unsaved: Input[] = [];
  private isStoppable = false;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly show: (output: Output) => void,
  ) {
    this.core = new Core(module);
  }

  /** The caller waits for one input before it gives the next. */
  async run(input: Input): Promise<Ran | undefined> {
    const started = performance.now();
    try {
      this.isStoppable = true;
      const ran = await this.record(input, this.show).finally(() => {
        this.isStoppable = false;
      });
      if (ran.isOutOfMemory) await this.shrink(input);
      return ran;
    } catch (reason) {
      if (reason instanceof Unavailable) {
        this.show({ kind: "error", text: whyUnavailable(reason) });
        return undefined;
      }
      const patience = Math.min(REPEAT_FOR, (performance.now() - started) / 2);
      await this.restore();
      if (reason instanceof Stopped) return this.repeat({ ...input, patience });
      const text =
        `Error: This went past the stack or the memory that the browser allows (${reason}).\n` +
        "The definitions are as they were before it.";
      this.show({ kind: "error", text });
      return undefined;
    }
  }

  stop(): void {
    if (this.isStoppable) this.core.end(new Stopped());
  }

  async complete(request: Request<"complete">) {
    return (await this.core.ask(request)).reply;
  }

  private async record(input: Input, show: (output: Output) => void): Promise<Ran> {
    const { reply, snapshot } = await this.core.ask(input, show);
    if (reply.isOutOfMemory) return reply;
    this.snapshot = snapshot ?? this.snapshot;
    this.unsaved = snapshot ? [] : [...this.unsaved, input];
    return reply;
  }

  /** A worker's memory never shrinks, and so much of it would make each later Stop slow. A new worker fails sooner. */
  private async shrink(input: Input): Promise<void> {
    this.core.end(new Stopped());
    await this.restore();
    await this.record({ ...input, memoryMib: LITTLE_MEMORY_MIB }, () => {});
  }

  private async restore(): Promise<void> {
    this.core = new Core(this.module, this.snapshot);
    for (const input of this.unsaved) {
      try {
        await this.core.ask(input);
      } catch {
        // A new worker's code is not optimised yet, so it can run out of stack where the old one did not.
        this.unsaved = this.unsaved.filter((other) => other !== input);
        this.show({ kind: "error", text: "Error: An earlier input could not be repeated, and is undone." });
        this.core.end(new Stopped());
        return this.restore();
      }
    }
  }

  /** Repeats a stopped input. Its output has been shown already, so only the last error is shown. */
  private async repeat(input: Input): Promise<Ran | undefined> {
    let last: Output | undefined;
    const ran = await this.record(input, (output) => {
      last = output;
    }).catch(() => this.restore());
    // An interrupted move ends at the last stop, and says so there.
    if (last?.kind === "stop" && input.ask === "walk") {
      this.show(last);
      return ran ?? undefined;
    }
    const isInterrupted = last?.kind === "error" && last.text.includes("Interrupted");
    this.show(last && isInterrupted ? last : { kind: "error", text: "Interrupted" });
    return ran ?? undefined;
  }
}
