// poly65 file65: describes o65 files, or prints the xa options for a module that is to follow one.

import { extentOf, type O65Module, type O65SegmentName } from "../../formats/o65/module.js";
import { o65HeaderLength } from "../../formats/o65/write.js";
import { EXIT } from "../system/command-error.js";
import { print, printError, STDOUT } from "../system/streams.js";
import { globalLines, headerLines, optionLine, relocationLines, undefinedLines } from "./o65/description.js";
import { type OptionTable, readObject, runTool, type Tool } from "./o65/tool.js";
import { type Arguments, decimal, followsXa23, printRaw, rawText } from "./xa/conventions.js";

const FILE65: Tool = {
  name: "file65",
  usage: `[OPTION]... FILE...
Describe o65 files. An option applies to the files after it.

  -v         list the undefined and the exported labels too (-V in 2.3)
  -vv        and the relocation tables
  -P         print only the xa options that put each segment behind this file's
  -a OFFSET  print only xa's -A option for the next file in a ROM, OFFSET bytes on
  -A OFFSET  the same without the "-A"`,
};

interface Settings {
  verbosity: number;
  nextBases: boolean;
  nextInRom?: { readonly prefix: string; readonly offset: number };
}

function nextOptions(module: O65Module, fileSize: number, { nextBases, nextInRom }: Settings): string {
  const segments: O65SegmentName[] = nextInRom ? ["data", "bss", "zero"] : ["text", "data", "bss", "zero"];
  const words = (nextBases ? segments : []).map((name) => {
    const { base, length } = extentOf(module, name);
    return `-b${name[0]} ${base + length} `;
  });
  if (nextInRom) {
    const fileStart = module.text.base - o65HeaderLength(module);
    words.push(`${nextInRom.prefix}${fileStart + fileSize + nextInRom.offset} `);
  }
  return words.join("");
}

function moduleLines(path: string, module: O65Module, verbosity: number): string[] {
  const header = headerLines(rawText(path), module);
  if (verbosity === 0) return header;
  return [
    ...header,
    ...(followsXa23() ? module.options.map(optionLine) : []),
    ...undefinedLines(module),
    ...(verbosity > 1 ? relocationLines(module) : []),
    ...globalLines(module),
  ];
}

function describe(path: string, settings: Settings): number {
  const { modules, size } = readObject(path);
  if (settings.nextBases || settings.nextInRom) print(nextOptions(modules[0], size, settings));
  else for (const module of modules) printRaw(STDOUT, moduleLines(path, module, settings.verbosity));
  return EXIT.done;
}

export function run(words: string[]): number {
  const settings: Settings = { verbosity: 0, nextBases: false };
  const setNextInRom = (option: string, args: Arguments): void => {
    const offset = args.value(option, 2, () => printError("file65: missing offset"));
    if (offset !== undefined) settings.nextInRom = { prefix: option[1] === "a" ? "-A " : "", offset: decimal(offset) };
  };
  const verbosity: OptionTable = followsXa23()
    ? { V: () => (settings.verbosity = 1), v: () => print("file65: Version 0.2") }
    : { v: (option) => (settings.verbosity += option.startsWith("-vv") ? 2 : 1) };
  const options = { ...verbosity, a: setNextInRom, A: setNextInRom, P: () => (settings.nextBases = true) };
  return runTool(FILE65, words, { options, file: (path) => describe(path, settings) });
}
