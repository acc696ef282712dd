// One run of the ATasm drop-in: assembles, then gives ATasm's files and messages in ATasm's order.

import { withExtension } from "../../../base/paths.js";
import { plural, printable } from "../../../base/text.js";
import { type AtasmOutcome, assembleAtasm } from "../../../dialects/mac-family/atasm/index.js";
import { Files } from "../../../engine/files.js";
import { fileSource } from "../../../source/source.js";
import { CommandError } from "../../system/command-error.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { asFile, printError, STDOUT, show } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { type AtasmArguments, FAILED, jsonParts } from "./arguments.js";
import type * as Media from "./media.js";
import { longBranchHints, memoryMap, printDiagnostics, rangeOf } from "./messages.js";
import { assemblerHeader, cHeader, labelFile, symbolsJson, symbolTable } from "./symbol-files.js";

const JSON_FILE = "asm-symbols.json";
const DEFAULT_TEMPLATE = "atari800.a8s";

export class AtasmSession {
  private readonly files: Files;
  private readonly objectFile: string;

  constructor(
    private readonly args: AtasmArguments,
    private readonly source: string,
    /** Needed for `-x` and `-m`. */
    private readonly media: typeof Media | undefined,
  ) {
    const { options, includePaths } = args;
    this.files = new Files(FILE_SYSTEM, { includePaths, looksBesideIncluder: false });
    this.objectFile = options.get("-o") ?? withExtension(source, options.has("-r") ? ".bin" : ".65o");
  }

  run(): number {
    const { options } = this.args;
    const outcome = this.assemble();
    const { blocks, diagnostics, errorCount, trace, nearBranches } = outcome;
    if (trace) show(STDOUT, trace);
    const warningCount = printDiagnostics(outcome, options.has("--wudsn"));
    // ATasm answers an unknown name with all the names that it does know (error-line-shape).
    const showsTable =
      errorCount === 0 ? options.has("-s") : diagnostics.some(({ code }) => code === "undefined-label");
    if (showsTable) show(STDOUT, symbolTable(outcome));
    if (errorCount > 0) return FAILED;

    const outputs = this.outputs(outcome);
    const media = [options.get("-x"), this.template].flatMap((name) => name ?? []);
    new Writer([...this.files.paths, ...media]).write(
      [...outputs].map(([path, content]) => ({ path: asFile(path), content })),
    );
    this.summarise(outcome, warningCount);
    if (!options.has("-eval")) this.saveMedia(outcome, [...outputs.keys()]);
    if (!options.has("-noshowmem")) printError(memoryMap(blocks));
    if (nearBranches.length > 0) printError(longBranchHints(nearBranches));
    return 0;
  }

  private get template(): string | undefined {
    const name = this.args.options.get("-m");
    return name === "" ? DEFAULT_TEMPLATE : name;
  }

  private assemble(): AtasmOutcome {
    const { files, source } = this;
    const { options, defines } = this.args;
    const wantsListing = options.has("-g");
    return assembleAtasm({
      main: files.source(source, undefined),
      mainName: source,
      files,
      defines,
      cpu: options.has("-u") ? "6502x" : "6502",
      options: { mae: options.has("-mae"), autoBank: options.has("-a"), raw: options.has("-r"), ...this.fill() },
      wantsListing,
      // With a listing, `.OPT LIST` is taken to mean that.
      trace: options.has("-v") ? "always" : wantsListing ? undefined : "onRequest",
    });
  }

  /** The value of `-f` is an expression, like that of a definition. */
  private fill(): { fill?: number } {
    const text = this.args.options.get("-f");
    if (text === undefined) return {};
    const main = fileSource("", new Uint8Array());
    const job = { main, files: this.files, cpu: undefined, options: {}, wantsListing: false };
    const { diagnostics, symbols } = assembleAtasm({ ...job, defines: [["fill", text]] });
    const error = diagnostics.find(({ severity }) => severity === "error");
    if (error) throw new CommandError(`-f${text}: ${error.message}`);
    return { fill: symbols[0]!.value };
  }

  /** By name. */
  private outputs(outcome: AtasmOutcome): Map<string, Uint8Array | string> {
    const { output, listing } = outcome;
    const { source, files } = this;
    const { options, defines } = this.args;
    const outputs = new Map<string, Uint8Array | string>();
    const [letters, labels, c, include] = (["-hv", "-l", "-hc", "-ha"] as const).map((option) => options.get(option));
    if (letters !== undefined) outputs.set(JSON_FILE, symbolsJson(outcome, jsonParts(letters), { files, defines }));
    if (options.has("-eval")) return outputs;
    if (listing) outputs.set(options.get("-g")!, listing);
    if (labels !== undefined) outputs.set(labels, labelFile(outcome));
    if (c !== undefined) outputs.set(c || `${source}.h`, cHeader(outcome, source));
    if (include !== undefined) outputs.set(include || `${source}.inc`, assemblerHeader(outcome));
    return outputs.set(this.objectFile, output);
  }

  private summarise({ passCount, blocks }: AtasmOutcome, warningCount: number): void {
    printError(`Pass ${passCount}: Success. (${warningCount} warnings)`);
    const size = blocks.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const lines = ["", "Assembly successful", `  Compiled ${plural(size, "byte")} (~${Math.floor(size / 1024)}k)`];
    const rows = blocks.map((block) => `    Block: ${rangeOf(block)} (${block.bytes.length} bytes)`);
    const written = [...rows, "", printable(`Compiled to binary file '${this.objectFile}'`)];
    printError(lines.concat(this.args.options.has("-eval") ? [] : written).join("\n"));
  }

  private saveMedia({ output, blocks }: AtasmOutcome, written: readonly string[]): void {
    const { template, media } = this;
    const image = this.args.options.get("-x");
    if (image !== undefined) media?.saveToDisk(image, this.objectFile, output);
    if (template !== undefined) media?.saveState(template, this.source, blocks, [...this.files.paths, ...written]);
  }
}
