// What `-R` adds: collects the relocation entries, the undefined names and the header, and puts the o65 module together.

import { dollarHex } from "../../base/text.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { addressIn, type Relocation, type Section } from "../../engine/relocation.js";
import { isKnown, relocationOf, type Value } from "../../engine/value.js";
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
import type { Range } from "../../source/source.js";
import { Node, type OperationNode } from "../../syntax/expression.js";
import type { XaOptions } from "./options.js";
import { type Region, type Segments, targetOf } from "./segments.js";
import { isCheap, isUnnamed, type XaSymbol } from "./symbol.js";
import type { XaEngine } from "./syntax.js";

const KIND_BY_SIZE: readonly O65RelocationKind[] = ["low", "word", "long"];

/** Where a value is stored. */
export interface Site {
  readonly expression: Range;
  readonly offset: number;
  readonly region: Region;
  readonly statementAddress: number;
}

type Entry = O65Relocation & Pick<Site, "statementAddress">;

/** Amends the usual result of arithmetic on a relocatable address, for an expression in this region. */
export function relocateAsXa(
  node: OperationNode,
  usual: Relocation | undefined,
  left: Relocation | undefined,
  { relocation: here }: Region,
): Relocation | undefined {
  if (node.kind === Node.Unary) return node.operator.operation === "negate" ? left : usual;
  if (usual?.misuse !== node) return usual?.part === "whole" ? usual : usual && { ...usual, part: "whole" };
  // xa looks at the left operand only: with `t` in the current segment, `t*2` is absolute but `2*t` an error.
  return here === undefined || left?.section === here.section ? undefined : usual;
}

/** Gives the relocation of a known value, and reports the arithmetic in it that no entry could express. */
export function checkedRelocation(value: Value, engine: Pick<XaEngine, "position" | "report">): Relocation | undefined {
  const relocation = isKnown(value) ? relocationOf(value) : undefined;
  if (relocation?.misuse === undefined) return relocation;
  const { name, isExternal } = relocation.section;
  const what = isExternal ? "a label of another module" : `an address in the ${name} segment`;
  const message = `this arithmetic on ${what} cannot be relocated`;
  const note = {
    message: "a number can be added to an address or taken from it; so can an address of its own segment",
  };
  engine.report.error(new Diagnostic("not-relocatable", message, engine.position.span(relocation.misuse), [note]));
  return relocation;
}

export class Module {
  /** Whether it has an opcode of the 65816. */
  isNative = false;
  alignment = 1;
  /** The options of the header, each a type and then bytes. */
  private readonly header: Uint8Array[] = [];
  private readonly relocations = { text: [] as Entry[], data: [] as Entry[] };
  private readonly statementsWithoutEntries = new Set<number>();
  /** The labels of other modules, numbered in the order of their use. */
  private readonly externals = new Map<Section, number>();

  constructor(
    private readonly engine: Pick<XaEngine, "position" | "report" | "scopes" | "symbols">,
    private readonly segments: Segments,
    private readonly options: XaOptions,
  ) {}

  /** Leaves an undefined label to another module, if that is allowed. */
  external(symbol: XaSymbol): Relocation | undefined {
    const { object, allowUndefined } = this.options;
    const isAllowed = symbol.imported || object || (allowUndefined && !isCheap(symbol.name));
    if (!isAllowed || symbol.isPending || isUnnamed(symbol.name)) return undefined;
    if (allowUndefined) symbol.imported ??= "address";
    if (symbol.relocation) return symbol.relocation;
    symbol.relocation = addressIn({ name: symbol.bareName, isExternal: true });
    this.externals.set(symbol.relocation.section, this.externals.size);
    return symbol.relocation;
  }

  addOption(bytes: Uint8Array): void {
    this.header.push(bytes);
    this.placeText();
  }

  /** Tells whether a branch can reach the target wherever the module is loaded, and reports why if not. */
  allowsBranch({ region, expression }: Site, target: Value): boolean {
    if (region.relocation === undefined || !isKnown(target)) return true;
    const { position, report } = this.engine;
    const relocation = checkedRelocation(target, this.engine);
    const message = "relocatable code cannot branch to a fixed address";
    if (relocation === undefined) report.error(new Diagnostic("not-relocatable", message, position.span(expression)));
    return relocation !== undefined && relocation.misuse === undefined;
  }

  /** Makes the relocation entry for a value that has been stored, if it needs one. */
  addEntry(
    { expression, offset, region, statementAddress }: Site,
    size: number,
    value: Value,
    isForward: boolean,
  ): void {
    const { position, report } = this.engine;
    const relocation = checkedRelocation(value, this.engine);
    if (relocation?.misuse) return;
    const isLost = region.losesFixupEntries && isForward;
    if (isLost) this.statementsWithoutEntries.add(statementAddress);
    if (!relocation || !region.relocation || (region.segment !== "text" && region.segment !== "data")) return;
    const span = position.span(expression);
    if (isLost) {
      const message =
        "this address gets no relocation entry, because it names a later label after code for a fixed address";
      const note = { message: "end that code with a bare *= before the segment changes" };
      report.lint(new Diagnostic("lost-relocation", message, span, [note]));
    }
    const { part, section, lowByte } = relocation;
    const target = targetOf(relocation);
    if (part !== "whole" && size > 1) {
      report.warn(new Diagnostic("partial-relocation", "only one byte of this word is relocated", span));
    } else if (part === "whole" && size === 1 && target !== "zero") {
      report.warn(new Diagnostic("truncated-value", "this address is cut to its low byte when it is relocated", span));
    }
    this.relocations[region.segment].push({
      statementAddress,
      offset: offset + region.toOffset,
      kind: part === "whole" ? KIND_BY_SIZE[size - 1]! : part,
      target,
      nameIndex: this.externals.get(section) ?? 0,
      lowPart: part === "high" ? lowByte : 0,
    });
  }

  checkAlignment(): void {
    const { alignment } = this;
    for (const segment of ["text", "data", "bss"] as const) {
      const { base } = this.segments.extentOf(segment);
      const message = `${segment} segment (${dollarHex(base)}) start address doesn't align to ${alignment}`;
      // xa does not check the base that -A gives.
      const level = segment === "text" && this.options.romAddress !== undefined ? "lint" : "warn";
      if (base % alignment !== 0) this.engine.report[level](new Diagnostic("misaligned", message, undefined));
    }
  }

  build(): O65Module {
    const { segments, options } = this;
    const { scopes, symbols } = this.engine;
    const extent = (segment: O65SegmentName) => {
      const { base, length } = segments.extentOf(segment);
      return { base: base & LAST_ADDRESS, length };
    };
    const contents = (segment: "text" | "data") => ({
      base: extent(segment).base,
      bytes: segments.bytesOf(segment),
      relocations: this.relocations[segment].filter(
        (entry) => segment === "data" || !this.statementsWithoutEntries.has(entry.statementAddress),
      ),
    });
    const exported = options.noGlobals
      ? []
      : symbols.all.filter((each) => each.scope === scopes.global && each.isDefined);
    const flags = (options.object ? MODE.objectFile : 0) | (this.isNative ? MODE.native65816 : 0);
    return {
      mode: flags | ALIGNMENTS.indexOf(this.alignment),
      text: contents("text"),
      data: contents("data"),
      bss: extent("bss"),
      zero: extent("zero"),
      stackSize: 0,
      options: this.headerOptions(),
      undefinedNames: [...this.externals.keys()].map(({ name }) => name),
      globals: exported.map(({ name, relocation, value }) => ({
        name: name.text,
        target: targetOf(relocation),
        value,
      })),
    };
  }

  private headerOptions(): O65Option[] {
    return this.header.map((bytes) => ({ type: bytes[0]!, bytes: bytes.subarray(1) }));
  }

  /** With `-A` the text starts after the header. */
  placeText(): void {
    const { romAddress } = this.options;
    if (romAddress === undefined) return;
    this.segments.setTextBase(romAddress + o65HeaderLength({ mode: 0, options: this.headerOptions() }));
  }
}
