// Regions go in, and rows of source in one dialect come out. An instruction is written as one only if the dialect
// will assemble it to the same bytes; otherwise its bytes are written, with the instruction as their comment.

import { hex, hexBytes, latin1Text } from "../../base/text.js";
import { type Decoded, instructionText, isRelative, namesAddress, operandText, valueText } from "../../cpu/decode.js";
import { type Cpu, instructionSet } from "../../cpu/instruction-set.js";
import { MODES } from "../../cpu/modes.js";
import type { Spelling } from "../../engine/spelling.js";
import { addressText, LAST_ADDRESS } from "../../formats/addresses.js";
import { sizedRegister } from "./flow.js";
import { addressOf, type Block, type Pointer, type Region, Use } from "./image.js";
import { valueOffset } from "./labels.js";

const STATEMENT_COLUMN = 8;
const COMMENT_COLUMN = 40;
const BYTES_IN_ROW = 8;
const SHORTEST_FILL = 16;
const LONGEST_FILL = 0x4000;
const LONGEST_STRING = 48;
/** Printable bytes are text if they hold a word. */
const TEXT = /^(?=.{6})(?=.*[A-Za-z]{3})[\w ][ -~]*/;
const LEAST_LETTER_SHARE = 0.7;

export const byteText = (value: number): string => `$${hex(value, 2)}`;

export function withAddend(name: string, addend: number): string {
  return addend === 0 ? name : `${name}${addend > 0 ? "+" : ""}${addend}`;
}

export class SourceWriter {
  readonly rows: string[] = [];
  /** The addresses outside the program whose names were used. */
  private readonly usedNames = new Map<number, string>();
  private readonly defined = new Set<string>();
  private readonly registerWidths = { a: 1, x: 1 };

  constructor(
    readonly spelling: Spelling,
    private readonly cpu: Cpu,
    private readonly outsideNames: ReadonlyMap<number, string>,
    /** Gives the prefix that a label has where it is defined. */
    private readonly labelPrefix: (name: string) => string = () => "",
  ) {}

  /** A label that is too long for its column gets a row of its own. */
  row(statement: string, label = "", comment = ""): void {
    const written = label && this.labelPrefix(label) + label;
    const fits = written.length < STATEMENT_COLUMN;
    if (!fits) this.rows.push(written);
    const text = (fits ? written : "").padEnd(STATEMENT_COLUMN) + statement;
    this.rows.push(comment ? `${text.padEnd(COMMENT_COLUMN - 1)} ; ${comment}` : text.trimEnd());
    this.defined.add(label);
  }

  gap(): void {
    if (this.rows.at(-1) !== "") this.rows.push("");
  }

  block(block: Block): void {
    const { region } = block;
    let wasCode: boolean | undefined;
    for (let offset = block.start; offset < block.end; ) {
      const decoded = region.instructions.get(offset);
      if (wasCode === (decoded === undefined)) this.gap();
      wasCode = decoded !== undefined;
      const [statement, size, note] = decoded ? this.instruction(region, decoded) : this.data(block, offset);
      const comment = `${hex(region.address + offset, 4)}  ${note ?? ""}`.trimEnd();
      this.row(statement, region.labels.get(offset), comment);
      if (decoded && /^(?:jmp|rt.)$/.test(decoded.opcode.mnemonic)) this.gap();
      offset += size;
    }
    this.gap();
  }

  /** An address in the zero page is its own low byte. */
  private expression({ part, target, addend }: Pointer, isAddress = false): string {
    const [name, distance] = typeof target === "string" ? [target, 0] : this.nameOf(target.region, target.offset);
    const sum = withAddend(name, distance + addend);
    const isInZeroPage = typeof target === "string" || addressOf(target) + addend <= 0xff;
    if (part === "whole" || (part === "low" && isAddress && isInZeroPage)) return sum;
    return (part === "low" ? "<" : ">") + (sum === name ? sum : this.spelling.brackets.join(sum));
  }

  private nameOf(region: Region, offset: number): [name: string, distance: number] {
    const start = region.startOf(offset);
    const own = start === offset ? undefined : this.outsideName(addressOf({ region, offset }));
    return own ? [own, 0] : [region.labels.get(start)!, offset - start];
  }

  private outsideName(address: number): string | undefined {
    const name = this.outsideNames.get(address);
    if (name === undefined) return undefined;
    this.usedNames.set(address, name);
    this.defined.add(name);
    return name;
  }

  private instruction(region: Region, decoded: Decoded): [string, number, string] {
    const offset = decoded.address - region.address;
    const bytes = [...region.bytes.subarray(offset, offset + decoded.size)];
    const statement = this.spell(region, decoded);
    if (statement === undefined) {
      return [this.spelling.bytes(bytes.map(byteText)), decoded.size, instructionText(decoded)];
    }
    this.setRegisterWidth(decoded);
    return [statement.trimEnd(), decoded.size, hexBytes(bytes)];
  }

  private spell(region: Region, decoded: Decoded): string | undefined {
    const { opcode, value } = decoded;
    const { form } = MODES[opcode.mode];
    const instruction = instructionSet(this.cpu).instructions.get(opcode.mnemonic);
    const start = this.spelling.instruction(opcode, value);
    if (start === undefined || instruction?.exactly(form, opcode.width)?.code !== opcode.code) return undefined;
    if (opcode.width === 0) return start;
    if (decoded.size > 1 + opcode.width && !this.spelling.registerWidth) return undefined;

    const pointer = region.pointers.get(valueOffset(region, decoded));
    const named = pointer
      ? this.expression(pointer, namesAddress(decoded))
      : namesAddress(decoded) && this.outsideName(value);
    const pattern = operandText(decoded, "\0").replace(/[xy]/, (index) =>
      /^[A-Z]/.test(start) ? index.toUpperCase() : index,
    );
    const withValue = (text: string): string => start + pattern.replace("\0", () => text);
    if (isRelative(opcode)) {
      if (value < 0 || value > LAST_ADDRESS) return undefined;
      return withValue(named || withAddend("*", value - decoded.address));
    }
    const text = named || valueText(decoded);
    if (!namesAddress(decoded)) return withValue(text);

    // An assembler takes the narrowest form that fits, but the absolute one for a label that it has not met yet.
    // Some get even a forced zero-page address wrong then, so there a number is safer, unless it must be relocated.
    const isForward = Boolean(named) && !this.defined.has(/\w+/.exec(text)![0]);
    if (isForward && opcode.width === 1 && pointer?.part !== "low") return withValue(valueText(decoded));
    const narrowest = instruction.nearest(form, value > LAST_ADDRESS ? 3 : value > 0xff ? 2 : 1);
    const isDefaultWidth =
      narrowest?.width === opcode.width && (!isForward || instruction.nearest(form, 2) === narrowest);
    const prefix = isDefaultWidth ? "" : this.spelling.widthPrefixes[opcode.width];
    return prefix === undefined ? undefined : withValue(prefix + text);
  }

  private setRegisterWidth({ opcode, size }: Decoded): void {
    const register = sizedRegister(opcode);
    if (register === undefined || this.registerWidths[register] === size - 1) return;
    this.registerWidths[register] = size - 1;
    this.row(this.spelling.registerWidth!(register, size - 1));
  }

  /** Spells one row of data: pointers, a run of one value, a string, or plain bytes. It ends before the next label. */
  private data(block: Block, offset: number): [string, number] {
    const { spelling } = this;
    const { region } = block;
    if (region.pointers.has(offset)) return this.pointerRow(block, offset);
    const isPlain = (at: number): boolean =>
      at < block.end && region.uses[at] === Use.Unknown && (at === offset || !region.labels.has(at));
    const lengthAt = (from: number, longest: number, fits: (byte: number) => boolean): number => {
      let end = from;
      while (end < from + longest && isPlain(end) && fits(region.bytes[end]!)) end++;
      return end - from;
    };
    const fillAt = (from: number): number => {
      const length = spelling.fill ? lengthAt(from, LONGEST_FILL, (byte) => byte === region.bytes[from]) : 0;
      return length >= SHORTEST_FILL ? length : 0;
    };
    const textAt = (from: number): string => {
      const length = lengthAt(from, LONGEST_STRING, (byte) => !spelling.unquotable.includes(String.fromCharCode(byte)));
      const text = TEXT.exec(/^[ -~]*/.exec(latin1Text(region.bytes, from, from + length))![0])?.[0] ?? "";
      return text.replace(/[^\w ]/g, "").length >= text.length * LEAST_LETTER_SHARE ? text : "";
    };

    const fill = fillAt(offset);
    if (fill) return [spelling.fill!(fill, byteText(region.bytes[offset]!)), fill];
    const text = textAt(offset);
    if (text) return [spelling.bytes([spelling.string(text)]), text.length];
    let end = offset + 1;
    while (end < offset + BYTES_IN_ROW && isPlain(end) && !fillAt(end) && !textAt(end)) end++;
    return [spelling.bytes(Array.from(region.bytes.subarray(offset, end), byteText)), end - offset];
  }

  private pointerRow({ region, end: limit }: Block, offset: number): [string, number] {
    const { size } = region.pointers.get(offset)!;
    const items = [this.expression(region.pointers.get(offset)!)];
    let end = offset + size;
    for (; end < limit && items.length < BYTES_IN_ROW / 2 && !region.labels.has(end); end += size) {
      const pointer = region.pointers.get(end);
      if (pointer?.size !== size) break;
      items.push(this.expression(pointer));
    }
    return [size === 1 ? this.spelling.bytes(items) : this.spelling.words(items), end - offset];
  }

  /** The definitions of the outside names that the rows use. */
  equates(): string[] {
    const width = Math.max(STATEMENT_COLUMN - 1, ...[...this.usedNames.values()].map((name) => name.length));
    const addresses = [...this.usedNames].sort(([first], [second]) => first - second);
    const textOf = (value: number): string => (value > 0xff ? addressText(value) : byteText(value));
    return addresses.map(([value, name]) => `${name.padEnd(width)} ${this.spelling.equate} ${textOf(value)}`);
  }
}
