// Reads quoted text into codes. Whether xa applies the character set and the carets depends on the last keyword or label
// before the text, because it mistakes a label's row in its table for the number of a keyword. Programs such as
// c128_bdos depend on that, so it is copied, with a warning wherever it changes a byte: see slips.cases.

import { Char } from "../../base/characters.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { Parser } from "../../syntax/expression-parser.js";
import type { Name, Names } from "../../syntax/names.js";
import type { OperatorTable } from "../../syntax/operators.js";
import type { Quoting } from "./directives.js";
import type { Rules } from "./options.js";
import type { Special } from "./syntax.js";

/** What the parser has to know of the labels so far. */
export interface LabelTable {
  readonly table: readonly unknown[];
  findUsed(name: Name): { readonly row: number } | undefined;
}

/** The rows of the label table after which xa leaves text plain, as it does after `adc`, `.aasc` and `.bin`. */
const PLAIN_ROWS = [0, 121, 122];
const CONTROL_BITS = 0x1f;

export abstract class StringParser extends Parser<Special> {
  /** The warnings for the statement or value that was read last. */
  warnings: Diagnostic[] | undefined = undefined;
  /** The quoting that the manual gives the current text. */
  protected quoting: Quoting = "converted";
  /** The quoting that xa uses instead, and the word that causes it. */
  private slip: { readonly quoting: Quoting; readonly cause: string } | undefined = undefined;
  /** The labels that this statement will add to the table. Unnamed ones are undefined. */
  private readonly newLabels: (Name | undefined)[] = [];

  /** Without `labelTable`, all text is read as the manual says. */
  constructor(
    names: Names,
    operators: OperatorTable,
    readonly rules: Rules,
    private readonly labelTable: LabelTable | undefined,
  ) {
    super(names, operators, true);
  }

  protected beginStatement(): void {
    this.quoting = "converted";
    this.slip = this.warnings = undefined;
    if (this.newLabels.length > 0) this.newLabels.length = 0;
  }

  protected warn(warning: Diagnostic): void {
    this.warnings ??= [];
    this.warnings.push(warning);
  }

  protected noteAdc(): void {
    if (this.labelTable && this.rules.convertsText) this.slip = { quoting: "plain", cause: "adc" };
  }

  protected noteDefinition(name: Name | undefined): void {
    if (this.labelTable && this.rules.convertsText) this.rowOf(name, this.labelTable);
  }

  protected noteUse(name: Name | undefined): void {
    if (!this.labelTable || !this.rules.convertsText) return;
    const row = this.rowOf(name, this.labelTable);
    const label = name?.text ?? "an unnamed label";
    this.slip = PLAIN_ROWS.includes(row)
      ? { quoting: "plain", cause: `${label}, which is label number ${row + 1} of the program` }
      : { quoting: "converted", cause: label };
  }

  protected string(): number[] {
    if (!this.rules.hasSingleQuotes && this.peek() === Char.Apostrophe) {
      throw this.expected("a value", [{ message: 'the OSDK\'s xa has no single quotes: write "a"' }]);
    }
    return this.codes((this.quoting !== "raw" && this.slip?.quoting) || this.quoting);
  }

  /** Warns if the string from `start` up to here, which gave these codes, is not what the manual makes of it. */
  protected checkString(start: number, codes: readonly number[]): void {
    const { slip, position: end } = this;
    if (slip === undefined || slip.quoting === this.quoting) return;
    this.position = start;
    const documented = this.codes(this.quoting);
    this.position = end;
    if (documented.join() === codes.join()) return;
    const effect = slip.quoting === "plain" ? "leaves this text in ASCII" : "converts this text";
    const note = { message: "the bytes are xa's; to be safe from this fault of xa, write the codes as numbers" };
    this.warn(this.diagnostic("converted-character", `xa ${effect}, because it follows ${slip.cause}`, start, [note]));
  }

  private rowOf(name: Name | undefined, labels: LabelTable): number {
    const symbol = name && labels.findUsed(name);
    if (symbol) return symbol.row;
    const isNew = name === undefined || !this.newLabels.includes(name);
    // Later rows are all alike, and a line may name any number of labels.
    if (isNew && this.newLabels.length > PLAIN_ROWS.at(-1)!) return Number.POSITIVE_INFINITY;
    if (isNew) this.newLabels.push(name);
    return labels.table.length + this.newLabels.lastIndexOf(name);
  }

  /** The end of the line closes a string too. */
  private codes(quoting: Quoting): number[] {
    const { rules } = this;
    const quote = this.peek();
    const codes: number[] = [];
    for (this.position++; !this.atEnd && !this.accept(quote); ) {
      let code = this.nextInString();
      if (code === Char.Backslash && rules.hasBackslashEscape && quoting !== "raw" && !this.atEnd) {
        code = this.nextInString();
      }
      if (code === Char.Caret && rules.hasCaretEscape && quoting === "converted" && !this.atEnd) {
        code = this.nextInString();
        if (code !== Char.Caret && code !== quote) code &= CONTROL_BITS;
      }
      codes.push(quoting === "converted" ? rules.convert(code) : code);
    }
    return codes;
  }

  private nextInString(): number {
    const code = this.bytes[this.position++]!;
    return code === Char.Tab ? Char.Space : code;
  }
}
