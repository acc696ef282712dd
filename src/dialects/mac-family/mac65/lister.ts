// Writes MAC/65's listing while the second pass runs. A line's row is made when the next line begins, because only
// then are its bytes and errors known, and because `.OPT` and `.TAB` act on their own row.

import { hex, latin1Text } from "../../../base/text.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { AtariText } from "../../../engine/atari-text.js";
import type { Engine } from "../../../engine/engine.js";
import type { Macro } from "../../../engine/macros.js";
import type { ProgramSymbol } from "../../../engine/symbols.js";
import { LineSpeller, listedNumber } from "../../../formats/atari/mac65/list.js";
import type { Name } from "../../../syntax/names.js";
import type { Regions } from "../shared/regions.js";
import { Kind } from "../shared/syntax.js";
import type { Calls } from "./calls.js";
import { ERROR_MARK, errorName, errorNumberOf, errorTotal } from "./errors.js";
import { WORD } from "./expression-parser.js";
import type { Mac65Options } from "./options.js";
import { type Layout, Pages } from "./pages.js";
import { CrossReference, symbolRows } from "./symbol-table.js";
import type { Mac65Line, Mac65Statement, Switches } from "./syntax.js";
import { Tokenizer } from "./tokenizer.js";

/** The columns before the line: its address, its bytes, and the M of a macro. */
const CODE_COLUMNS = 16;
const FIRST_OWN_NUMBER = 100;
const MOST_ERRORS_IN_ROW = 3;

interface Row {
  readonly line: Mac65Line;
  /** The statement after the label. It is undefined if the line is only read, as in the definition of a macro. */
  readonly statement: Mac65Statement | undefined;
  /** The line number, unless the line is in a macro and shows none. */
  readonly number: number | undefined;
  readonly isInMacro: boolean;
  readonly address: number;
  /** Where the row's first byte lies in the emitter. */
  readonly offset: number;
  value: number | undefined;
  errors: Set<string> | undefined;
}

function mainPart(statement: Mac65Statement): Mac65Statement {
  if (statement.kind !== Kind.Row) return statement;
  return statement.parts.findLast((part) => part.kind !== Kind.Own || part.is !== "lint") ?? statement;
}

function showsAddress(statement: Mac65Statement | undefined): boolean {
  if (statement?.kind === Kind.Own) return statement.is === "end";
  return statement?.kind === Kind.Label || statement?.kind === Kind.Origin || statement?.kind === Kind.Storage;
}

interface State {
  readonly calls: Calls;
  readonly layout: Layout;
  readonly regions: Regions;
  readonly switches: Switches;
}

export class Lister {
  private readonly pages: Pages;
  private readonly speller = new LineSpeller();
  private readonly tokenizer = new Tokenizer();
  private readonly references: CrossReference | undefined;
  private row: Row | undefined = undefined;
  private nextOwnNumber = FIRST_OWN_NUMBER;

  constructor(
    private readonly engine: Pick<Engine, "conditionals" | "emitter" | "report" | "symbols">,
    private readonly state: State,
    { crossReference, atascii }: Mac65Options,
  ) {
    this.tokenizer.atariText = new AtariText(atascii);
    this.pages = new Pages(state.layout, () => state.switches.eject);
    this.references = crossReference ? new CrossReference() : undefined;
  }

  beginLine(line: Mac65Line, statement: Mac65Statement | undefined): void {
    this.endLine();
    const { conditionals, emitter } = this.engine;
    const { calls, switches } = this.state;
    const written = calls.isInside ? undefined : (line.ownNumber ?? line.number);
    this.row = {
      line,
      statement: statement && conditionals.isLive ? mainPart(statement) : undefined,
      number: switches.num ? this.nextOwnNumber++ : written,
      isInMacro: calls.isInside,
      address: emitter.loadAddress,
      offset: emitter.length,
      value: undefined,
      errors: undefined,
    };
  }

  showValue(value: number): void {
    if (this.row) this.row.value = value;
  }

  showError(diagnostic: Diagnostic): void {
    const number = errorNumberOf(diagnostic);
    if (this.row === undefined) return;
    this.row.errors ??= new Set();
    this.row.errors.add(number === undefined ? diagnostic.message : errorName(number));
  }

  refer(symbol: ProgramSymbol, isDefinition: boolean): void {
    if (this.row) this.noteReference(symbol, this.row.line, isDefinition);
  }

  referToMacro(name: Name, line: Mac65Line): void {
    this.noteReference(name, line, false);
  }

  /** Gives all rows, with the count of errors and the symbols. */
  finish(macros: readonly Macro[]): string[] {
    const { engine, state, pages } = this;
    const symbols = engine.symbols.all;
    this.endLine();
    pages.add("");
    pages.add(errorTotal(engine.report.errorCount, symbols));
    if (!state.switches.list) return pages.rows;
    state.layout.subtitle = "SYMBOLS";
    pages.eject();
    for (const row of symbolRows(symbols, macros, this.references)) pages.add(row);
    return pages.rows;
  }

  private noteReference(subject: ProgramSymbol | Name, line: Mac65Line, isDefinition: boolean): void {
    if (!this.state.switches.xref) return;
    const number = (line === this.row?.line ? this.row.number : undefined) ?? line.ownNumber ?? line.number;
    this.references?.add(subject, { page: this.pages.number, line: number, isDefinition });
  }

  endLine(): void {
    const { row, pages } = this;
    if (row === undefined) return;
    this.row = undefined;
    const { conditionals, emitter } = this.engine;
    const { layout, switches } = this.state;
    // A false `.IF` is listed, with its value.
    const isSkipped = !conditionals.isLive && row.value === undefined;
    const isCode = emitter.length > row.offset || row.statement?.kind === Kind.Label;
    const isHidden = (isSkipped && !switches.clist) || (row.isInMacro && !switches.mlist && !isCode);
    if (row.errors === undefined && (isHidden || !switches.list)) return;

    const count = this.bytesPerRow(row);
    const first = emitter.length > row.offset ? this.codeOf(row, row.offset, count) : this.codeWithoutBytes(row);
    const text = `${first.padEnd(CODE_COLUMNS - 1)}${row.isInMacro ? "M" : " "}${this.textOf(row)}`;
    pages.addWrapped(text, CODE_COLUMNS + layout.tabs[2] + 1);
    for (let at = row.offset + count; at < emitter.length; at += count) pages.add(this.codeOf(row, at, count));
    if (row.errors) pages.add(ERROR_MARK + [...row.errors].slice(0, MOST_ERRORS_IN_ROW).reverse().join(" "));
    if (row.statement?.kind === Kind.Own && row.statement.is === "page") pages.eject();
  }

  private bytesPerRow({ statement, offset }: Row): number {
    if (statement?.kind === Kind.Data && (statement.type === "word" || statement.type === "dbyte")) return 2;
    const isData = statement?.kind === Kind.Data || statement?.kind === Kind.Floats;
    return isData ? this.state.layout.bytesPerRow : this.engine.emitter.length - offset;
  }

  /** The address and up to `count` bytes, from this offset in the emitter on. */
  private codeOf({ address, offset }: Row, from: number, count: number): string {
    const { data, length } = this.engine.emitter;
    let code = `${hex((address + from - offset) & WORD, 4)} `;
    for (let index = from; index < from + count && index < length; index++) code += hex(data[index]!, 2);
    return code;
  }

  private codeWithoutBytes({ statement, address, value }: Row): string {
    const shown = statement?.kind === Kind.Local ? this.state.regions.count : value;
    if (shown !== undefined) return `    =${hex(shown, 4)}`;
    return showsAddress(statement) ? hex(address & WORD, 4) : "";
  }

  /** A line that is too long for tokens is shown as it was written. */
  private textOf({ line, number }: Row): string {
    // A line of a macro has blanks in place of its number (expanded-line-keeps-the-width-of-its-number).
    const lead =
      number === undefined ? " ".repeat(listedNumber(line.ownNumber ?? line.number).length) : listedNumber(number);
    const tokens = line.saved?.tokens ?? this.tokenizer.tokenize(line).tokens;
    this.speller.useTabs(this.state.layout.tabs);
    if (tokens === undefined) return lead + latin1Text(line.source.bytes, line.textStart, line.end);
    return this.speller.spell({ number: line.number, tokens }, lead);
  }
}
