// Starts `lambdaplus lsp`, which does everything but the first colouring.

import { type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["lambdaplus", "lambdaplus-k", "lambdaplus-untyped", "lambdaplus-typed"];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("lambdaplus");
  const command = settings.get("path", "lambdaplus");
  const programs = workspace.createFileSystemWatcher("**/*.{lp,lambda,ulc,tlc}");
  context.subscriptions.push(programs);
  client = new LanguageClient(
    "lambdaplus",
    "λ+",
    { command, args: ["lsp", "--stdio"] },
    {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      initializationOptions: settings,
      synchronize: { configurationSection: "lambdaplus", fileEvents: programs },
    },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`Cannot start "${command} lsp". Install lambdaplus, or set lambdaplus.path.`);
  }
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
