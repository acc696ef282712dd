// One run of the ATasm drop-in: assembles, then gives ATasm's files and messages in ATasm's order.

import { withExtension } from "../../../base/paths.js";
import { type AtasmOutcome, assembleAtasm } from "../../../dialects/mac-family/atasm/index.js";
import { Files } from "../../../engine/files.js";
import { fileSource } from "../../../source/source.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { asFile, type Content, printError, STDOUT, show } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import type { AtasmArguments } from "./arguments.js";
import type * as Media from "./media.js";
import { longBranchHints, memoryMap, printDiagnostics, summary } from "./messages.js";
import { assemblerHeader, cHeader, labelFile, symbolsJson, symbolTable } from "./symbol-files.js";

const JSON_FILE = "asm-symbols.json";
const DEFAULT_TEMPLATE = "atari800.a8s";

/** The value of `-f` is an expression, like that of a definition. */
function fillOption(text: string | undefined, files: Files): { fill?: number } {
  if (text === undefined) return {};
  const job = { main: fileSource("", new Uint8Array()), files, cpu: undefined, options: {}, wantsListing: false };
  const { diagnostics, symbols } = assembleAtasm({ ...job, defines: [["fill", text]] });
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) throw new CommandError(`-f${text}: ${error.message}`);
  return { fill: symbols[0]!.value };
}

function assemble({ options, defines }: AtasmArguments, source: string, files: Files): AtasmOutcome {
  const main = files.source(source, undefined);
  const fill = fillOption(options.get("-f"), files);
  const wantsListing = options.has("-g");
  return assembleAtasm({
    main,
    mainName: source,
    files,
    defines,
    cpu: options.has("-u") ? "6502x" : "6502",
    options: { mae: options.has("-mae"), autoBank: options.has("-a"), raw: options.has("-r"), ...fill },
    wantsListing,
    // With a listing, `.OPT LIST` is taken to mean that listing.
    trace: options.has("-v") ? "always" : wantsListing ? undefined : "onRequest",
  });
}

/** Gives the name and content of the listing, the label file and the headers that the options ask for. */
function reports(outcome: AtasmOutcome, { options }: AtasmArguments, source: string): [string, Content][] {
  const files: [string, Content][] = [];
  if (outcome.listing) files.push([options.get("-g")!, outcome.listing]);
  if (options.has("-l")) files.push([options.get("-l")!, labelFile(outcome)]);
  if (options.has("-hc")) files.push([options.get("-hc") || `${source}.h`, cHeader(outcome, source)]);
  if (options.has("-ha")) files.push([options.get("-ha") || `${source}.inc`, assemblerHeader(outcome)]);
  return files;
}

/** `media` is needed only for `-x` and `-m`. */
export function runSession(args: AtasmArguments, source: string, media?: typeof Media): number {
  const { options, includePaths, defines } = args;
  const files = new Files(FILE_SYSTEM, { includePaths, looksBesideIncluder: false });
  const outcome = assemble(args, source, files);
  const { blocks, diagnostics, errorCount, nearBranches, output, trace } = outcome;
  if (trace) show(STDOUT, trace);
  const warningCount = printDiagnostics(outcome, options.has("--wudsn"));
  // ATasm answers an unknown name with all the names that it does know (error-line-shape).
  const showsTable = errorCount === 0 ? options.has("-s") : diagnostics.some(({ code }) => code === "undefined-label");
  if (showsTable) show(STDOUT, symbolTable(outcome));
  if (errorCount > 0) return EXIT.failed;

  const isOnlyChecking = options.has("-eval");
  const objectFile = options.get("-o") ?? withExtension(source, options.has("-r") ? ".bin" : ".65o");
  const image = options.get("-x");
  const template = options.get("-m") === "" ? DEFAULT_TEMPLATE : options.get("-m");
  // Of two outputs with one name, the later is written.
  const outputs = new Map<string, Content>();
  if (options.has("-hv")) outputs.set(JSON_FILE, symbolsJson(outcome, options.get("-hv")!, { files, defines }));
  if (!isOnlyChecking) {
    for (const [path, content] of reports(outcome, args, source)) outputs.set(path, content);
    outputs.set(objectFile, output);
  }
  const writer = new Writer(files.paths.concat(image ?? [], template ?? []));
  writer.write([...outputs].map(([path, content]) => ({ path: asFile(path), content })));

  printError(summary(outcome, warningCount, isOnlyChecking ? undefined : objectFile));
  if (!isOnlyChecking && image) media?.saveToDisk(image, objectFile, output);
  if (!isOnlyChecking && template) media?.saveState(template, source, blocks, [...files.paths, ...outputs.keys()]);
  if (!options.has("-noshowmem")) printError(memoryMap(blocks));
  if (nearBranches.length > 0) printError(longBranchHints(nearBranches));
  return EXIT.done;
}
