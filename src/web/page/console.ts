// The right half of the page: inputs wait their turn here, and their results go to the log.

import { preferPane } from "./appearance";
import { byId } from "./dom";
import type { EditorPane } from "./editor-pane";
import { Log } from "./log";
import { Prompt } from "./prompt";
import type { Files, Output, Request } from "./protocol";
import { Session } from "./session";

type Job = Pick<Request<"enter" | "load" | "show">, "ask" | "entry" | "file" | "view">;

export class Console {
  private readonly log = new Log(byId("log"));
  private readonly stopButton = byId<HTMLButtonElement>("stop");
  private readonly sign = byId("sign");
  private readonly session: Session;
  private readonly prompt: Prompt;
  private waiting: Job[] = [];
  /** The files that the running job was given. */
  private files: Files = {};
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    module: Promise<WebAssembly.Module>,
    private readonly editorPane: EditorPane,
  ) {
    this.session = new Session(module, (output) => this.show(output));
    this.prompt = new Prompt(byId("prompt"), byId("choices"), {
      enter: (entry) => this.add({ ask: "enter", entry }),
      complete: (entry) =>
        this.inTurn(() => this.session.complete({ ask: "complete", entry, files: editorPane.files })),
      stop: () => this.stop(),
    });
    this.stopButton.onclick = () => this.stop();
  }

  add(job: Job): void {
    if (job.entry) this.prompt.remember(job.entry);
    preferPane("session");
    this.waiting.push(job);
    this.inTurn(() => this.runNext());
  }

  stop(): void {
    const unrun = this.waiting.splice(0).flatMap((job) => job.entry ?? []);
    if (unrun.length > 0) this.prompt.resume(unrun.join("\n"));
    this.session.stop();
  }

  private show(output: Output): void {
    if (output.kind === "file") this.editorPane.receive(output);
    if (output.kind === "edit") this.editorPane.edit(output.name, output.line);
    else if (output.kind === "marks") this.editorPane.mark(output, this.files);
    else this.log.show(output);
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(task);
    this.turn = result.catch(() => {});
    return result;
  }

  private async runNext(): Promise<void> {
    const job = this.waiting.shift();
    if (!job) return;
    const said = job.entry ?? (job.view ? `${job.view} of ${job.file}` : `:load ${job.file}`);
    const echo = this.log.echo(job.view ? "▸" : (this.sign.textContent ?? ""), said);
    this.stopButton.disabled = false;
    this.files = this.editorPane.files;
    const ran = await this.session.run({ ...job, files: this.files, columns: this.log.columns });
    this.stopButton.disabled = true;
    if (ran) this.sign.textContent = ran.prompt;
    if (!ran?.isUnfinished) return;
    echo.remove();
    const next = this.waiting[0];
    if (next?.entry) next.entry = `${said}\n${next.entry}`;
    else this.prompt.resume(said);
  }
}
