// poly65 ldo65: links o65 files. It takes the linker's steps one by one, because the original reports after each
// and stops at the first that fails.

import { MODE, type O65Module } from "../../formats/o65/module.js";
import { writeO65 } from "../../formats/o65/write.js";
import { isError, type LinkConflict } from "../../tools/linker/conflicts.js";
import { cpuOf } from "../../tools/linker/cpu-types.js";
import { join } from "../../tools/linker/join.js";
import {
  alignmentConflicts,
  cpuConflicts,
  type Layout,
  layOut,
  type NamedModule,
  overflowConflicts,
  pageWiseConflicts,
} from "../../tools/linker/layout.js";
import { alignmentOf } from "../../tools/linker/move.js";
import { EXIT } from "../system/command-error.js";
import { asFile, isTerminal, print, printError, STDERR, STDOUT } from "../system/streams.js";
import { Writer } from "../system/writer.js";
import { conflictLine, numberAndTitle, placementLines, titleAndNumber } from "./o65/link-messages.js";
import {
  type ChosenBases,
  fail,
  type OptionTable,
  readObject,
  runTool,
  segmentOf,
  type Tool,
  withWrappedBases,
} from "./o65/tool.js";
import { type Arguments, decimal, followsXa23, printRaw, rawText } from "./xa/conventions.js";

const LDO65: Tool = {
  name: "ldo65",
  usage: `[OPTION]... FILE...
Link o65 files into one. The options come first.

  -b? ADDR   start segment t(ext), d(ata), b(ss) or z(ero) at the decimal ADDR
  -o FILE    write FILE, not a.o65
  -G         export no globals
  -g NAME    export only the globals named so; may be repeated
  -U         let any label stay undefined
  -L NAME    let this label stay undefined; may be repeated
  -v         show the CPU types and where the segments go`,
};

interface Settings {
  output: string;
  verbose?: boolean;
  noGlobals?: boolean;
  anyUndefined?: boolean;
  readonly bases: ChosenBases;
  readonly exports: string[];
  readonly allowedUndefined: string[];
}

function optionsFor(settings: Settings): OptionTable {
  const value = (option: string, args: Arguments, nameLength = 2): string =>
    args.value(option, nameLength) ?? fail(`${option} needs a value`);
  return {
    b(option, args) {
      const segment = segmentOf(option);
      if (segment !== undefined) settings.bases[segment] = decimal(value(option, args, 3));
    },
    o: (option, args) => (settings.output = value(option, args)),
    G: () => (settings.noGlobals = true),
    g: (option, args) => settings.exports.push(value(option, args)),
    U: () => (settings.anyUndefined = true),
    L: (option, args) => settings.allowedUndefined.push(value(option, args)),
    v: () => (settings.verbose = true),
  };
}

/** 2.3 neither aligns nor looks at CPU types, and takes the low byte of the zero segment's length from its base. */
function asReadByXa23(module: O65Module): O65Module {
  const { base, length } = module.zero;
  return {
    ...module,
    mode: module.mode & (MODE.wideSizes | MODE.pageWise),
    zero: { base, length: (length & 0xff00) | ((base >> 8) & 0xff) },
  };
}

/** The original reads only the first module of a chain. The others are linked only where it would fail without them. */
function modulesToLink(paths: readonly string[], { anyUndefined, allowedUndefined }: Settings): NamedModule[] {
  const chains = paths.map((path) => readObject(path).modules.map((module) => ({ file: rawText(path), module })));
  const firsts = chains.map(([first]) => first!);
  const defined = new Set([
    ...allowedUndefined,
    ...firsts.flatMap(({ module }) => module.globals.map(({ name }) => name)),
  ]);
  const lacksName = firsts.some(({ module }) => module.undefinedNames.some((name) => !defined.has(name)));
  if (lacksName && !anyUndefined && !followsXa23()) return chains.flat();
  const cut = chains.flatMap(([, second]) =>
    second ? `Warning: only the first module of ${second.file} is linked` : [],
  );
  if (isTerminal(STDERR)) printRaw(STDERR, cut);
  return firsts;
}

function readModules(paths: readonly string[], settings: Settings): NamedModule[] {
  const inputs = modulesToLink(paths, settings);
  if (!followsXa23()) return inputs;
  if (inputs.filter(({ module }) => module.zero.length > 0).length > 1 && isTerminal(STDERR)) {
    printError("Warning: the zero segments overlap, as ldo65 2.3 places them; 2.4.1 lays them end to end");
  }
  return inputs.map(({ file, module }) => ({ file, module: asReadByXa23(module) }));
}

/** Prints the conflicts, and tells whether the link may go on. */
function passes(conflicts: readonly LinkConflict[]): boolean {
  printRaw(STDERR, conflicts.map(conflictLine));
  return !conflicts.some(isError);
}

function checkCpus({ placements }: Layout, verbose: boolean): boolean {
  const trace = (line: string): void => printRaw(STDOUT, verbose ? [line] : []);
  let ok = true;
  trace(`Starting CPU type calculation with mode ${titleAndNumber(0)} ...`);
  for (const placement of placements) {
    const { file, cpu } = placement;
    trace(`Matching file ${file} with CPU ${titleAndNumber(cpu.added)} to target ${titleAndNumber(cpu.before)} ...`);
    if (cpuOf(cpu.added) === undefined) {
      printRaw(STDOUT, [`Warning: unknown CPU mode ${numberAndTitle(cpu.added)} detected in file ${file}`]);
    }
    ok = passes(cpuConflicts(placement)) && ok;
    if (ok) trace(`... to new target ${titleAndNumber(cpu.after)}`);
  }
  return ok;
}

function checkLayout(layout: Layout, verbose = false): boolean {
  if (!checkCpus(layout, verbose)) return false;
  const alignment = alignmentOf(layout.mode);
  if (alignment > 1) print(`Info: Alignment at ${alignment}-boundaries required`);
  if (!passes(alignmentConflicts(layout, alignmentOf(layout.placements[0]!.module.mode)))) return false;
  if (verbose) printRaw(STDOUT, layout.placements.flatMap(placementLines));
  if (!passes([...alignmentConflicts(layout, alignment), ...layout.placements.flatMap(pageWiseConflicts)]))
    return false;
  return followsXa23() || passes(overflowConflicts(layout));
}

function checkNames(conflicts: readonly LinkConflict[], undefinedCount: number): boolean {
  const unresolved = conflicts.filter((conflict) => conflict.code === "undefined-label");
  if (followsXa23() || unresolved.length === 0) {
    passes(conflicts.filter((conflict) => !isError(conflict)));
    const warnings = unresolved.map(({ name, file }) => `Warning: undefined label '${name}' in file ${file}`);
    printRaw(STDERR, warnings);
    return true;
  }
  passes(conflicts.filter(({ code }) => code !== "missing-export"));
  printError(`${undefinedCount} Undefined labels remain - aborting`);
  return false;
}

function linkFiles(paths: readonly string[], settings: Settings): number {
  const layout = layOut(readModules(paths, settings), settings.bases);
  if (!checkLayout(layout, settings.verbose)) return EXIT.failed;
  const { exports, noGlobals, anyUndefined, allowedUndefined } = settings;
  const { module, conflicts } = join(layout, {
    allowUndefined: anyUndefined || allowedUndefined,
    ...((noGlobals || exports.length > 0) && { exports }),
  });
  if (!checkNames(conflicts, module.undefinedNames.length)) return EXIT.failed;
  new Writer(paths).write([{ path: asFile(settings.output), content: writeO65(withWrappedBases(module)) }]);
  return EXIT.done;
}

export function run(words: string[]): number {
  const settings: Settings = { output: "a.o65", bases: {}, exports: [], allowedUndefined: [] };
  const file = (first: string, args: Arguments): number => {
    const paths = [first];
    for (let word = args.next(); word !== undefined; word = args.next()) paths.push(word);
    return linkFiles(paths, settings);
  };
  return runTool(LDO65, words, { options: optionsFor(settings), file, withoutFiles: () => fail("no file to link") });
}
