// Starts `poly65 dap` for a debug session, and fills in what a launch leaves out. So F5 needs no launch.json.

import path from "node:path";
import * as vscode from "vscode";
import { AS_NODE, type MainFinder, sourceOf } from "./poly65.js";

export const DEBUG_TYPE = "poly65";

/** A launch without a program is for the one that the active file is part of. */
async function completed(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
  mainOf: MainFinder,
): Promise<vscode.DebugConfiguration | undefined> {
  const defaults = { type: DEBUG_TYPE, request: "launch", screen: true };
  if (given.program !== undefined) return { ...defaults, cwd: folder?.uri.fsPath, ...given };
  // The panel with the picture may have the focus, and then no text editor is active.
  const file = (vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0])?.document.uri;
  if (file?.scheme !== "file") {
    void vscode.window.showErrorMessage("Open a saved source to debug, or name a program in launch.json.");
    return undefined;
  }
  const main = (await mainOf(file)) ?? file;
  const name = given.name || path.basename(main.fsPath);
  return { ...defaults, ...sourceOf(main), program: main.fsPath, ...given, name };
}

export function registerDebugging(poly65: string, mainOf: MainFinder): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (folder, given) => completed(folder, given, mainOf),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: ({ workspaceFolder }) =>
        new vscode.DebugAdapterExecutable(process.execPath, [poly65, "dap"], {
          env: AS_NODE,
          cwd: workspaceFolder?.uri.fsPath,
        }),
    }),
  ];
}
