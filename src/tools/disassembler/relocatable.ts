// An o65 module as source for `xa -R`. Its relocation entries say exactly which bytes are addresses, so each becomes a
// pointer, and the assembler makes the same entry from it. xa exports every outermost label, so the source lies in a
// block, and `+` marks the labels that the module exports.

import { DEFAULT_BASES } from "../../dialects/xa/options.js";
import { addressText } from "../../formats/addresses.js";
import {
  ALIGNMENTS,
  extentOf,
  MODE,
  type O65Module,
  type O65Relocation,
  type O65SegmentName,
  RELOCATION_KINDS,
  SEGMENT_NAMES,
} from "../../formats/o65/module.js";
import { type Cell, type Image, type Pointer, Region, Use } from "./image.js";
import { byteText, type SourceWriter, withAddend } from "./source-writer.js";

/** The zero page comes first, so that the code knows its labels. */
const SOURCE_ORDER = ["zero", "text", "data", "bss"] as const;

export class Relocatable {
  readonly regions: Readonly<Record<O65SegmentName, Region>>;
  /** Each relocation entry as a pointer, with its region and offset. */
  private readonly relocations: readonly (readonly [Region, number, Pointer])[];

  constructor(
    private readonly module: O65Module,
    image: Image,
  ) {
    const reserved = (name: O65SegmentName): Region => {
      const { base, length } = extentOf(module, name);
      return new Region(SEGMENT_NAMES.indexOf(name), base, new Uint8Array(length & 0xffff));
    };
    this.regions = { text: image.regions[0]!, data: image.regions[1]!, bss: reserved("bss"), zero: reserved("zero") };
    this.relocations = (["text", "data"] as const).flatMap((name) =>
      module[name].relocations.flatMap((relocation) => {
        const pointer = this.pointerOf(this.regions[name], relocation);
        return pointer ? [[this.regions[name], relocation.offset, pointer] as const] : [];
      }),
    );
  }

  /** The names that labels must not take. */
  get names(): string[] {
    return [...this.module.undefinedNames, ...this.module.globals.map(({ name }) => name)];
  }

  /** The bytes of the text segment that are exported or pointed to. */
  get hints(): Cell[] {
    const exported = this.module.globals
      .filter(({ target }) => target === "text")
      .map(({ value }) => this.cellOf("text", value));
    return [...exported, ...this.relocations.map(([, , { target }]) => target)].filter(
      (target): target is Cell =>
        typeof target !== "string" && target.region === this.regions.text && target.offset < target.region.bytes.length,
    );
  }

  /** The flags of xa that give this module's header. */
  get flags(): string[] {
    const bases = SEGMENT_NAMES.filter((name) => this.regions[name].address !== DEFAULT_BASES[name]).map(
      (name) => `-b${name[0]} ${this.regions[name].address}`,
    );
    const isObject = this.module.mode & MODE.objectFile;
    return ["-R", ...(isObject ? ["-c"] : this.module.undefinedNames.length > 0 ? ["-U"] : []), ...bases];
  }

  /** Replaces the guessed pointers by the module's own. An instruction that contradicts them becomes data. */
  addPointers(): void {
    for (const region of [this.regions.text, this.regions.data]) {
      for (const [offset, use] of region.uses.entries()) if (use === Use.Table) region.uses[offset] = Use.Unknown;
      region.pointers.clear();
    }
    const isOperand = (region: Region, offset: number, { size }: Pointer): boolean =>
      region.instructions.get(offset - 1)?.size === size + 1;
    for (const [region, offset, pointer] of this.relocations) {
      if (isOperand(region, offset, pointer)) continue;
      for (let at = offset; at < offset + pointer.size; at++) region.forget(at);
    }
    for (const [region, offset, pointer] of this.relocations) {
      if (isOperand(region, offset, pointer)) region.pointers.set(offset, pointer);
      else if (pointer.size <= 2) region.addTableEntry(offset, pointer);
    }
    for (const { name, target, value } of this.module.globals) {
      if (target === "absolute" || target === "undefined") continue;
      const { region, offset } = this.cellOf(target, value);
      const isLabel = region.address + offset === value && region.startOf(offset) === offset;
      if (isLabel && !region.labels.has(offset)) region.labels.set(offset, name);
    }
  }

  write(writer: SourceWriter): void {
    const { options, globals, mode } = this.module;
    // `.align` marks the module, and must stand where it needs no padding.
    const alignment = ALIGNMENTS[mode & MODE.alignment]!;
    const aligned = SEGMENT_NAMES.find((name) => this.regions[name].address % alignment === 0);
    for (const { type, bytes } of options) writer.row(`.fopt ${[type, ...bytes].map(byteText).join(",")}`);
    if (globals.length > 0) writer.rows.push("; These emit nothing. They put the exported names in order.");
    for (const { name } of globals) writer.row(`.dsb 0,<${name}`);
    writer.row(".(");
    for (const name of SOURCE_ORDER) {
      const region = this.regions[name];
      writer.gap();
      writer.row(`.${name}`);
      if (name === aligned && alignment > 1) writer.row(`.align ${alignment}`);
      this.writeUnplacedGlobals(writer, name);
      if (name === "text" || name === "data") writer.block({ region, start: 0, end: region.bytes.length });
      else this.writeReserved(writer, region);
      const lastLabel = region.labels.get(region.bytes.length);
      if (lastLabel) writer.row("", lastLabel);
    }
    this.writeUnplacedGlobals(writer, "absolute");
    writer.row(".)");
  }

  /** Defines the globals that no label stands for. At the start of a segment, `*` is its base. */
  private writeUnplacedGlobals(writer: SourceWriter, segment: O65SegmentName | "absolute"): void {
    const region = segment === "absolute" ? undefined : this.regions[segment];
    for (const { name, target, value } of this.module.globals) {
      if (target !== segment || region?.labels.get(value - region.address) === name) continue;
      writer.rows.push(`+${name} = ${region ? withAddend("*", value - region.address) : addressText(value)}`);
    }
  }

  private writeReserved(writer: SourceWriter, { labels, bytes }: Region): void {
    const starts = [...new Set([0, ...labels.keys()])]
      .filter((start) => start < bytes.length)
      .sort((first, second) => first - second);
    for (const [index, start] of starts.entries()) {
      writer.row(`.dsb ${(starts[index + 1] ?? bytes.length) - start}`, labels.get(start));
    }
  }

  /** Finds the byte of a segment that is nearest to the address. */
  private cellOf(name: O65SegmentName, address: number): Cell {
    const region = this.regions[name];
    return { region, offset: Math.max(0, Math.min(address - region.address, region.bytes.length)) };
  }

  /** xa has no way to write a bank byte, and a long address only as an operand. */
  private pointerOf(region: Region, { offset, kind, target, nameIndex, lowPart }: O65Relocation): Pointer | undefined {
    if (kind === "bank" || target === "absolute") return undefined;
    const { size } = RELOCATION_KINDS[kind];
    const part = kind === "low" || kind === "high" ? kind : "whole";
    const stored = region.bytes.subarray(offset, offset + size).reduceRight((sum, byte) => (sum << 8) | byte, 0);
    const address = kind === "high" ? (stored << 8) | lowPart : stored;
    if (target === "undefined") return { part, size, target: this.module.undefinedNames[nameIndex]!, addend: address };
    // A low byte does not tell its page. Any gives the same entry, so the segment's first address that fits is taken.
    const base = this.regions[target].address;
    const whole = kind === "low" ? base + ((address - base) & 0xff) : address;
    const cell = this.cellOf(target, whole);
    return { part, size, target: cell, addend: whole - base - cell.offset };
  }
}
