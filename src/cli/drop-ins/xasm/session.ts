// One run of the xasm drop-in: assembles, then gives xasm's files and messages in xasm's order.

import path from "node:path";
import { withExtension } from "../../../base/paths.js";
import { capitalised, printable } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { withSourceExtension, XasmAssembler } from "../../../dialects/xasm-family/xasm/assembler.js";
import { labelTableOf, listingOf, titled } from "../../../dialects/xasm-family/xasm/listing.js";
import { Files } from "../../../engine/files.js";
import { spanOf, textOf } from "../../../source/source.js";
import { CommandError } from "../../system/command-error.js";
import { statusOf } from "../../system/files.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { print, printError, readToEnd, STDIN } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { printLints, printNotes } from "../shared/hints.js";
import { forMake, type XasmArguments } from "./arguments.js";

export const STATUS = { done: 0, warnings: 1, error: 2, usage: 3 } as const;

const STANDARD_STREAM = "-";
const NULL_DEVICE = /^nul$/i;

interface Output {
  readonly title: string;
  readonly name: string;
  readonly content: Uint8Array;
  /** How many lines xasm has read when it starts to write this file. */
  readonly startedAt: number;
}

/** xasm stops at its first error, and gives one kind of warning a pass before the others. */
function inXasmOrder(diagnostics: readonly Diagnostic[], pass: number): Diagnostic[] {
  const errorAt = diagnostics.findIndex(({ severity }) => severity === "error");
  const reached = errorAt < 0 ? diagnostics : diagnostics.slice(0, errorAt + 1);
  const isEarly = ({ code }: Diagnostic): boolean => code === "partial-skip";
  return [
    ...(pass > 1 ? diagnostics : reached).filter(isEarly),
    ...reached.filter((diagnostic) => !isEarly(diagnostic)),
  ];
}

export class XasmSession {
  private readonly files = new Files(FILE_SYSTEM, { includePaths: [], looksBesideIncluder: false });
  private readonly sourceFile: string;
  private readonly objectFile: string;

  constructor(private readonly args: XasmArguments) {
    const isPiped = args.source === STANDARD_STREAM;
    this.sourceFile = isPiped ? args.source : withSourceExtension(args.source);
    this.objectFile = args.options.get("o") ?? (isPiped ? STANDARD_STREAM : withExtension(args.source, ".obx"));
  }

  run(banner: string): number {
    this.inform(banner);
    if (this.has("n") && this.isUpToDate()) return STATUS.done;
    let status: number = STATUS.error;
    try {
      status = this.assemble();
    } catch (error) {
      if (!(error instanceof Diagnostic || error instanceof CommandError)) throw error;
      printError(`ERROR: ${printable(error.message)}`);
    }
    if (status === STATUS.error) this.writer().removeStale(this.objectFile);
    return status;
  }

  private assemble(): number {
    const { files, args } = this;
    const isPiped = this.sourceFile === STANDARD_STREAM;
    const main = isPiped
      ? files.add({ path: STANDARD_STREAM, bytes: readToEnd(STDIN) })
      : files.source(this.sourceFile, undefined);
    const options = { warnUnused: this.has("u"), listSkipped: this.has("c"), listMainOnly: this.has("i") };
    const job = { main, files, options, cpu: undefined, defines: args.defines, wantsListing: this.has("l") };
    const assembler = new XasmAssembler(job, args.source);
    if (assembler.runPass(false) && assembler.diagnostics.errorCount === 0) assembler.runPass(true);

    const diagnostics = inXasmOrder(
      assembler.diagnostics.list.filter(({ isLint }) => !isLint),
      assembler.pass,
    );
    const hasFailed = assembler.diagnostics.errorCount > 0;
    for (const diagnostic of diagnostics) this.report(diagnostic);
    if (!hasFailed) printLints(assembler.diagnostics.list);
    const object = assembler.object.write();
    const outputs = this.outputs(assembler, hasFailed ? undefined : object);
    this.write(outputs);
    if (!hasFailed) this.summarise(assembler, object.length);
    const last = diagnostics.at(-1)?.span?.line;
    if (this.has("e") && last) this.say(`ERRFILE=${this.nameOf(last.source.name)}\nERRLINE=${last.number}`);
    return hasFailed ? STATUS.error : diagnostics.length > 0 ? STATUS.warnings : STATUS.done;
  }

  /** The files that have something in them, in the order in which xasm starts them. */
  private outputs({ lister, emitter, symbols, object }: XasmAssembler, bytes: Uint8Array | undefined): Output[] {
    const { options, source } = this.args;
    const listingFile = options.get("l") || withExtension(source, ".lst");
    const tableFile = options.get("t") || listingFile;
    const table = this.has("t") && bytes ? labelTableOf(symbols) : new Uint8Array();
    const outputs: Output[] = [];
    if (bytes?.length) {
      outputs.push({ title: "object file", name: this.objectFile, content: bytes, startedAt: object.startedAt });
    }
    const firstRow = lister?.rows[0];
    const isAppended = firstRow !== undefined && path.resolve(tableFile) === path.resolve(listingFile);
    if (firstRow) {
      const rows = listingOf(lister.rows, emitter.data, (row) =>
        this.has("p") ? this.nameOf(row.line.source.name) : row.file,
      );
      const content = isAppended ? titled(rows, table) : titled(rows);
      outputs.push({ title: "listing file", name: listingFile, content, startedAt: firstRow.lineCount });
    }
    if (table.length > 0 && !isAppended) {
      outputs.push({ title: "label table", name: tableFile, content: titled(table), startedAt: Number.MAX_VALUE });
    }
    return outputs.sort((one, other) => one.startedAt - other.startedAt);
  }

  private write(outputs: readonly Output[]): void {
    for (const { title, name } of outputs) if (name !== STANDARD_STREAM) this.inform(`Writing ${title}...`);
    this.writer().write(
      outputs.flatMap(({ name, content }) => (NULL_DEVICE.test(name) ? [] : { path: name, content })),
    );
  }

  private summarise({ lineCount }: XasmAssembler, byteCount: number): void {
    this.inform(`${lineCount} lines of source assembled`);
    if (byteCount > 0) this.inform(`${byteCount} bytes written to the object file`);
    if (!this.has("m")) return;
    const inputs = new Set(this.files.uses.map((use) => (use.isSource ? this.nameOf(use.path) : use.path)));
    this.say(`${forMake([`${this.objectFile}:`, ...inputs].join(" "))}\n\txasm ${this.args.recipe.join(" ")}`);
  }

  private report(diagnostic: Diagnostic): void {
    const line = diagnostic.span?.line;
    if (line) printError(printable(textOf(spanOf(line))));
    const place = line ? `${this.nameOf(line.source.name)} (${line.number}) ` : "";
    const text = capitalised(diagnostic.message);
    printError(printable(`${place}${diagnostic.severity.toUpperCase()}: ${text}`));
    printNotes(diagnostic);
  }

  private nameOf(name: string): string {
    return this.has("p") && name !== STANDARD_STREAM && this.files.paths.includes(name) ? path.resolve(name) : name;
  }

  private isUpToDate(): boolean {
    const [object, source] = [statusOf(this.objectFile), statusOf(this.sourceFile)];
    return object !== undefined && source !== undefined && object.mtimeMs >= source.mtimeMs;
  }

  private writer(): Writer {
    return new Writer([this.sourceFile, ...this.files.paths]);
  }

  private has(letter: string): boolean {
    return this.args.options.has(letter);
  }

  private inform(line: string): void {
    if (!this.has("q")) this.say(line);
  }

  private say(line: string): void {
    if (this.objectFile === STANDARD_STREAM) printError(line);
    else print(line);
  }
}
