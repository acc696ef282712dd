// One run of the xa drop-in: assembles, then gives xa's files and messages in xa's order.

import { baseName, joinPath } from "../../../base/paths.js";
import { latin1Bytes } from "../../../base/text.js";
import { Diagnostic, notesIn, withSeverity } from "../../../diagnostics/diagnostic.js";
import { assembleXa, type XaOutcome } from "../../../dialects/xa/index.js";
import { Files } from "../../../engine/files.js";
import type { Source } from "../../../source/source.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { FILE_SYSTEM } from "../../system/host.js";
import { printError, STANDARD_OUTPUT, STDERR } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";
import { printLints, printNotes } from "../shared/hints.js";
import type { XaArguments } from "./arguments.js";
import { printRaw, rawText } from "./conventions.js";
import { originalWords } from "./messages.js";
import { equatesOf } from "./osdk.js";
import type { Style } from "./style.js";

/** xa stops at this many errors, but only while it applies the fixups. */
const ERRORS_SHOWN = 20;

/** `XAOUTPUT` replaces the folder of every output. */
function outputPath(name: string): string {
  const folder = process.env.XAOUTPUT;
  return folder && name !== STANDARD_OUTPUT ? joinPath(folder, baseName(name)) : name;
}

/** On a terminal our own message and its notes follow xa's few words. */
function explain(diagnostic: Diagnostic): void {
  const withOwnWords = () => [{ message: diagnostic.message }, ...notesIn(diagnostic)];
  printNotes(originalWords(diagnostic) ? { ...diagnostic, notes: withOwnWords } : diagnostic);
}

function asLint(message: string): Diagnostic {
  return { ...withSeverity(new Diagnostic("odd-literal", message, undefined), "warning"), isLint: true };
}

export class XaSession {
  private readonly files: Files;
  private readonly log: string[] = [];
  private hasErrors = false;

  constructor(
    private readonly args: XaArguments,
    private readonly style: Style,
  ) {
    const includePaths = [...args.includePaths, ...(process.env.XAINPUT?.split(",") ?? [])];
    this.files = new Files(FILE_SYSTEM, { includePaths, looksBesideIncluder: false });
  }

  run(): number {
    try {
      if (this.assemble()) return EXIT.done;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      printError(error.message);
    }
    // xa removes its output only after errors in the program, and not when a file cannot be opened.
    if (this.hasErrors) this.writer().removeStale(outputPath(this.args.files.output));
    return EXIT.failed;
  }

  private writer(): Writer {
    return new Writer(this.files.paths);
  }

  private assemble(): boolean {
    const { args, files } = this;
    const [main, ...moreSources] = args.sources.map((name) => this.source(name));
    const outcome = assembleXa({
      main: main!,
      moreSources,
      files,
      cpu: args.has("w") ? "65816" : args.has("C") ? "6502" : undefined,
      refusesCmos: args.has("w") && args.has("C"),
      tracesBlocks: args.has("B"),
      defines: args.defines,
      options: args.options,
      wantsListing: args.files.listing !== undefined,
      omitsLineTable: true,
      wantsAnalysis: args.has("r"),
    });
    const isDone = this.report(outcome);
    this.hasErrors = !isDone;
    const outputs = [
      [args.files.listing, outcome.listing],
      [args.files.labels, args.files.labels && this.style.labelFileOf(outcome, args.has("r"))],
      [args.equates.file, args.equates.file && this.equates(outcome)],
      [args.files.log, latin1Bytes(this.log.map((line) => `${line}\n`).join(""))],
      [args.files.output, isDone ? outcome.output : undefined],
    ] as const;
    const named = outputs.flatMap(([name, content]) =>
      name && content !== undefined ? { path: outputPath(name), content } : [],
    );
    this.writer().write(named);
    return isDone;
  }

  private equates(outcome: XaOutcome): string {
    const { prefix = "", exclusions } = this.args.equates;
    return equatesOf(outcome, prefix, exclusions === undefined ? new Uint8Array() : this.source(exclusions).bytes);
  }

  private source(name: string): Source {
    try {
      return this.files.source(name, undefined);
    } catch (diagnostic) {
      if (!(diagnostic instanceof Diagnostic)) throw diagnostic;
      throw new CommandError(
        diagnostic.code === "file-not-found" ? `Couldn't open source file '${name}'!` : diagnostic.message,
      );
    }
  }

  /** Tells whether there was no error. */
  private report(outcome: XaOutcome): boolean {
    const { diagnostics: list, rawNotices: notices, firstFixupDiagnostic, labels, openBlockCount } = outcome;
    this.inform(this.args.sources.map((name) => `xAss65: Pass 1: ${rawText(name)}`));
    let errors = 0;
    let told = 0;
    for (let index = 0; index <= list.length; index++) {
      const first = told;
      while (notices[told]?.position === index) told++;
      this.say(notices.slice(first, told).map(({ text }) => text));
      if (index === Math.min(firstFixupDiagnostic, list.length)) this.inform(["xAss65: Pass 2:"]);
      const diagnostic = list[index];
      if (diagnostic === undefined || diagnostic.isLint) continue;
      if (index >= firstFixupDiagnostic && errors >= ERRORS_SHOWN && !this.args.has("E")) break;
      this.say(this.style.messageLines(outcome, diagnostic, index < firstFixupDiagnostic));
      explain(diagnostic);
      if (diagnostic.severity === "error") errors++;
    }
    printLints([...this.args.hints.map(asLint), ...list]);
    if (list.some(({ code }) => code === "unclosed-block")) {
      this.say([`Still ${openBlockCount} blocks open at end of file!`]);
    }
    this.inform(["Statistics:", `${String(labels.table.length).padStart(9)} labels used`]);
    if (errors > 0) printError(`Break after ${errors} errors`);
    return errors === 0;
  }

  private inform(lines: readonly string[]): void {
    if (this.args.has("v")) this.say(lines);
  }

  private say(lines: readonly string[]): void {
    if (lines.length === 0) return;
    for (const line of lines) this.log.push(line);
    printRaw(STDERR, lines);
  }
}
