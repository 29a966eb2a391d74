// What a file's name says.

/** The last extension, in lower case and without its dot. */
export function extensionOf(name: string): string {
  return /\.([^.]*)$/.exec(name)?.[1]?.toLowerCase() ?? "";
}

/** `output` is what `--out` writes for another program to read. */
export function sortOf(name: string): "program" | "derivation" | "output" {
  const extension = extensionOf(name);
  if (extension === "txt") return "derivation";
  return ["tex", "latex", "html", "json", "dot", "svg"].includes(extension) ? "output" : "program";
}

/** A name from outside as one that `#load` finds and a download can have. */
export function usableName(name: string): string {
  return (
    name
      .replace(/[\\/\p{Cc}]/gu, "-")
      .replace(/^[.\s]+|\s+$/g, "")
      .slice(-100) || "file.lp"
  );
}

/** The names of the files that `name` loads, directly or through others. */
export function loadedBy(name: string, files: Record<string, string>): string[] {
  const found = new Set([name]);
  for (const loading of found) {
    for (const [, path = ""] of (files[loading] ?? "").matchAll(/^[ \t]*[#:]l(?:o|oa|oad)?[ \t]+(.*)/gm)) {
      const bare = path.replace(/(;;|\s\/\/).*/, "").replace(/^["'\s]+|["'\s]+$/g, "");
      found.add(bare.split("/").at(-1) ?? bare);
    }
  }
  return [...found].slice(1);
}

const CALCULUS_LINE = /^\/\/ language: *(plus|k|untyped|typed) *$\n?/m;

/** The language of a derivation, which a comment in it names. */
export function calculusOf(derivation: string): string {
  return CALCULUS_LINE.exec(derivation)?.[1] ?? "plus";
}

export function withCalculus(derivation: string, calculus: string): string {
  return (calculus === "plus" ? "" : `// language: ${calculus}\n`) + derivation.replace(CALCULUS_LINE, "");
}
