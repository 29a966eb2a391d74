// The command that runs a file in a terminal.

import { dirname } from "node:path";
import { ProcessExecution, Task, TaskScope, tasks, type Uri, window } from "vscode";
import { commandPath, flagsFor, savedProgram } from "./program";

/** The button above an editor gives its file. From the palette, it is the one with the focus. */
export async function runFile(clicked?: Uri): Promise<void> {
  const shown = clicked ?? window.activeTextEditor?.document.uri;
  if (!shown) return;
  const program = await savedProgram(shown);
  if (!program) return;
  const path = program.file.fsPath;
  // No shell stands between, so no name needs quoting.
  const execution = new ProcessExecution(commandPath(), [...flagsFor(program.languageId), path], {
    cwd: dirname(path),
  });
  const task = new Task({ type: "process" }, TaskScope.Workspace, "Run File", "λ+", execution);
  task.presentationOptions = { clear: true, echo: false };
  await tasks.executeTask(task);
}
