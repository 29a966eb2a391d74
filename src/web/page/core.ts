// The page's end of a worker.

import { fromBase64 } from "./files/link";
import type { FromWorker, Output, Replies, Request, ToWorker } from "./protocol";

declare const WORKER_SOURCE: string;
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export async function compileCore(base64: string): Promise<WebAssembly.Module> {
  const unzipped = new Blob([fromBase64(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unzipped).arrayBuffer());
}

/** The reason for a request that was ended from outside. */
export class Stopped extends Error {}

/** The reason for every request, where no worker starts. */
export class Unavailable extends Error {}

export function whyUnavailable(reason: Error): string {
  return (
    `Programs cannot run here: ${reason.message}. Save still works. ` +
    "Download the page and open it from your disk, in a browser from 2024 or later."
  );
}

export interface Answered<Ask extends keyof Replies> {
  reply: Replies[Ask];
  snapshot?: ArrayBuffer;
}

/** A worker with one instance of the core. It takes one request at a time, and none after one has failed. */
export class Core {
  readonly started: Promise<Worker>;
  private worker?: Worker;
  private fail: (reason: Error) => void = () => {};

  constructor(module: Promise<WebAssembly.Module>, snapshot?: ArrayBuffer) {
    this.started = new Promise((resolve, reject) => {
      const refuse = (why: string) => reject(new Unavailable(why));
      const noWorker = () => refuse("the site forbids the page's workers, which come from blob: addresses");
      try {
        const worker = new Worker(workerUrl);
        this.worker = worker;
        worker.onerror = noWorker;
        worker.onmessage = ({ data }) => (data === "ready" ? resolve(worker) : refuse(data.crash));
        module.then(
          (module) => worker.postMessage({ module, snapshot } satisfies ToWorker),
          (error) => refuse(`the browser or the site refuses WebAssembly (${error})`),
        );
      } catch {
        noWorker();
      }
    });
    // The next request reports this failure.
    this.started.catch(() => {});
  }

  /** With `show`, the request is an input of the session, and may be answered with a snapshot. */
  ask<Ask extends keyof Replies>(
    request: Request<Ask>,
    show?: (output: Output) => void,
  ): Promise<Answered<Ask>> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      this.started.then((worker) => {
        worker.onerror = (event) => this.end(new Error(event.message));
        worker.onmessage = ({ data }: MessageEvent<Exclude<FromWorker, "ready">>) => {
          if ("output" in data) show?.(data.output);
          else if ("crash" in data) this.end(new Error(data.crash));
          else resolve(data as Answered<Ask>);
        };
        worker.postMessage({ request, wantsSnapshot: show !== undefined } satisfies ToWorker);
      }, reject);
    });
  }

  end(reason: Error): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.fail(reason);
  }
}

/** Answers the editor's questions, in a worker of its own so that no run keeps it waiting. */
export class LanguageService {
  private core: Core;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly module: Promise<WebAssembly.Module>) {
    this.core = new Core(module);
  }

  get started(): Promise<unknown> {
    return this.core.started;
  }

  /** Gives nothing if the text is too much for the browser. */
  ask<Ask extends keyof Replies>(request: Request<Ask>): Promise<Replies[Ask] | undefined> {
    const answer = this.queue.then(async () => {
      try {
        return (await this.core.ask(request)).reply;
      } catch (reason) {
        if (!(reason instanceof Unavailable)) this.core = new Core(this.module);
        return undefined;
      }
    });
    this.queue = answer;
    return answer;
  }
}
