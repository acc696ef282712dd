// Prints a legalized program into files: the main one, and beside it one for each include and each inserted binary.

import { append } from "../../base/groups.js";
import { baseName, extensionOf, folderOf, withExtension } from "../../base/paths.js";
import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import type { Identifier } from "./ir/expressions.js";
import { printed, type Statement } from "./ir/statements.js";
import type { ScopedProgram } from "./passes/locals.js";
import { formatRows, type PrintedSource } from "./printers/columns.js";
import { withExpectations } from "./printers/expectations.js";
import type { Backend, Printer, Row } from "./printers/printer.js";

/** Every converted source says this in its first line. */
const STAMP = "Converted by poly65";

/** What an earlier conversion, or the disassembler, has said of the source does not hold for the result. */
const OLD_HEADING = new RegExp(`^ *(?:${STAMP}|poly65:? dialect ?=|To assemble (?:it:|this, run))`);

export interface OutputFile {
  /** The name has no folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** This is set for a converted source, but not for a binary or a companion file. */
  readonly source: PrintedSource | undefined;
  /** Every file but an inserted binary starts with a comment line. */
  readonly isBinary?: boolean;
}

export interface OutputOptions {
  readonly target: Backend;
  readonly cpu: Cpu;
  readonly hasHeaders: boolean;
  readonly sourcePath: string;
  readonly outputPath: string;
  /** Comments for the top of the main file. */
  readonly heading: readonly string[];
  /** Whether a file of this path is one of the program's sources. */
  isSource(path: string): boolean;
}

class OutputFolder {
  /** The keys are the names in lower case. */
  readonly files = new Map<string, OutputFile>();
  readonly printer: Printer;
  /** For each name that files compete for: the next number to put in it, and the names given out, by content. */
  private readonly namesakes = new Map<string, { count: number; readonly names: Map<string, string> }>();

  constructor(
    private readonly options: OutputOptions,
    { statements, scopes }: ScopedProgram,
    private readonly names: ReadonlyMap<Identifier, string>,
  ) {
    const all = [...printed(statements)];
    const macros = new Map<Identifier, Statement<"macro">[]>();
    for (const statement of all) if (statement.is === "macro") append(macros, statement.symbol, statement);
    const fileName = baseName(options.outputPath);
    const fileOf = this.fileOf.bind(this);
    this.printer = new options.target.printer({ ...options, statements: all, macros, names, scopes, fileName, fileOf });
  }

  main(statements: readonly Statement[]): OutputFile {
    const { target, sourcePath, outputPath, heading } = this.options;
    const { head, tail = [] } = this.printer.boilerplate();
    const comments = [this.stampFor(sourcePath), ...heading.map((line) => `${target.comments.mark} ${line}`)];
    const source = formatRows([...comments, ...head, ""], this.rowsOf(statements), tail, target.comments);
    return { name: baseName(outputPath), bytes: utf8Bytes(source.text), source };
  }

  private rowsOf(statements: readonly Statement[]): Row[] {
    const kept = statements.filter(({ is, comment = "" }) => is !== "comment" || !OLD_HEADING.test(comment));
    return withExpectations(this.printer.rows(kept), this.names);
  }

  private stampFor(path: string): string {
    return `${this.options.target.comments.mark} ${STAMP} from ${baseName(path).replace(/[^ -~]/g, "?")}`;
  }

  private fileOf(statement: Statement<"include" | "binary">): string {
    const { target } = this.options;
    const name = baseName(statement.path.replace(/^#?D\d?:/i, "")).replace(/[^\w.+-]/g, "_");
    const stem = withExtension(name, "");
    if (statement.is === "binary")
      return statement.content ? this.add(stem, extensionOf(name), statement.content, undefined) : name;
    const source = formatRows([this.stampFor(statement.path)], this.rowsOf(statement.body), [], target.comments);
    return this.add(stem, target.spelling.extension, utf8Bytes(source.text), source);
  }

  /** A file that is brought in twice is written once, if it has come out the same. */
  private add(stem: string, extension: string, bytes: Uint8Array, source: PrintedSource | undefined): string {
    const { target, outputPath, isSource } = this.options;
    const numbered = (count: number): string =>
      target.fileName?.(stem, count, extension) ?? `${stem}${count === 1 ? "" : `-${count}`}${extension}`;
    const key = numbered(1).toLowerCase();
    const namesakes = this.namesakes.get(key) ?? { count: 1, names: new Map<string, string>() };
    this.namesakes.set(key, namesakes);
    const content = source?.text ?? latin1Text(bytes);
    while (!namesakes.names.has(content)) {
      const name = numbered(namesakes.count++);
      const isMain = withExtension(baseName(outputPath), "").toLowerCase() === withExtension(name, "").toLowerCase();
      const isTaken = this.files.has(name.toLowerCase()) || (isMain && (source || name === baseName(outputPath)));
      if (isTaken || isSource(folderOf(outputPath) + name)) continue;
      this.files.set(name.toLowerCase(), { name, bytes, source, isBinary: source === undefined });
      namesakes.names.set(content, name);
    }
    return namesakes.names.get(content)!;
  }
}

/** The main file comes first. */
export function printFiles(
  program: ScopedProgram,
  names: ReadonlyMap<Identifier, string>,
  options: OutputOptions,
): OutputFile[] {
  const folder = new OutputFolder(options, program, names);
  const main = folder.main(program.statements);
  const companions = Object.entries(folder.printer.companions()).map(([name, text]) => ({
    name,
    bytes: utf8Bytes(`${text.charAt(0)} ${STAMP}\n${text}`),
    source: undefined,
  }));
  return [main, ...folder.files.values(), ...companions];
}
