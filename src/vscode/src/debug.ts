// F5: debugging a file with `lambdaplus dap`. It needs no launch.json.

import { DebugAdapterExecutable, type DebugConfiguration, type Disposable, debug, window } from "vscode";
import { commandPath, flagsFor, isInstalled, savedProgram } from "./program";

const TYPE = "lambdaplus";

/** Without a launch.json, VS Code gives an empty configuration. */
async function complete(configuration: DebugConfiguration): Promise<DebugConfiguration | undefined> {
  if (!(await isInstalled())) return undefined;
  if (configuration.program) return configuration;
  const shown = window.activeTextEditor?.document;
  if (!shown?.languageId.startsWith(TYPE)) {
    window.showErrorMessage("Open the λ+ program that you want to debug.");
    return undefined;
  }
  const program = await savedProgram(shown.uri);
  if (!program) return undefined;
  const { file, languageId } = program;
  return {
    ...configuration,
    type: TYPE,
    request: "launch",
    name: "Debug λ+ file",
    program: file.fsPath,
    languageId,
  };
}

export function registerDebugger(): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_, configuration) => complete(configuration),
    }),
    debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: ({ configuration, workspaceFolder }) =>
        new DebugAdapterExecutable(commandPath(), ["dap", "--stdio", ...flagsFor(configuration.languageId)], {
          cwd: workspaceFolder?.uri.fsPath,
        }),
    }),
  ];
}
