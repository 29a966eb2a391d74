// What a file's name says.

/** The last extension, in lower case and without its dot. */
export function extensionOf(name: string): string {
  return /\.([^.]*)$/.exec(name)?.[1]?.toLowerCase() ?? "";
}

/** `output` is what `--out` writes for another program to read. */
export function sortOf(name: string): "program" | "derivation" | "output" {
  const extension = extensionOf(name);
  if (extension === "txt") return "derivation";
  return ["tex", "latex", "html", "json", "dot"].includes(extension) ? "output" : "program";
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
