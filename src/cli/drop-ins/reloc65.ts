// poly65 reloc65: moves the segments of o65 files, or extracts their bytes.

import { lowerHex, printable } from "../../base/text.js";
import { extentOf, type O65Module, SEGMENT_NAMES } from "../../formats/o65/module.js";
import { isCpuType, type O65Cpu } from "../../tools/linker/cpu-types.js";
import { type Bases, moveModule, pageWiseObstacle } from "../../tools/linker/move.js";
import { newBases, placementWarnings, type RelocateOptions, writeMoved } from "../../tools/linker/relocate.js";
import { CommandError, EXIT } from "../system/command-error.js";
import { asFile, isTerminal, print, printError, STDERR } from "../system/streams.js";
import { Writer } from "../system/writer.js";
import {
  type ChosenBases,
  type OptionTable,
  readObject,
  runTool,
  segmentOf,
  type Tool,
  withWrappedBases,
} from "./o65/tool.js";
import { decimal, followsXa23 } from "./xa/conventions.js";

const RELOC65: Tool = {
  name: "reloc65",
  usage: `[OPTION]... FILE...
Move the segments of o65 files. An option applies to the files after it.

  -b? ADDR   move segment t(ext), d(ata), b(ss) or z(ero) to the decimal ADDR
  -o FILE    write FILE, not a.o65
  -xt, -xd   write only the bytes of the text or the data segment
  -X         write only text and data, with data and bss moved behind the text
  -C CPU     set the CPU type: 6502, NMOS6502, 65SC02, 65C02, 65CE02 or 65816
  -v         show where the segments go`,
};

interface Settings {
  output: string;
  verbose: boolean;
  readonly bases: ChosenBases;
  extract?: NonNullable<RelocateOptions["extract"]>;
  cpu?: O65Cpu;
}

function chooseBases(module: O65Module, { bases, extract }: Settings, warn: (text: string) => void): Bases {
  if (extract !== "image") return newBases(module, { bases });
  if (followsXa23()) {
    if (bases.data !== undefined) warn("data segment address ignored for -X option");
    return { ...newBases(module, { bases }), data: (bases.text ?? module.text.base) + module.text.bytes.length };
  }
  for (const name of ["data", "bss"] as const) {
    if (bases[name] !== undefined) warn(`${name} segment address overrides -X option`);
  }
  return newBases(module, { bases, extract });
}

function showMoves(module: O65Module, bases: Bases): void {
  const both = (value: number): string => `${String(value).padStart(5)} ($${lowerHex(value & 0xffff)})`;
  print("Relocating segments to:");
  for (const name of SEGMENT_NAMES) {
    const { base, length } = extentOf(module, name);
    const range = `$${lowerHex(bases[name])} - $${lowerHex(bases[name] + length)}`;
    print(`${name.padEnd(4)} segment @ ${range}, ${both(length)} bytes, diff is ${both(bases[name] - base)}`);
  }
}

function relocateFile(path: string, settings: Settings): number {
  const warn = (text: string): void => printError(printable(`reloc65: ${path}: Warning: ${text}`));
  print(printable(`reloc65: read file ${path} -> ${settings.output}`));
  const file = readObject(path);
  const [module] = file.modules;
  const bases = chooseBases(module, settings, warn);
  const obstacle = pageWiseObstacle(module, bases);
  if (obstacle !== undefined) throw new CommandError(`${path}: ${obstacle}`, EXIT.failed);
  if (settings.verbose) showMoves(module, bases);
  const moved = moveModule(module, bases);
  for (const { target } of settings.extract ? [...moved.text.relocations, ...moved.data.relocations] : []) {
    if (target === "undefined") warn("undefined relocation table entry not handled!");
  }
  if (isTerminal(STDERR)) for (const { message } of placementWarnings(moved)) warn(message);
  const content = writeMoved(file, withWrappedBases(moved), settings);
  // Like its original, reloc65 may relocate a file onto itself, so the input is not protected.
  new Writer([]).write([{ path: asFile(settings.output), content }]);
  return EXIT.done;
}

function optionsFor(settings: Settings): OptionTable {
  return {
    b(option, args) {
      const segment = segmentOf(option);
      const address = segment && args.value(option, 3, () => printError("reloc65: missing address"));
      if (segment && address !== undefined) settings.bases[segment] = decimal(address);
    },
    o(option, args) {
      settings.output = args.value(option, 2, () => printError("reloc65: missing output file")) ?? settings.output;
    },
    x(option) {
      const segment = segmentOf(option);
      if (segment === "text" || segment === "data") settings.extract = segment;
      else if (segment !== undefined) print(`Cannot extract segment type '${option[2]}' - ignored!`);
    },
    X: () => (settings.extract = "image"),
    C(option, args) {
      const name = args.value(option, 2, () => print("Missing CPU parameter to -C - ignored"));
      if (name === undefined) return;
      if (isCpuType(name)) settings.cpu = name;
      else print(`Unknown CPU identifier '${name}' for -C - ignored`);
    },
    v: () => (settings.verbose = true),
  };
}

export function run(words: string[]): number {
  const settings: Settings = { output: "a.o65", verbose: false, bases: {} };
  return runTool(RELOC65, words, { options: optionsFor(settings), file: (path) => relocateFile(path, settings) });
}
