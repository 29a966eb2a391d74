// What running and debugging a file both need.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { type Uri, window, workspace } from "vscode";

export interface SavedProgram {
  file: Uri;
  languageId: string;
}

/** Gives nothing if the user declines to name a new file. */
export async function savedProgram(shown: Uri): Promise<SavedProgram | undefined> {
  const { languageId } = await workspace.openTextDocument(shown);
  // What it loads has to be on the disk too.
  for (const other of workspace.textDocuments) {
    if (other.isDirty && !other.isUntitled && other.languageId === languageId) await other.save();
  }
  const file = shown.scheme === "untitled" ? await workspace.saveAs(shown) : shown;
  return file && { file, languageId };
}

export function commandPath(): string {
  return workspace.getConfiguration("lambdaplus").get("path", "lambdaplus");
}

/** Tells the user if the command cannot be started. VS Code itself would say little or nothing. */
export async function isInstalled(): Promise<boolean> {
  try {
    await promisify(execFile)(commandPath(), ["--version"]);
    return true;
  } catch {
    window.showErrorMessage(`Cannot start "${commandPath()}". Install lambdaplus, or set lambdaplus.path.`);
    return false;
  }
}

/** The user's settings as flags. Without a language, the file's extension decides. */
export function flagsFor(languageId?: string): string[] {
  const settings = workspace.getConfiguration("lambdaplus");
  return [
    ...(languageId ? [`--lang=${languageId.split("-")[1] ?? "plus"}`] : []),
    `--typing=${settings.get("typing")}`,
    ...["typed", "strict"].filter((name) => settings.get(name)).map((name) => `--${name}`),
  ];
}
