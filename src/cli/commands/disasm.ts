// poly65 disasm: a binary goes in, and source that assembles to the same bytes comes out.

import { Option } from "commander";
import { CPUS, type Cpu } from "../../cpu/instruction-set.js";
import { SPELLINGS } from "../../driver/spellings.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import { detectFormat } from "../../formats/program-file.js";
import { type DisassembleOptions, disassemble } from "../../tools/disassembler/disassemble.js";
import { aboutFile, EXIT } from "../system/command-error.js";
import { readInput } from "../system/files.js";
import { STANDARD_OUTPUT } from "../system/streams.js";
import { Writer } from "../system/writer.js";
import { defineCommand, numberUpTo, runCommand } from "./shared/arguments.js";
import { readLabelFile } from "./shared/label-file.js";

interface Options {
  readonly output?: string;
  readonly dialect?: DisassembleOptions["dialect"];
  readonly cpu?: Cpu;
  readonly load?: number;
  readonly entry?: number[];
  readonly labels?: string;
}

function disassembleFile(path: string, given: Options): number {
  const { output = STANDARD_OUTPUT, dialect, cpu, load, entry, labels } = given;
  const file = readInput(path);
  const format = load === undefined ? detectFormat(file, path) : "raw";
  const options = { dialect, cpu, format, loadAddress: load, entries: entry, labels: readLabelFile(labels) };
  const source = aboutFile(path, () => disassemble(file, options));
  new Writer([path].concat(labels ?? [])).write([{ path: output, content: source }]);
  return EXIT.done;
}

export function run(args: string[]): number | Promise<number> {
  const address = numberUpTo(LAST_ADDRESS);
  const collectAddress = (text: string, earlier: number[] = []): number[] => [...earlier, address(text)];
  const dialectHelp = "xasm for Atari files and Intel HEX, and xa for the rest, unless given";
  const command = defineCommand(
    "disasm",
    "poly65 disasm game.xex -o game.asx",
    "poly65 disasm kernel.rom --load 0xe000 --dialect atasm --labels kernel.lbl",
  )
    .argument("<file>", "a program in any format that build writes")
    .option("-o, --output <file>", "the source to write, in place of standard output")
    .addOption(new Option("--dialect <name>", dialectHelp).choices(Object.keys(SPELLINGS)))
    .addOption(new Option("--cpu <name>", "6502 unless given").choices(CPUS))
    .option("--load <address>", "take the file as raw bytes that start at this address", address)
    .option("--entry <address>", "code starts here too; may be repeated", collectAddress)
    .option("--labels <file>", "names for addresses, as an assembler or an emulator writes them");
  return runCommand(command, args, () => disassembleFile(command.args[0]!, command.opts<Options>()));
}
