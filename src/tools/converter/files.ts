// Prints a fitted program into files: the main one, and beside it one for each include and each inserted binary.

import { append } from "../../base/groups.js";
import { baseName, extensionOf, folderOf, withExtension } from "../../base/paths.js";
import { latin1Text, utf8Bytes } from "../../base/text.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import type { Identifier } from "./ir/expressions.js";
import { printed, type Statement } from "./ir/statements.js";
import { type Page, pageOf } from "./page.js";
import { withExpectations } from "./passes/expectations.js";
import type { Scoped } from "./passes/locals.js";
import type { Printer, Row } from "./printers/printer.js";
import type { Target } from "./printers/target.js";

/** Every converted source says this in its first line. */
const STAMP = "Converted by poly65";

/** What an earlier conversion, or the disassembler, has said of the source does not hold for the result. */
const OLD_HEADING = new RegExp(`^ *(?:${STAMP}|poly65:? dialect ?=|To assemble (?:it:|this, run))`);

export interface OutputFile {
  /** Without a folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Undefined if it is no source. */
  readonly page: Page | undefined;
  /** True of an inserted binary. Every other file starts with a comment line. */
  readonly isBinary?: boolean;
}

export interface Order {
  readonly target: Target;
  readonly cpu: Cpu;
  readonly hasHeaders: boolean;
  readonly sourcePath: string;
  readonly outputPath: string;
  /** Comments for the top of the main file. */
  readonly heading: readonly string[];
  /** Whether a file of this path is one of the program's sources. */
  isSource(path: string): boolean;
}

class Folder {
  /** By name in lower case. */
  readonly files = new Map<string, OutputFile>();
  readonly printer: Printer;
  /** For each name that files would like to have: the next number to put in it, and the names given, by content. */
  private readonly namesakes = new Map<string, { count: number; readonly names: Map<string, string> }>();

  constructor(
    private readonly order: Order,
    { statements, scopes }: Scoped,
    private readonly names: ReadonlyMap<Identifier, string>,
  ) {
    const all = [...printed(statements)];
    const macros = new Map<Identifier, Statement<"macro">[]>();
    for (const statement of all) if (statement.is === "macro") append(macros, statement.symbol, statement);
    this.printer = order.target.printer({
      ...order,
      statements: all,
      macros,
      fileName: baseName(order.outputPath),
      nameOf: (symbol) => names.get(symbol)!,
      isLocal: (symbol) => scopes.has(symbol),
      fileOf: (statement) => this.fileOf(statement),
    });
  }

  main(statements: readonly Statement[]): OutputFile {
    const { sourcePath, outputPath, heading } = this.order;
    const { head, tail } = this.printer.frame();
    const comments = [this.stampFor(sourcePath), ...heading.map((line) => `${this.printer.commentMark} ${line}`)];
    const page = pageOf([...comments, ...head, ""], this.rowsOf(statements), tail, this.printer);
    return { name: baseName(outputPath), bytes: utf8Bytes(page.text), page };
  }

  private rowsOf(statements: readonly Statement[]): Row[] {
    const kept = statements.filter(({ is, comment = "" }) => is !== "comment" || !OLD_HEADING.test(comment));
    return withExpectations(this.printer.rows(kept), this.names);
  }

  private stampFor(path: string): string {
    return `${this.printer.commentMark} ${STAMP} from ${baseName(path).replace(/[^ -~]/g, "?")}`;
  }

  private fileOf(statement: Statement<"include" | "binary">): string {
    const { target } = this.order;
    const written = baseName(statement.path.replace(/^#?D\d?:/i, "")).replace(/[^\w.+-]/g, "_");
    const stem = withExtension(written, "");
    if (statement.is === "binary")
      return statement.content ? this.add(stem, extensionOf(written), statement.content, undefined) : written;
    const page = pageOf([this.stampFor(statement.path)], this.rowsOf(statement.body), [], this.printer);
    return this.add(stem, target.spelling.extension, utf8Bytes(page.text), page);
  }

  /** A file that is brought in twice is written once, if it has come out the same. */
  private add(stem: string, extension: string, bytes: Uint8Array, page: Page | undefined): string {
    const { target, outputPath, isSource } = this.order;
    const numbered = (count: number): string =>
      target.fileName?.(stem, count, extension) ?? `${stem}${count === 1 ? "" : `-${count}`}${extension}`;
    const wish = numbered(1).toLowerCase();
    const namesakes = this.namesakes.get(wish) ?? { count: 1, names: new Map<string, string>() };
    this.namesakes.set(wish, namesakes);
    const content = page?.text ?? latin1Text(bytes);
    while (!namesakes.names.has(content)) {
      const name = numbered(namesakes.count++);
      const isMain = withExtension(baseName(outputPath), "").toLowerCase() === withExtension(name, "").toLowerCase();
      const isTaken = this.files.has(name.toLowerCase()) || (isMain && (page || name === baseName(outputPath)));
      if (isTaken || isSource(folderOf(outputPath) + name)) continue;
      this.files.set(name.toLowerCase(), { name, bytes, page, isBinary: page === undefined });
      namesakes.names.set(content, name);
    }
    return namesakes.names.get(content)!;
  }
}

/** The main file comes first. */
export function filesOf(program: Scoped, names: ReadonlyMap<Identifier, string>, order: Order): OutputFile[] {
  const folder = new Folder(order, program, names);
  const main = folder.main(program.statements);
  const companions = Object.entries(folder.printer.companions()).map(([name, text]) => ({
    name,
    bytes: utf8Bytes(`${text.charAt(0)} ${STAMP}\n${text}`),
    page: undefined,
  }));
  return [main, ...folder.files.values(), ...companions];
}
