// Every command, by name. Each is the file of that name in commands/ or drop-ins/, and is loaded only when it is chosen.

export type ExitStatus = number | Promise<number>;

export interface CommandModule {
  /** Takes the arguments after the command's name, and gives the exit status. */
  run(args: string[]): ExitStatus;
}

export const OWN_COMMANDS: Readonly<Record<string, string>> = {
  build: "assemble a source in any dialect",
  run: "run a source or a binary in the simulator, and trace or profile it",
  test: "run the routines named test_*, and check their expectations",
  debug: "step through a program, forwards and backwards",
  disasm: "turn a binary into source that assembles to the same bytes",
  convert: "move a program to another dialect, and check that the bytes stay the same",
  tokenize: "turn MAC/65 source into the file that its SAVE writes",
  detokenize: "turn a tokenized MAC/65 file into text",
  disk: "list, extract and add the files of an Atari or C64 disk image",
  lsp: "serve an editor, as a language server",
  dap: "serve an editor, as a debug adapter",
  playground: "serve an editor, assembler and debugger for the browser",
  shims: "write launchers named like the original tools",
};

/** These take the arguments of the tool that they are named after. */
export const DROP_INS: Readonly<Record<string, string>> = {
  xa: "xa 2.4.1",
  xasm: "xasm 3.2.1",
  atasm: "ATasm 1.30",
  mac65: "MAC/65; without a source, its line editor",
  mads: "MADS 2.1.8",
  file65: "xa's file65",
  ldo65: "xa's ldo65",
  reloc65: "xa's reloc65",
};

export function isCommand(name: string): boolean {
  return Object.hasOwn(OWN_COMMANDS, name) || Object.hasOwn(DROP_INS, name);
}
