// poly65 lsp: runs the language server on the standard streams.

import { createConnection } from "vscode-languageserver/node";
import { serve } from "../../tools/language-server/server.js";
import { VERSION } from "../version.js";
import { DISK, projectAt } from "./lsp/surroundings.js";
import { defineCommand, runCommand } from "./shared/arguments.js";

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand("lsp", "poly65 lsp --stdio")
    .requiredOption("--stdio", "talk to the editor on standard input and output")
    .option("--clientProcessId <id>", "end when this process does");
  return runCommand(command, args, () => {
    serve((options) => createConnection(process.stdin, process.stdout, options), {
      disk: DISK,
      findProject: projectAt,
      version: VERSION,
    });
    // The connection ends the process, with the status that the protocol asks for.
    return new Promise<number>(() => undefined);
  });
}
