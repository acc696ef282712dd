// The `poly65` that is one executable. Under the name of an original tool, it is that tool.

import { baseName } from "../base/paths.js";
import { type CommandModule, DROP_INS } from "./command-list.js";
import { main } from "./main.js";

/** The imports are spelt out, since a bundler cannot follow a computed import. */
const COMMANDS: Readonly<Record<string, () => Promise<CommandModule>>> = {
  atasm: () => import("./drop-ins/atasm.js"),
  build: () => import("./commands/build.js"),
  convert: () => import("./commands/convert.js"),
  dap: () => import("./commands/dap.js"),
  debug: () => import("./commands/debug.js"),
  detokenize: () => import("./commands/detokenize.js"),
  disasm: () => import("./commands/disasm.js"),
  disk: () => import("./commands/disk.js"),
  file65: () => import("./drop-ins/file65.js"),
  ldo65: () => import("./drop-ins/ldo65.js"),
  lsp: () => import("./commands/lsp.js"),
  mac65: () => import("./drop-ins/mac65.js"),
  mads: () => import("./drop-ins/mads.js"),
  playground: () => import("./commands/playground.js"),
  reloc65: () => import("./drop-ins/reloc65.js"),
  run: () => import("./commands/run.js"),
  shims: () => import("./commands/shims.js"),
  test: () => import("./commands/test.js"),
  tokenize: () => import("./commands/tokenize.js"),
  xa: () => import("./drop-ins/xa.js"),
  xasm: () => import("./drop-ins/xasm.js"),
};

const calledAs = baseName(process.argv0).replace(/\.exe$/i, "");
const args = process.argv.slice(2);

main(Object.hasOwn(DROP_INS, calledAs) ? [calledAs, ...args] : args, (name) => COMMANDS[name]!()).then((status) => {
  process.exitCode = status;
});
