// Writing a file back as it came: with its line ends, its encoding and its byte-order mark.

import { fromBase64, toBase64 } from "./link";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** How a file from the disk differs from plain UTF-8 with line feeds. */
export interface Form {
  encoding: Encoding;
  hasMark: boolean;
  lineEnd: string;
  /** Its bytes in Base64, if the rest does not give them back. They go with the first edit. */
  original?: string;
}

/** Any code page of single bytes is read as this one. Writing it so gives the same bytes again. */
const WINDOWS_1252 = new TextDecoder("windows-1252").decode(
  Uint8Array.from({ length: 256 }, (_, byte) => byte),
);

function isEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

function encodingOf(bytes: Uint8Array): Encoding {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

/** `text` is what the core has read from `bytes`. Gives nothing for a plain file. */
export function formOf(bytes: Uint8Array, text: string): Form | undefined {
  if (isEqual(bytes, encoded(text))) return undefined;
  const encoding = encodingOf(bytes);
  const raw = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const form = { encoding, hasMark: raw.startsWith("\ufeff"), lineEnd: /\r\n?|\n/.exec(raw)?.[0] ?? "\n" };
  return isEqual(bytes, encoded(text, form)) ? form : { ...form, original: toBase64(bytes) };
}

export function encoded(text: string, form?: Form): Uint8Array<ArrayBuffer> {
  if (form?.original) return fromBase64(form.original);
  const whole = (form?.hasMark ? "\ufeff" : "") + text.replaceAll("\n", form?.lineEnd ?? "\n");
  if (form?.encoding === "utf-16le" || form?.encoding === "utf-16be") {
    const units = new DataView(new ArrayBuffer(2 * whole.length));
    for (let index = 0; index < whole.length; index++) {
      units.setUint16(2 * index, whole.charCodeAt(index), form.encoding === "utf-16le");
    }
    return new Uint8Array(units.buffer);
  }
  const encoder = new TextEncoder();
  if (form?.encoding !== "windows-1252") return encoder.encode(whole);
  // The core reads a mix too, so a new `λ` need not change the bytes around it.
  const bytesOf = (letter: string) => {
    const byte = WINDOWS_1252.indexOf(letter);
    return byte < 0 ? [...encoder.encode(letter)] : [byte];
  };
  return Uint8Array.from([...whole].flatMap(bytesOf));
}
