// One instance of the core, off the page's thread.

import { answer, decode, initSync } from "bound-core";
import type { FromWorker, Request, ToWorker } from "./protocol";

const PAGE_BYTES = 65536;
/** Memory up to this size is copied after every input. */
const CHEAP_BYTES = 32 * 2 ** 20;
/** About how many bytes are copied in a millisecond. */
const COPY_RATE = 500_000;

let memory: WebAssembly.Memory;
/** The milliseconds that it would take to repeat the inputs since the last snapshot. */
let unsaved = 0;

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function start(module: WebAssembly.Module, snapshot?: ArrayBuffer): void {
  memory = initSync({ module }).memory;
  if (!snapshot) return;
  memory.grow((snapshot.byteLength - memory.buffer.byteLength) / PAGE_BYTES);
  new Uint8Array(memory.buffer).set(new Uint8Array(snapshot));
}

function serve(request: Request, wantsSnapshot: boolean): void {
  const started = performance.now();
  // The core reads no JSON with half of a surrogate pair in it.
  const whole = (_: string, value: unknown) =>
    typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value;
  const reply = request.bytes ? decode(request.bytes) : JSON.parse(answer(JSON.stringify(request, whole)));
  unsaved += performance.now() - started;
  const bytes = memory.buffer.byteLength;
  const snapshot =
    wantsSnapshot && !reply?.isOutOfMemory && (bytes <= CHEAP_BYTES || unsaved > bytes / COPY_RATE)
      ? memory.buffer.slice(0)
      : undefined;
  if (snapshot) unsaved = 0;
  send({ reply, snapshot }, snapshot ? [snapshot] : []);
}

Object.assign(globalThis, { emit: (output: string) => send({ output: JSON.parse(output) }) });

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("request" in data) return serve(data.request, data.wantsSnapshot);
    start(data.module, data.snapshot);
    send("ready");
  } catch (error) {
    send({ crash: String(error) });
  }
};
