// One run of the MADS drop-in: assembles, then gives MADS's messages and files.

import path from "node:path";
import { baseName, withExtension } from "../../../base/paths.js";
import { capitalised, printable } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { assemble, type MadsOutcome } from "../../../dialects/xasm-family/mads/index.js";
import { cHeaderOf, labelTableOf, madsHeaderOf, titled } from "../../../dialects/xasm-family/mads/label-files.js";
import { listingOf } from "../../../dialects/xasm-family/mads/listing.js";
import type { MadsOptions } from "../../../dialects/xasm-family/mads/options.js";
import { Files } from "../../../engine/files.js";
import { CommandError } from "../../system/command-error.js";
import { statusOf } from "../../system/files.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { print } from "../../system/streams.js";
import { type Output, Writer } from "../../system/writer.js";
import type { MadsArguments, OptionName } from "./arguments.js";
import { printMessages } from "./messages.js";

export const STATUS = { done: 0, error: 2, usage: 3 } as const;

export class MadsSession {
  private readonly files: Files;
  private readonly sourceFile: string;
  private readonly objectFile: string;

  constructor(private readonly args: MadsArguments) {
    const source = args.source.replaceAll("\\", "/");
    this.sourceFile = statusOf(source)?.isFile() ? source : withExtension(source, ".asm");
    this.objectFile = this.fileFor("o", ".obx");
    this.files = new Files({ read: FILE_SYSTEM.read }, { includePaths: args.includePaths, looksBesideIncluder: false });
  }

  run(): number {
    // MADS has not touched the object file yet when it misses the source.
    if (!statusOf(this.sourceFile)) return this.fail(`Cannot open or create file '${path.resolve(this.sourceFile)}'`);
    let status: number;
    try {
      status = this.assemble();
    } catch (error) {
      if (!(error instanceof Diagnostic || error instanceof CommandError)) throw error;
      return this.fail(capitalised(error.message));
    }
    if (status === STATUS.error) this.writer().removeStale(this.objectFile);
    return status;
  }

  private assemble(): number {
    const { files, args } = this;
    const outcome = assemble({
      main: files.source(this.sourceFile, undefined),
      files,
      options: this.dialectOptions(),
      cpu: undefined,
      defines: args.defines,
      wantsListing: this.has("l"),
      omitsLineTable: true,
      dropIn: { mainName: this.sourceFile, wantsLabels: this.has("t") || this.has("hc") || this.has("hm") },
    });
    printMessages(outcome, (name) => this.nameOf(name), this.has("c"));
    const hasObject = outcome.errorCount === 0 && outcome.output.length > 0;
    if (this.has("l")) this.inform("Writing listing file...");
    if (hasObject) this.inform("Writing object file...");
    const object = hasObject ? [{ path: this.objectFile, content: outcome.output }] : [];
    const sideFiles = outcome.errorCount === 0 ? (outcome.sideFiles ?? []) : [];
    this.writer().write([...this.reports(outcome), ...sideFiles, ...object]);
    if (outcome.errorCount > 0) return STATUS.error;
    // The pass that makes the listing changes nothing, and MADS has none like it.
    const passCount = outcome.passCount - (this.has("l") ? 1 : 0);
    this.inform(`${outcome.lineCount} lines of source assembled in ${passCount} pass`);
    if (hasObject) this.inform(`${outcome.output.length} bytes written to the object file`);
    return STATUS.done;
  }

  private dialectOptions(): MadsOptions {
    return {
      caseSensitive: this.has("c"),
      firstColumnInstructions: this.has("f"),
      excludeUnused: this.has("x"),
      verifyUnused: this.has("vu"),
      warnUnusedProcedures: this.has("xp"),
      warnUnused: this.has("u"),
      warnLongBranches: this.has("bc"),
      origin: this.args.numbers.get("b"),
      fillByte: this.args.numbers.get("fv"),
      macroFile: this.args.options.get("m"),
    };
  }

  /** MADS writes these after an error too. */
  private reports({ labels, rows, code }: MadsOutcome): Output[] {
    const { line, numbers } = this.args;
    const style = { margin: numbers.get("ml"), nameOf: (file: string) => this.nameOf(file) };
    const report = (option: OptionName, extension: string, make: () => Uint8Array): Output[] =>
      this.has(option) ? [{ path: this.fileFor(option, extension), content: make() }] : [];
    return [
      ...report("l", ".lst", () => titled(line, listingOf(rows, code.bytes, style))),
      ...report("t", ".lab", () => titled(line, labelTableOf(labels))),
      ...report("hc", ".h", () => cHeaderOf(labels, this.sourceFile)),
      ...report("hm", ".hea", () => madsHeaderOf(labels)),
    ];
  }

  private fileFor(option: OptionName, extension: string): string {
    return this.args.options.get(option)?.replaceAll("\\", "/") || withExtension(this.sourceFile, extension);
  }

  private nameOf(name: string): string {
    if (!this.has("p")) return baseName(name);
    // MADS adds the working folder only to a name that has none.
    return name === baseName(name) && this.files.paths.includes(name) ? path.resolve(name) : name;
  }

  private fail(message: string): number {
    print(printable(`${baseName(this.args.source)} (1) ERROR: ${message}`));
    return STATUS.error;
  }

  private writer(): Writer {
    return new Writer([this.sourceFile, ...this.files.paths]);
  }

  private has(option: OptionName): boolean {
    return this.args.options.has(option);
  }

  private inform(line: string): void {
    if (!this.has("s")) print(line);
  }
}
