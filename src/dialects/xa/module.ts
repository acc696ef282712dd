// What `-R` adds: works out the segment to which each value belongs, collects the relocation entries, the undefined
// names and the header, and puts the o65 module together.

import { dollarHex } from "../../base/text.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { LAST_ADDRESS } from "../../formats/addresses.js";
import {
  ALIGNMENTS,
  MODE,
  type O65Module,
  type O65Option,
  type O65Relocation,
  type O65RelocationKind,
  type O65SegmentName,
} from "../../formats/o65/module.js";
import { o65HeaderLength } from "../../formats/o65/write.js";
import { Node } from "../../syntax/expression.js";
import type { XaAssembler } from "./assembler.js";
import type { Slot } from "./fields.js";
import { bareName, isCheap, isUnnamed, type XaSymbol } from "./labels.js";
import type { Region } from "./segments.js";
import type { Quantity, XaExpression } from "./syntax.js";

const KIND_BY_SIZE: readonly O65RelocationKind[] = ["low", "word", "long"];

function anchorAt(leaf: XaExpression): Quantity | undefined {
  const special = leaf.kind === Node.Special ? leaf.special : undefined;
  const quantity = special?.kind === "awaited" ? special.symbol : special?.kind === "known" ? special : undefined;
  return quantity?.target === "absolute" ? undefined : quantity;
}

/** Undefined if the value is a whole address. */
export function relocatedPart(value: XaExpression): "low" | "high" | undefined {
  const operation = value.kind === Node.Unary ? value.operator.operation : undefined;
  return operation === "lowByte" ? "low" : operation === "highByte" ? "high" : undefined;
}

interface Entry extends O65Relocation {
  /** The address of the statement that it belongs to. */
  readonly statement: number;
}

export class Module {
  /** Whether it has an opcode of the 65816. */
  isNative = false;
  alignment = 1;
  /** Each is a type and then bytes. */
  private readonly options: Uint8Array[] = [];
  private readonly relocations = { text: [] as Entry[], data: [] as Entry[] };
  private readonly statementsWithoutEntries = new Set<number>();
  /** The index of each, in the order of use. */
  private readonly undefinedNames = new Map<Quantity, number>();

  constructor(private readonly assembler: XaAssembler) {
    this.placeText();
  }

  /** Tells whether the label may be left to another module, and if so leaves it. */
  leaveUndefined(symbol: XaSymbol): boolean {
    const { object, allowUndefined } = this.assembler.job.options;
    const isAllowed = symbol.imported || object || (allowUndefined && !isCheap(symbol.name));
    if (!isAllowed || symbol.isPending || isUnnamed(symbol.name)) return false;
    if (!this.undefinedNames.has(symbol)) this.undefinedNames.set(symbol, this.undefinedNames.size);
    if (allowUndefined) symbol.imported ??= "address";
    symbol.target = "undefined";
    return true;
  }

  /** The bytes may be filled in later. */
  addOption(bytes: Uint8Array): void {
    this.options.push(bytes);
    this.placeText();
  }

  /** The address in a bound value that moves with its segment, or undefined. Throws if no entry could express it. */
  anchorOf(node: XaExpression, region: Region): Quantity | undefined {
    const walk = (each: XaExpression): Quantity | undefined => {
      if (each.kind === Node.Unary) return walk(each.operand);
      if (each.kind !== Node.Binary) return anchorAt(each);
      const [left, right] = [walk(each.left), walk(each.right)];
      const { operation } = each.operator;
      if (right === undefined && (left === undefined || operation === "add" || operation === "subtract")) return left;
      if (left === undefined && operation === "add") return right;
      const isDistance = operation === "subtract" && left?.target === right?.target && left?.target !== "undefined";
      // xa looks at the left operand only: with `t` in the current segment, `t*2` is absolute but `2*t` an error.
      if (isDistance || left?.target === region.target || region.target === "absolute") return undefined;
      const { target } = left ?? right!;
      const what = target === "undefined" ? "a label of another module" : `an address in the ${target} segment`;
      const note = {
        message: "a number can be added to an address or taken from it; so can an address of its own segment",
      };
      throw new Diagnostic(
        "not-relocatable",
        `this arithmetic on ${what} cannot be relocated`,
        this.assembler.span(each),
        [note],
      );
    };
    return walk(node);
  }

  /** Makes the entry for a field that has been filled, if it needs one. */
  relocate(slot: Slot): void {
    const { assembler } = this;
    const { value, region, field } = slot;
    const anchor = this.anchorOf(value, region);
    const isLost = region.losesLateEntries && assembler.isLastPass;
    if (isLost) this.statementsWithoutEntries.add(slot.address);
    if (anchor === undefined || region.target === "absolute") return;
    if (region.segment !== "text" && region.segment !== "data") return;
    if (isLost) {
      const message =
        "this address gets no relocation entry, because it names a later label after code for a fixed address";
      const note = { message: "end that code with a bare *= before the segment changes" };
      assembler.lint(new Diagnostic("lost-relocation", message, assembler.span(value), [note]));
    }
    const part = relocatedPart(value);
    if (part !== undefined && field.size > 1) {
      assembler.warn(
        new Diagnostic("partial-relocation", "only one byte of this word is relocated", assembler.span(value)),
      );
    } else if (part === undefined && field.size === 1 && anchor.target !== "zero") {
      const message = "this address is cut to its low byte when it is relocated";
      assembler.warn(new Diagnostic("truncated-value", message, assembler.span(value)));
    }
    this.relocations[region.segment].push({
      statement: slot.address,
      offset: slot.offset + region.toOffset,
      kind: part ?? KIND_BY_SIZE[field.size - 1]!,
      target: anchor.target,
      nameIndex: this.undefinedNames.get(anchor) ?? 0,
      lowPart: part === "high" && value.kind === Node.Unary ? assembler.valueOf(value.operand) & 0xff : 0,
    });
  }

  checkAlignment(): void {
    const { assembler, alignment } = this;
    for (const segment of ["text", "data", "bss"] as const) {
      const { base } = assembler.segments.extentOf(segment);
      const message = `${segment} segment (${dollarHex(base)}) start address doesn't align to ${alignment}`;
      if (base % alignment === 0) continue;
      const diagnostic = new Diagnostic("misaligned", message, undefined);
      // xa does not check the base that -A gives.
      if (segment === "text" && assembler.job.options.romAddress !== undefined) assembler.lint(diagnostic);
      else assembler.warn(diagnostic);
    }
  }

  build(): O65Module {
    const { segments, job, globalScope, symbols } = this.assembler;
    const extent = (segment: O65SegmentName) => {
      const { base, length } = segments.extentOf(segment);
      return { base: base & LAST_ADDRESS, length };
    };
    const contents = (segment: "text" | "data") => ({
      base: extent(segment).base,
      bytes: segments.bytesOf(segment),
      relocations: this.relocations[segment].filter(
        ({ statement }) => segment === "data" || !this.statementsWithoutEntries.has(statement),
      ),
    });
    const exported = (symbols as XaSymbol[]).filter(({ scope, isDefined }) => scope === globalScope && isDefined);
    const flags = (job.options.object ? MODE.objectFile : 0) | (this.isNative ? MODE.native65816 : 0);
    return {
      mode: flags | ALIGNMENTS.indexOf(this.alignment),
      text: contents("text"),
      data: contents("data"),
      bss: extent("bss"),
      zero: extent("zero"),
      stackSize: 0,
      options: this.headerOptions(),
      undefinedNames: [...this.undefinedNames.keys()].map((symbol) => bareName(symbol as XaSymbol)),
      globals: job.options.noGlobals
        ? []
        : exported.map(({ name, target, value }) => ({ name: name.text, target, value })),
    };
  }

  private headerOptions(): O65Option[] {
    return this.options.map((bytes) => ({ type: bytes[0]!, bytes: bytes.subarray(1) }));
  }

  private placeText(): void {
    const { job, segments } = this.assembler;
    const { romAddress } = job.options;
    if (romAddress === undefined) return;
    segments.setTextBase(romAddress + o65HeaderLength({ mode: 0, options: this.headerOptions() }));
  }
}
