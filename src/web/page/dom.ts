// Making elements. Text only ever becomes text nodes, never markup.

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const made = element("button", "", text);
  made.onclick = onClick;
  if (label) Object.assign(made, { ariaLabel: label, title: label });
  return made;
}

/** A drawing of the core's, which has escaped all of the text in it. */
export function drawing(svg: string): Element {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

export function byId<Sort extends HTMLElement = HTMLElement>(id: string): Sort {
  return document.getElementById(id) as Sort;
}

const STYLES: Record<string, string> = {
  1: "bold",
  2: "faint",
  4: "underline",
  31: "red",
  32: "green",
  33: "yellow",
  34: "blue",
  35: "magenta",
  36: "cyan",
};

/** Text in a terminal's colour codes, as spans with classes. */
export function painted(text: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const [first = "", ...pieces] = text.split("\x1b[");
  fragment.append(first);
  for (const piece of pieces) {
    const end = piece.indexOf("m");
    const [codes, rest] = [piece.slice(0, end), piece.slice(end + 1)];
    // The frame of an excerpt is in one of the 256 colours.
    const styles = codes.startsWith("38;")
      ? "faint"
      : codes
          .split(";")
          .flatMap((code) => STYLES[code] ?? [])
          .join(" ");
    if (rest) fragment.append(styles ? element("span", styles, rest) : rest);
  }
  return fragment;
}

/** Whether the page is in a sandboxed frame, where a download may be dropped without a sign. */
export function isSandboxed(): boolean {
  return window !== top && origin === "null";
}

export function download(name: string, contents: string | Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Says whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
