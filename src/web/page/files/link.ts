// A program in a link's fragment. Every version of this format has to stay readable.
//
// Version 1: `#v=1&name=NAME&text=TEXT`, where TEXT is UTF-8 in URL-safe Base64.
// Version 2: `#v=2&data=DATA`, where DATA is the name, a line feed and the text, as gzip in the same
// Base64. A gzip stream ends with a checksum and a length, so a link that has lost its end is known.

/** Chromium opens no link of more than 2 MiB. */
const MAX_LINK = 2_000_000;
const MAX_UNPACKED = 2 * 2 ** 20;
/** Unpacking can make a piece a thousand times larger, so the pieces are small. */
const PIECE = 4096;
const TOO_LARGE = "This link holds more than the limit of 2 MiB.";
const DAMAGED = "This link is damaged or was cut short. Ask for it again.";

export interface Program {
  name: string;
  text: string;
}

export interface Shared extends Program {
  /** A link of version 1 has nothing to tell that by. */
  isKnownWhole: boolean;
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing if the program is too large for a link. */
export async function toFragment({ name, text }: Program): Promise<string | undefined> {
  const plain = new Blob([name, "\n", text]);
  if (plain.size > MAX_UNPACKED) return undefined;
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const fragment = `#v=2&data=${toBase64(new Uint8Array(packed))}`;
  return fragment.length > MAX_LINK ? undefined : fragment;
}

/** Gives nothing for a fragment that is not ours, and an error for one that cannot be read. */
export async function fromFragment(fragment: string): Promise<Shared | Error | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const version = fields.get("v");
  if (version === null) return undefined;
  if (Number(version) > 2) return new Error("This link was made by a newer version of the page.");
  if (fragment.length > MAX_LINK) return new Error(TOO_LARGE);
  // A chat program may take the punctuation after a link for a part of it.
  const bytes = (field: string) => fromBase64(fields.get(field)?.replace(/[.,;:!?)\]>"']{1,9}$/, "") ?? "!");
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    if (version === "1") {
      const name = fields.get("name");
      return name ? { name, text: decoder.decode(bytes("text")), isKnownWhole: false } : new Error(DAMAGED);
    }
    const unpacked = await unpack(bytes("data"));
    if (!unpacked) return new Error(TOO_LARGE);
    const [name = "", ...lines] = decoder.decode(unpacked).split("\n");
    return name ? { name, text: lines.join("\n"), isKnownWhole: true } : new Error(DAMAGED);
  } catch {
    return new Error(DAMAGED);
  }
}

/** Gives nothing as soon as the limit is passed. */
async function unpack(packed: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer | undefined> {
  let start = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(stream) {
      if (start >= packed.length) return stream.close();
      stream.enqueue(packed.slice(start, start + PIECE));
      start += PIECE;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
  const parts = [];
  for (let size = 0; size <= MAX_UNPACKED; ) {
    const { value } = await reader.read();
    if (!value) return new Blob(parts).arrayBuffer();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}
