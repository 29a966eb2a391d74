// The command that runs a file in a terminal.

import { dirname } from "node:path";
import { ProcessExecution, Task, TaskScope, tasks, type Uri, window, workspace } from "vscode";

/** The button above an editor gives its file. From the palette, it is the one with the focus. */
export async function runFile(clicked?: Uri): Promise<void> {
  const shown = clicked ?? window.activeTextEditor?.document.uri;
  if (!shown) return;
  const { languageId } = await workspace.openTextDocument(shown);
  // What it loads has to be on the disk too.
  for (const other of workspace.textDocuments) {
    if (other.isDirty && !other.isUntitled && other.languageId === languageId) await other.save();
  }
  const file = shown.scheme === "untitled" ? await workspace.saveAs(shown) : shown;
  if (!file) return;
  const settings = workspace.getConfiguration("lambdaplus");
  const words = [
    `--lang=${languageId.split("-")[1] ?? "plus"}`,
    `--typing=${settings.get("typing")}`,
    ...["typed", "strict"].filter((name) => settings.get(name)).map((name) => `--${name}`),
    file.fsPath,
  ];
  // No shell stands between, so no name needs quoting.
  const execution = new ProcessExecution(settings.get("path", "lambdaplus"), words, {
    cwd: dirname(file.fsPath),
  });
  const task = new Task({ type: "process" }, TaskScope.Workspace, "Run File", "λ+", execution);
  task.presentationOptions = { clear: true, echo: false };
  await tasks.executeTask(task);
}
