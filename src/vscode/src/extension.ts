// Starts `lambdaplus lsp`, which does everything but the first colouring.

import { commands, DiagnosticSeverity, type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { registerDebugger } from "./debug";
import { commandPath, isInstalled } from "./program";
import { runFile } from "./run";

const LANGUAGES = ["lambdaplus", "lambdaplus-k", "lambdaplus-untyped", "lambdaplus-typed"];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("lambdaplus");
  const command = commandPath();
  const programs = workspace.createFileSystemWatcher("**/*.{lp,lambda,ulc,tlc}");
  context.subscriptions.push(
    programs,
    commands.registerCommand("lambdaplus.run", runFile),
    ...registerDebugger(),
  );
  client = new LanguageClient(
    "lambdaplus",
    "λ+",
    { command, args: ["lsp", "--stdio"] },
    {
      // The old side of a diff has another scheme, and no folder to load from.
      documentSelector: LANGUAGES.flatMap((language) =>
        ["file", "untitled"].map((scheme) => ({ language, scheme })),
      ),
      middleware: {
        // VS Code shows a hint as three faint dots, and lists it nowhere.
        handleDiagnostics(uri, diagnostics, next) {
          for (const found of diagnostics)
            found.severity = Math.min(found.severity, DiagnosticSeverity.Warning);
          next(uri, diagnostics);
        },
      },
      initializationOptions: settings,
      synchronize: { configurationSection: "lambdaplus", fileEvents: programs },
    },
  );
  if (await isInstalled()) await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
