// Hands out the lines of a macro with the arguments of one call pasted in. They are pasted as text, also into names and
// strings, so `%1*2` with `1+2` is 5.

import { ByteBuffer } from "../../../base/byte-buffer.js";
import { Char, IS_DIGIT, IS_LETTER } from "../../../base/characters.js";
import { latin1Bytes, latin1Text } from "../../../base/text.js";
import type { AtariText } from "../../../engine/atari-text.js";
import { missingParameter, undefinedLabel } from "../../../engine/errors.js";
import type { MacroCall } from "../../../engine/statements.js";
import { Common } from "../../../engine/statements.js";
import { type Line, type Range, type Source, SourceBuilder, type Span, spanOf } from "../../../source/source.js";
import { checkLength, type LineReader } from "../../../syntax/lines.js";
import { Scanner } from "../../../syntax/scanner.js";
import type { Macro } from "../shared/macros.js";
import { partsOf } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import { IS_NAME } from "./expression-parser.js";
import { commentStart, makeLine } from "./lines.js";
import type { AtasmLine } from "./syntax.js";

/** Pasted lines share pages of text, since an array for each would cost more than assembling it. */
const PAGE_SIZE = 16_384;
/** A longer one may make its page grow. */
const LONG_LINE = 256;
/** The index of a `%(name)` whose name is undefined. No call has so many arguments. */
const UNDEFINED = Number.MAX_SAFE_INTEGER;

/** `%1`, `%$1`, `%(name)` or `%$(name)` in the body of a macro. */
interface Placeholder extends Span {
  readonly isText: boolean;
  /** The number, or the name that holds it. */
  readonly index: number | Range;
  /** A parameter that the call lacks is no error there. */
  readonly isInComment: boolean;
}

/** A line of a macro's body. */
interface Template {
  readonly line: AtasmLine;
  readonly placeholders: readonly Placeholder[];
  /** Of the placeholders, unless one of them names a symbol. */
  readonly indexes: readonly number[] | undefined;
}

function placeholdersIn(line: AtasmLine): Placeholder[] {
  const placeholders: Placeholder[] = [];
  const comment = commentStart(line, line.codeStart);
  const scanner = new Scanner();
  scanner.begin(line, line.codeStart);
  while (!scanner.atEnd) {
    const start = scanner.position++;
    if (line.source.bytes[start] !== Char.Percent || scanner.accept(Char.Percent)) continue;
    const isText = scanner.accept(Char.Dollar);
    const isInComment = start >= comment;
    let index: Placeholder["index"] | undefined;
    if (IS_DIGIT[scanner.peek()]) index = scanner.digits(10);
    else if (!isInComment && scanner.accept(Char.OpenParen)) {
      const from = scanner.position;
      scanner.skip(IS_NAME);
      const name = { start: from, end: scanner.position };
      if (name.end > from && scanner.accept(Char.CloseParen)) index = name;
    }
    if (index !== undefined) placeholders.push({ line, start, end: scanner.position, isText, index, isInComment });
  }
  return placeholders;
}

function templateOf(line: AtasmLine): Template {
  const placeholders = placeholdersIn(line);
  const indexes = placeholders.map(({ index }) => index);
  return { line, placeholders, indexes: indexes.every((index) => typeof index === "number") ? indexes : undefined };
}

function firstName(bytes: Uint8Array, { start, end }: Range): string {
  let from = start;
  while (from < end && !IS_LETTER[bytes[from]!]) from++;
  let to = from;
  while (to < end && IS_NAME[bytes[to]!] && bytes[to] !== Char.Dot) to++;
  return latin1Text(bytes, from, to).toUpperCase();
}

/** A call, and the line that it is on. */
interface Site {
  readonly macro: Macro<AtasmLine>;
  readonly call: MacroCall;
  readonly caller: Line;
  readonly atariText: AtariText;
}

/** Takes the parts of a pasted line. */
type Target = Pick<SourceBuilder, "copy" | "insert">;

/** `indexes` are those of the placeholders. A placeholder that the call cannot fill stays as it is. */
function paste(target: Target, { line, placeholders }: Template, indexes: readonly number[], site: Site): void {
  const { macro, call, caller } = site;
  let copied = line.start;
  for (let place = 0; place < placeholders.length; place++) {
    const placeholder = placeholders[place]!;
    const index = indexes[place]!;
    if (index > call.arguments.length) continue;
    target.copy(line, copied, placeholder.start);
    copied = placeholder.end;
    const arg = index === 0 ? undefined : call.arguments[index - 1];
    const made = arg ? madeFrom(placeholder, site, arg) : zeroth(placeholder, macro, call);
    if (made !== undefined) target.insert(latin1Bytes(made), placeholder);
    else if (arg) target.copy(caller, arg.start, arg.end);
  }
  target.copy(line, copied, line.end);
}

/** Where each part of a pasted line was written is seldom asked, so that is worked out by pasting it again. */
export class PastedSource implements Source {
  constructor(
    readonly bytes: Uint8Array,
    private readonly start: number,
    readonly template: Template,
    private readonly indexes: readonly number[],
    private readonly site: Site,
  ) {}

  get name(): string {
    return this.template.line.source.name;
  }

  get pieces(): Source["pieces"] {
    const { start } = this;
    const text = new SourceBuilder();
    paste(text, this.template, this.indexes, this.site);
    return text
      .toSource(this.name)
      .pieces?.map((piece) => ({ ...piece, start: start + piece.start, end: start + piece.end }));
  }
}

class CallReader implements Site, LineReader<AtasmLine> {
  private index = 0;

  constructor(
    private readonly paster: Paster,
    private readonly templates: readonly Template[],
    readonly macro: Macro<AtasmLine>,
    readonly call: MacroCall,
    readonly caller: Line,
    readonly atariText: AtariText,
  ) {}

  next(): AtasmLine | undefined {
    const { templates } = this;
    return this.index < templates.length ? this.paster.lineFrom(templates[this.index++]!, this) : undefined;
  }
}

export class Paster implements Target {
  private readonly templates = new WeakMap<readonly AtasmLine[], readonly Template[]>();
  private page = new ByteBuffer(PAGE_SIZE);
  private lineStart = 0;

  constructor(private readonly assembler: AtasmAssembler) {}

  /** The call is on the line at hand. */
  reader(macro: Macro<AtasmLine>, call: MacroCall): LineReader<AtasmLine> {
    const known = this.templates.get(macro.body);
    const templates = known ?? macro.body.map(templateOf);
    if (known === undefined) this.templates.set(macro.body, templates);
    return new CallReader(this, templates, macro, call, this.assembler.line, this.assembler.atariText);
  }

  copy(line: Line, start: number, end: number): void {
    checkLength(line, this.page.length - this.lineStart + end - start);
    this.page.copy(line.source.bytes, start, end);
  }

  insert(bytes: ArrayLike<number>): void {
    this.page.bytes(bytes);
  }

  lineFrom(template: Template, site: Site): AtasmLine {
    const { line, placeholders } = template;
    if (placeholders.length === 0 || this.isSkipped(line)) return line;
    const indexes = template.indexes ?? placeholders.map((placeholder) => this.indexOf(placeholder));
    const count = site.call.arguments.length;
    for (let place = 0; place < placeholders.length; place++) {
      if (indexes[place]! > count && !placeholders[place]!.isInComment) {
        return this.spoiled(line, placeholders[place]!, indexes[place]!, count);
      }
    }
    if (this.page.length > PAGE_SIZE - LONG_LINE) this.page = new ByteBuffer(PAGE_SIZE);
    const start = this.page.length;
    this.lineStart = start;
    paste(this, template, indexes, site);
    this.assembler.countText(Math.max(line.end - line.start, this.page.length - start));
    const source = new PastedSource(this.page.data, start, template, indexes, site);
    const pasted = makeLine(source, start, this.page.length, line.number);
    pasted.codeStart += line.codeStart - line.start;
    return pasted;
  }

  private isSkipped(line: AtasmLine): boolean {
    if (this.assembler.conditions.isLive) return false;
    return partsOf(this.assembler.bodyStatement(line)).every(
      (part) => part.kind !== Common.Conditional || part.word === "if",
    );
  }

  private indexOf({ line, index }: Placeholder): number {
    if (typeof index === "number") return index;
    const { assembler } = this;
    const symbol = assembler.labels.find(assembler.names.intern(line.source.bytes, index.start, index.end));
    if (symbol === undefined) return UNDEFINED;
    symbol.isUsed = true;
    assembler.analysis?.reference(symbol, spanOf(line, index), false);
    return symbol.value;
  }

  /** The line with a fault in place of its statement. A condition stays one, so that its `.ENDIF` finds it. */
  private spoiled(line: AtasmLine, placeholder: Placeholder, index: number, count: number): AtasmLine {
    const diagnostic =
      index === UNDEFINED && typeof placeholder.index !== "number"
        ? undefinedLabel(spanOf(line, placeholder.index), () => [])
        : missingParameter(spanOf(line, placeholder), index, count);
    const condition = partsOf(this.assembler.bodyStatement(line)).find((part) => part.kind === Common.Conditional);
    return {
      ...line,
      statement: condition ? { ...condition, test: diagnostic } : { kind: Common.Invalid, diagnostic },
    };
  }
}

/** `%0` is the count of the arguments, and `%$0` the macro's name. */
function zeroth({ isText }: Placeholder, { symbol }: Macro<AtasmLine>, { arguments: args }: MacroCall): string {
  return isText ? `"${symbol.name.text.toUpperCase()}"` : String(args.length);
}

/**
 * The value of a string is its length, and the text of anything else its first name. Undefined: the argument itself.
 */
function madeFrom({ isText }: Placeholder, { caller, atariText }: Site, arg: Range): string | undefined {
  const { bytes } = caller.source;
  const isString = bytes[arg.start] === Char.Quote;
  if (isString === isText) return undefined;
  if (!isString) return firstName(bytes, arg);
  return String(atariText.string(bytes.subarray(arg.start, arg.end), spanOf(caller, arg)).length - 2);
}
