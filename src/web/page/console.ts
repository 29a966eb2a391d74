// The right half of the page: inputs wait their turn here, and their results go to the log or the debugger.

import { preferPane } from "./appearance";
import { DebuggerPanel } from "./debugger/panel";
import { button, byId } from "./dom";
import type { EditorPane } from "./editor-pane";
import { Log } from "./log";
import { showStatus } from "./notices";
import { Prompt } from "./prompt";
import type { Files, Input, Marks, Output, Request } from "./protocol";
import { Session } from "./session";

type Job = Pick<Request<Input>, "ask" | "entry" | "file" | "view" | "example" | "line" | "move" | "step">;

/** So many failed checks get buttons of their own. */
const MAX_OFFERS = 8;

export class Console {
  private readonly log = new Log(byId("log"), (entry) => this.add({ ask: "answer", entry }));
  private readonly stopButton = byId<HTMLButtonElement>("stop");
  private readonly offers = byId("offers");
  private readonly sign = byId("sign");
  private readonly session: Session;
  private readonly prompt: Prompt;
  private readonly debuggerPanel: DebuggerPanel;
  private waiting: Job[] = [];
  private running?: Job;
  /** The files that the running job was given, and its verdicts on their checks. */
  private files: Files = {};
  private verdicts: Marks[] = [];
  /** The prompt's sign outside the debugger. */
  private usualSign = this.sign.textContent ?? "";
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    module: Promise<WebAssembly.Module>,
    private readonly editorPane: EditorPane,
  ) {
    this.session = new Session(module, (output) => this.show(output));
    this.prompt = new Prompt(byId("prompt"), byId("choices"), {
      enter: (entry) => this.enter(entry),
      complete: (entry) =>
        this.inTurn(() => this.session.complete({ ask: "complete", entry, files: editorPane.files })),
      stop: () => this.stop(),
    });
    this.debuggerPanel = new DebuggerPanel({
      move: (move, step) => this.add({ ask: "walk", move, step }),
      mark: (stop) => editorPane.markStop(stop),
      onToggle: () => this.showSign(),
    });
    this.stopButton.onclick = () => this.stop();
  }

  add(job: Job): void {
    const isTyped = job.ask === "enter" || job.move === "evaluate";
    if (isTyped && job.entry) this.prompt.remember(job.entry);
    // Of the places that a slider is dragged across, only the last matters.
    if (job.move === "to" && this.waiting.at(-1)?.move === "to") this.waiting.pop();
    preferPane("session");
    this.waiting.push(job);
    this.inTurn(() => this.runNext());
  }

  stop(): void {
    const unrun = this.waiting.splice(0).filter((job) => job.ask === "enter" && !job.example);
    if (unrun.length > 0) this.prompt.resume(unrun.map((job) => job.entry).join("\n"));
    else if (!this.running) this.prompt.dropUnfinished();
    this.session.stop();
  }

  /** The walk was through the old text. */
  onEdit(): void {
    this.offers.replaceChildren();
    if (this.running?.ask === "debug" || this.running?.ask === "walk") this.stop();
    if (!this.debuggerPanel.isOpen) return;
    this.debuggerPanel.close();
    showStatus("The program has changed, so the debugger has closed.");
  }

  /** While the debugger is open, an expression is evaluated at its stop. */
  private enter(entry: string): void {
    const isAtStop = this.debuggerPanel.isOpen && !/^\s*[:#]/.test(entry);
    this.add(isAtStop ? { ask: "walk", move: "evaluate", entry } : { ask: "enter", entry });
  }

  private showSign(): void {
    const { isOpen } = this.debuggerPanel;
    this.sign.textContent = isOpen ? "here>" : this.usualSign;
    byId<HTMLTextAreaElement>("prompt").placeholder = isOpen ? "evaluate at this step" : "1 + 1";
  }

  private show(output: Output): void {
    if (output.kind === "file") this.editorPane.receive(output);
    if (output.kind === "edit") {
      this.editorPane.edit(output.name, output.line);
    } else if (output.kind === "marks") {
      this.editorPane.mark(output, this.files);
      this.verdicts.push(output);
    } else if (output.kind === "stop") {
      // A move may be answered after the debugger has been closed.
      if (this.debuggerPanel.isOpen || this.running?.ask !== "walk") this.debuggerPanel.show(output);
    } else {
      this.debuggerPanel.close();
      this.log.show(output);
    }
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(task);
    this.turn = result.catch(() => {});
    return result;
  }

  private echo(job: Job): HTMLElement | undefined {
    if (job.ask === "walk" || job.ask === "answer") return undefined;
    if (job.example) return this.log.echo("example>", job.entry ?? "");
    if (job.ask === "enter") return this.log.echo(this.usualSign, job.entry ?? "");
    if (job.ask === "load") return this.log.echo(this.usualSign, `:load ${job.file}`);
    if (job.ask === "show") return this.log.echo("▸", `${job.view} of ${job.file}`);
    return this.log.echo("▸", `${job.ask} ${job.file}${job.line ? `:${job.line}` : ""}`);
  }

  private async runNext(): Promise<void> {
    const job = this.waiting.shift();
    if (!job) return;
    if (job.ask !== "walk") this.debuggerPanel.close();
    const echo = this.echo(job);
    this.running = job;
    this.stopButton.disabled = false;
    this.files = this.editorPane.files;
    this.verdicts = [];
    const ran = await this.session.run({
      ...job,
      files: job.ask === "walk" ? {} : this.files,
      columns: this.log.columns,
      pixels: this.debuggerPanel.pixels,
      breakpoints: this.editorPane.breakpoints,
    });
    this.running = undefined;
    this.stopButton.disabled = true;
    if (!ran) return;
    this.usualSign = ran.prompt;
    this.showSign();
    this.offerDebugging(job, ran.hasFailed);
    if (!ran.isUnfinished) return;
    echo?.remove();
    const next = this.waiting[0];
    if (next?.ask === "enter") next.entry = `${job.entry}\n${next.entry}`;
    else this.prompt.resumeUnfinished(job.entry ?? "");
  }

  private offerDebugging(job: Job, hasFailed: boolean): void {
    if (hasFailed || this.verdicts.length > 0 || job.ask === "load") this.offers.replaceChildren();
    if (hasFailed)
      this.offers.append(button("Debug this error", () => this.add({ ask: "enter", entry: ":debug" })));
    for (const { name: file, marks } of this.verdicts) {
      const failed = marks.filter((mark) => mark.standing === "wrong" && mark.canDebug);
      for (const { line } of failed.slice(0, MAX_OFFERS)) {
        this.offers.append(
          button(`Debug line ${line}`, () => this.add({ ask: "debug", file, line })),
          button(`Why is line ${line} wrong?`, () => this.add({ ask: "why", file, line })),
        );
      }
    }
  }
}
