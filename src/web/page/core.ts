// The page's end of a worker.

import { fromBase64 } from "./link";
import type { FromWorker, Output, Replies, Request, ToWorker } from "./protocol";

declare const WORKER_SOURCE: string;
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export async function compileCore(base64: string): Promise<WebAssembly.Module> {
  const unzipped = new Blob([fromBase64(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unzipped).arrayBuffer());
}

/** The reason for a request that was ended from outside. */
export class Stopped extends Error {}

export interface Answered<Ask extends keyof Replies> {
  reply: Replies[Ask];
  snapshot?: ArrayBuffer;
}

/** It takes one request at a time, and none after one has failed. */
export class Core {
  private readonly worker = new Worker(workerUrl);
  private readonly started: Promise<void>;
  private fail: (reason: Error) => void = () => {};

  constructor(module: Promise<WebAssembly.Module>, snapshot?: ArrayBuffer) {
    this.started = module.then((module) => this.send({ module, snapshot }));
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  /** With `show`, the request is an input of the session, and may be answered with a snapshot. */
  ask<Ask extends keyof Replies>(
    request: Request<Ask>,
    show?: (output: Output) => void,
  ): Promise<Answered<Ask>> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      this.worker.onerror = (event) => this.end(new Error(event.message));
      this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("output" in data) show?.(data.output);
        else if ("crash" in data) this.end(new Error(data.crash));
        else resolve(data as Answered<Ask>);
      };
      this.started.then(() => this.send({ request, wantsSnapshot: show !== undefined }), reject);
    });
  }

  end(reason: Error): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.fail(reason);
  }
}

/** Answers the editor's questions, in a worker of its own so that no run keeps it waiting. */
export class Adviser {
  private core: Core;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly module: Promise<WebAssembly.Module>) {
    this.core = new Core(module);
  }

  /** Gives nothing if the text is too much for the browser. */
  ask<Ask extends keyof Replies>(request: Request<Ask>): Promise<Replies[Ask] | undefined> {
    const answer = this.queue.then(async () => {
      try {
        return (await this.core.ask(request)).reply;
      } catch {
        this.core = new Core(this.module);
        return undefined;
      }
    });
    this.queue = answer;
    return answer;
  }
}
