// A program in a link's fragment. Every version of this format has to stay readable.
//
// Version 1: `#v=1&name=NAME&text=TEXT`, where TEXT is UTF-8 in URL-safe Base64.

export interface Program {
  name: string;
  text: string;
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toFragment({ name, text }: Program): string {
  const binary = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
  const base64 = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ v: "1", name, text: base64 })}`;
}

/** Gives nothing for a fragment that is not ours, and an error for one that cannot be read. */
export function fromFragment(fragment: string): Program | Error | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const [version, name, base64] = [fields.get("v"), fields.get("name"), fields.get("text")];
  if (version === null) return undefined;
  if (version !== "1") return new Error("This link was made by a newer version of the page.");
  const damaged = new Error("This link is damaged. Perhaps only a part of it was copied.");
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(fromBase64(base64 ?? "!"));
    return name ? { name, text } : damaged;
  } catch {
    return damaged;
  }
}
