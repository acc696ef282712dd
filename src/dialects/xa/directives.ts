// Every directive that starts with a dot: its names, how its operands are read, what it does, and a line of help.

import { displayText, plural } from "../../base/text.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { ALIGNMENTS, type O65SegmentName } from "../../formats/o65/module.js";
import { type Span, textOf } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import type { XaAssembler } from "./assembler.js";
import { bound } from "./definitions.js";
import { checkDataByte, FIELDS, unstored } from "./fields.js";
import { needs65816 } from "./instructions.js";
import type { Quoting } from "./strings.js";
import type { Directive, XaExpression } from "./syntax.js";

type Run = (assembler: XaAssembler, directive: Directive) => void;

export interface DirectiveRow {
  /** A listing shows the first. */
  readonly names: readonly string[];
  /** `items` may be strings too. `ignored` are not even read. Operands past the `most` must only be known. */
  readonly operands: "items" | "values" | "ignored" | Operands;
  readonly quoting?: Quoting;
  /** The operand that names a file. */
  readonly nameAt?: number;
  /** The operand that may be a string. */
  readonly textAt?: number;
  /** A word that stands for 0. */
  readonly zeroWord?: string;
  readonly help: string;
  readonly run: Run;
}

interface Operands {
  readonly least: number;
  readonly most: number;
  readonly pattern: string;
}

export const BLOCK_OPENERS = [".(", ".block", ".proc", ".scope"];
export const BLOCK_CLOSERS = [".)", ".bend", ".endproc", ".endscope"];

const NONE: Operands = { least: 0, most: 0, pattern: "" };
export const NOP = 0xea;

function codesOf(value: XaExpression): readonly number[] | undefined {
  return value.kind === Node.Special && value.special.kind === "text" ? value.special.codes : undefined;
}

function nameIn(assembler: XaAssembler, value: XaExpression): string {
  const codes = codesOf(value);
  if (codes === undefined) throw new Diagnostic("syntax", "expected text in quotes", assembler.span(value));
  return displayText(Uint8Array.from(codes));
}

const bytes: Run = (assembler, { values }) => {
  for (const value of values) {
    const codes = codesOf(value);
    if (codes) assembler.emitter.bytes(codes);
    else assembler.put(FIELDS.dataByte, value);
  }
};

const words: Run = (assembler, { values }) => {
  for (const value of values) assembler.put(FIELDS.dataWord, value);
};

const fill: Run = (assembler, { values: [length, filler] }) => {
  const count = assembler.known(length!, "a length");
  if (count < 0) throw new Diagnostic("negative-length", `the length is negative: ${count}`, assembler.span(length));
  assembler.emitter.fill(count, 0);
  if (filler === undefined) return;
  const field = unstored((_, value, slot) => {
    checkDataByte(assembler, value, slot);
    assembler.module?.anchorOf(slot.value, slot.region);
    assembler.emitter.data.fill(value, slot.offset - count, slot.offset);
  });
  assembler.put(field, filler);
};

const binary: Run = (assembler, directive) => {
  const [first, second, name] = directive.values;
  const offset = assembler.known(first!, "an offset");
  const length = assembler.known(second!, "a length");
  const { path, bytes } = assembler.binaryNamed(nameIn(assembler, name!), assembler.span(name));
  if (offset < 0 || length < 0 || offset + length > bytes.length) {
    const message = `"${path}" has ${plural(bytes.length, "byte")}, so none from ${offset} to ${offset + length}`;
    throw new Diagnostic("file-range", message, assembler.span(directive));
  }
  assembler.emitter.bytes(bytes.subarray(offset, length === 0 ? undefined : offset + length));
};

const origin: Run = (assembler, directive) => {
  const { segments, module } = assembler;
  const { segment } = segments.region;
  const [address] = directive.values;
  if (address === undefined) return segments.setAddress(undefined);
  if (codesOf(address)) {
    assembler.lint(new Diagnostic("ignored-text", "xa takes a string for no address at all", assembler.span(address)));
    return segments.setAddress(undefined);
  }
  if (module && segment !== "text") {
    const message = `in a module only the text can have a fixed address, and not the ${segment} segment`;
    throw new Diagnostic("not-relocatable", message, assembler.span(directive));
  }
  const value = assembler.known(address, "the address");
  module?.anchorOf(bound(assembler, address), segments.region);
  segments.setAddress(value);
};

const align: Run = (assembler, { values: [value] }) => {
  const { emitter, module } = assembler;
  const alignment = assembler.known(value!, "an alignment");
  if (!ALIGNMENTS.includes(alignment)) {
    const note = { message: `for any other, write .dsb -*&${alignment - 1} if it is a power of two` };
    throw new Diagnostic("out-of-range", `.align takes 1, 2, 4 or 256, not ${alignment}`, assembler.span(value), [
      note,
    ]);
  }
  emitter.fill(-emitter.address & (alignment - 1), NOP);
  if (module) module.alignment = Math.max(module.alignment, alignment);
};

const assert: Run = (assembler, { values: [condition, text] }) => {
  const message = textOf(assembler.span(text)).replace(/^["']|["']$/g, "");
  const field = unstored((_, value) => {
    if (value === 0) throw new Diagnostic("assertion", `assertion failed: ${message}`, assembler.span(condition));
  });
  assembler.put(field, condition!);
};

const headerOption: Run = (assembler, directive) => {
  const { module, job, segments, symbols } = assembler;
  if (module === undefined) return;
  const isUnderWay = () =>
    segments.extentOf("text").length > 0 || symbols.some(({ kind, pass }) => pass > 0 && kind === "label");
  if (job.options.romAddress !== undefined && isUnderWay()) {
    const message = ".fopt must come first, because with -A the length of the header decides all addresses";
    throw new Diagnostic("late-option", message, assembler.span(directive));
  }
  const items = directive.values.flatMap((value): readonly (number | XaExpression)[] => codesOf(value) ?? [value]);
  const option = new Uint8Array(Math.max(items.length, 1));
  for (const [index, item] of items.entries()) {
    const field = unstored((_, value, slot) => {
      checkDataByte(assembler, value, slot);
      option[index] = value;
    });
    if (typeof item === "number") option[index] = item;
    else assembler.put(field, item);
  }
  module.addOption(option);
};

const listBytes: Run = (assembler, { values: [value] }) => {
  const count = assembler.known(value!, "a count");
  if (assembler.lister) assembler.lister.listedBytes = count;
};

function wordOf(assembler: XaAssembler, { start, operandStart }: Directive): Span {
  return assembler.span({ start, end: operandStart });
}

function block(bracket: ".(" | ".)"): Run {
  return (assembler, directive) => {
    const { job, line, labels } = assembler;
    if (job.tracesBlocks) assembler.say(`${assembler.fileNameOf(line.source)} line ${line.number}: ${bracket}`);
    if (bracket === ".(") labels.openBlock(wordOf(assembler, directive));
    else labels.closeBlock(wordOf(assembler, directive));
  };
}

function importing(kind: "address" | "zero page"): Run {
  return (assembler, { values }) => {
    for (const value of values) {
      if (value.kind !== Node.Symbol) throw new Diagnostic("syntax", "expected a label", assembler.span(value));
      assembler.importLabel(value.name, value, kind);
    }
  };
}

function segment(name: O65SegmentName, names: readonly string[], help: string): DirectiveRow {
  const run: Run = (assembler, directive) => {
    assembler.segments.switchTo(name);
    if (name !== "data" || assembler.module) return;
    const message = "the bytes of the data segment reach no file, because this is no module";
    const note = { message: "use -R (--option relocatable), or .text for bytes, or .bss to reserve room" };
    assembler.lint(new Diagnostic("dropped-data", message, wordOf(assembler, directive), [note]));
  };
  return { names, operands: NONE, help, run };
}

function width(register: "a" | "x", isWide: boolean): DirectiveRow {
  const name = `.${register}${isWide ? "l" : "s"}`;
  const registers = register === "a" ? "the accumulator" : "X and Y";
  return {
    names: [name],
    operands: NONE,
    help: `Give immediate operands for ${registers} ${isWide ? 16 : 8} bits. It emits no rep or sep.`,
    run(assembler, directive) {
      if (isWide && assembler.cpu !== "65816") throw needs65816(assembler, name, directive);
      assembler.isWide[register] = isWide;
    },
  };
}

function ignored(name: string, help: string): DirectiveRow {
  return { names: [name], operands: "ignored", help, run() {} };
}

export const ORIGIN: DirectiveRow = {
  names: ["*=", ".org", ".reloc"],
  operands: { ...NONE, most: 1 },
  textAt: 0,
  help: "Set the address of what follows; it writes and pads nothing. With no address, go back to relocatable code.",
  run: origin,
};

export const DIRECTIVES: readonly DirectiveRow[] = [
  { names: [".byt", ".byte", ".db"], operands: "items", help: "Emit bytes and strings.", run: bytes },
  { names: [".asc"], operands: "items", help: "Emit strings and bytes.", run: bytes },
  {
    names: [".aasc"],
    operands: "items",
    quoting: "plain",
    help: "Emit strings in ASCII, whatever the character set, and bytes.",
    run: bytes,
  },
  { names: [".word", ".dw"], operands: "values", help: "Emit each value as two bytes, low first.", run: words },
  {
    names: [".dsb", ".dupb", ".blkb"],
    operands: { least: 1, most: 2, pattern: ".dsb LENGTH[,BYTE]" },
    help: "Emit LENGTH times a byte, by default 0.",
    run: fill,
  },
  {
    names: [".bin"],
    operands: { least: 3, most: 3, pattern: '.bin OFFSET,LENGTH,"FILE"' },
    quoting: "plain",
    nameAt: 2,
    help: "Emit LENGTH bytes of a file from OFFSET on; a length of 0 takes the rest.",
    run: binary,
  },
  {
    names: [".include"],
    operands: { least: 1, most: 1, pattern: '.include "FILE"' },
    nameAt: 0,
    help: "Assemble another file after this line.",
    run: (assembler, { values: [name] }) => assembler.includeAfterLine(nameIn(assembler, name!), assembler.span(name)),
  },
  ORIGIN,
  {
    names: [".align"],
    operands: { least: 1, most: 1, pattern: ".align 256" },
    help: "Pad with $EA up to a multiple of 1, 2, 4 or 256.",
    run: align,
  },
  {
    names: [".assert"],
    operands: { least: 2, most: 2, pattern: '.assert CONDITION,"MESSAGE"' },
    textAt: 1,
    help: "Fail with the message if the condition is 0.",
    run: assert,
  },
  {
    names: BLOCK_OPENERS,
    operands: NONE,
    help: "Open a block, whose labels cannot be seen from outside it.",
    run: block(".("),
  },
  {
    names: BLOCK_CLOSERS,
    operands: NONE,
    help: "Close the block.",
    run: block(".)"),
  },
  width("a", false),
  width("a", true),
  width("x", false),
  width("x", true),
  segment("text", [".text", ".code"], "Go on in the segment of code."),
  segment("data", [".data"], "Go on in the segment of data, which only a module stores."),
  segment("bss", [".bss"], "Go on in the segment of variables, which only reserves room."),
  segment("zero", [".zero", ".zeropage"], "Go on in the segment of page zero, which only reserves room."),
  { names: [".fopt"], operands: "items", help: "Add a type and bytes to the header of the module.", run: headerOption },
  { names: [".import"], operands: "values", help: "Name labels of other modules.", run: importing("address") },
  {
    names: [".importzp"],
    operands: "values",
    help: "Name labels of other modules that are in page zero.",
    run: importing("zero page"),
  },
  {
    names: [".listbytes"],
    operands: { least: 1, most: 1, pattern: ".listbytes COUNT or .listbytes unlimited" },
    zeroWord: "unlimited",
    help: "Set how many bytes of a statement the listing shows.",
    run: listBytes,
  },
  ignored(".list", "Accepted, and does nothing."),
  ignored(".xlist", "Accepted, and does nothing."),
  ignored(".end", "Accepted, and does nothing: the lines after it are assembled too."),
];

export function runDirective(assembler: XaAssembler, directive: Directive): void {
  const { row, values } = directive;
  row.run(assembler, directive);
  if (typeof row.operands !== "object") return;
  for (const extra of values.slice(row.operands.most)) {
    if (codesOf(extra)) continue;
    assembler.evaluate(extra);
    if (assembler.lateName === undefined) continue;
    const message = `${textOf(wordOf(assembler, directive))} does not take this operand`;
    throw new Diagnostic("syntax", message, assembler.span(extra), [{ message: "a colon separates two statements" }]);
  }
}
