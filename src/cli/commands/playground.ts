// poly65 playground: serves the pages of the playground, to this machine only.

import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { CommandError, EXIT, errorCode, reasonOf } from "../system/command-error.js";
import { createSiteServer, readSite } from "../system/site.js";
import { print } from "../system/streams.js";
import { IS_STANDALONE } from "../version.js";
import { defineCommand, numberUpTo, runCommand } from "./shared/arguments.js";

const LOOPBACK = "127.0.0.1";
/** A browser keeps the user's program by address, so the port should be the same each time. */
const USUAL_PORT = 6502;
const ANY_PORT = 0;
const LAST_PORT = 65535;

function siteFolder(): string {
  if (!IS_STANDALONE) return `${__dirname}/playground`;
  // An executable of machine code keeps the project's folders, around src/cli/standalone.ts; one of bytecode has none.
  const script = process.argv[1]!;
  return path.join(script, script.endsWith(".ts") ? "../../../dist/playground" : "../playground");
}

/** Tells whether the port was free. */
function listen(server: Server, port: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    server.once("error", (error) => {
      if (errorCode(error) === "EADDRINUSE") resolve(false);
      else reject(new CommandError(`cannot listen on port ${port}: ${reasonOf(error)}`));
    });
    server.listen(port, LOOPBACK, () => resolve(true));
  });
}

/** The server keeps the process alive after this has returned. */
async function serve(port: number | undefined): Promise<number> {
  const server = createSiteServer(readSite(siteFolder()));
  const isListening =
    (await listen(server, port ?? USUAL_PORT)) || (port === undefined && (await listen(server, ANY_PORT)));
  if (!isListening) throw new CommandError(`port ${port} is in use; choose another, or leave out --port`);
  const bound = server.address() as AddressInfo;
  print(`The playground is at http://${bound.address}:${bound.port}/  (Ctrl+C ends it)`);
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand("playground", "poly65 playground", "poly65 playground --port 8080").option(
    "--port <number>",
    `${USUAL_PORT} if that is free, unless given; 0 takes any free port`,
    numberUpTo(LAST_PORT),
  );
  return runCommand(command, args, () => serve(command.opts<{ port?: number }>().port));
}
