// `.reloc`, and the update blocks of MADS's own relocatable format. A module gets those that its source leaves out.

import { Char } from "../../../../base/characters.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { Section } from "../../../../engine/relocation.js";
import {
  moduleHeader,
  PLACE_TYPES,
  type PublicSymbol,
  publicsBlock,
  reservationBlock,
  SIZE_LETTERS,
  updateBlock,
} from "../../../../formats/atari/mads-module.js";
import type { Range } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Directive } from "../syntax.js";
import type { Layout } from "./layout.js";
import type { RelocationEntry, Relocations } from "./relocations.js";

export const STACK_NAMES = ["@STACK_POINTER", "@STACK_ADDRESS", "@PROC_VARS_ADR"];
/** A module for any address is assembled here, so that none of its labels is in page zero. */
const FIRST_ADDRESS = 0x100;
const UPDATE_HEADER_SIZE = 3;
const PUBLICS_HEADER_SIZE = 4;

export class Modules implements Feature {
  readonly directives: Record<string, Directive> = {
    // reloc = [".byte" | ".word"] [expression]
    ".reloc": {
      help: "Begin a module that .link can put at any address, or with .byte anywhere in page zero.",
      parse: (parser, word) => {
        parser.skipBlanks();
        const isZeroPage = parser.acceptWord(".byte", "directive");
        if (!isZeroPage) parser.acceptWord(".word", "directive");
        const tag = parser.peekPastBlanks() === Char.End ? undefined : parser.expression();
        return { run: () => this.begin(isZeroPage, tag ? this.layout.inRange(tag, "a byte", 0, 0xff) : 0, word) };
      },
    },
  };
  /** Each gives the symbols of one `.public`, which may have been defined after it. */
  publics: (() => PublicSymbol[])[] = [];
  /** The same for the symbols that those bring with them, which come last. */
  implied: (() => PublicSymbol[])[] = [];
  /** The external symbols, each with the size of its type. */
  private readonly externals = new Map<Section, number>();
  /** The bytes that `.ds` has reserved after the module's own. */
  reserved = 0;
  private module: Section | undefined = undefined;
  private hasAddressUpdate = false;
  /** The title that the listing still owes to the update block being written. */
  private title: string | undefined = undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly relocations: Relocations,
  ) {}

  startPass(): void {
    this.publics = [];
    this.implied = [];
    this.externals.clear();
    this.module = this.title = undefined;
    this.hasAddressUpdate = false;
    this.reserved = 0;
  }

  finishPass(): void {
    if (this.layout.kind !== "reloc") return;
    this.updateAddresses("BLK UPDATE ADDRESS");
    this.updateExternals("BLK UPDATE EXTERNAL");
    this.updatePublics("BLK UPDATE PUBLIC");
  }

  external(name: string, size: number): Section {
    const section = this.relocations.section(name, true, { format: "reloc", addressSize: size, base: 0 });
    this.externals.set(section, size);
    return section;
  }

  /** A block that the source leaves out is listed under a title. */
  updateAddresses(title?: string): void {
    if (this.reserved > 0) {
      const block = reservationBlock(this.reserved);
      this.layout.insert(block);
      this.mads.listener?.showUpdate("BLK EMPTY", block, this.reserved);
    }
    this.reserved = 0;
    if (title && !this.hasAddressUpdate) this.mads.listener?.showUpdate(title);
    this.hasAddressUpdate = true;
    if (this.module) this.update(undefined, this.relocations.take(this.module), undefined);
  }

  updateExternals(title?: string): void {
    this.title = title;
    for (const [section, size] of this.externals) {
      // MADS leaves out the low byte of what is added to an external symbol, so a carry into its high byte is lost.
      const entries = this.relocations.take(section).map((entry) => ({ ...entry, lowByte: 0 }));
      this.update(section.name, entries, size);
    }
  }

  updatePublics(title?: string): void {
    this.title = title;
    const all = [...this.publics, ...this.implied.toReversed()].flatMap((describe) => describe());
    const symbols = [...new Map(all.map((symbol) => [symbol.name, symbol])).values()];
    this.implied = [];
    this.publics = [];
    if (symbols.length > 0) this.layout.insert(publicsBlock(symbols));
    for (const symbol of symbols) this.list(symbol.name, publicsBlock([symbol]).subarray(PUBLICS_HEADER_SIZE));
  }

  private begin(isZeroPage: boolean, tag: number, word: Range): void {
    const { mads, layout } = this;
    const { emitter, position, scopes } = mads.engine;
    if (layout.kind !== "dos" || emitter.length > 0) {
      throw new Diagnostic("not-relocatable", ".reloc comes once, before any bytes", position.span(word));
    }
    const base = isZeroPage ? 0 : FIRST_ADDRESS;
    this.module = mads.section = this.relocations.section("module", false, { format: "reloc", addressSize: 1, base });
    layout.kind = "reloc";
    mads.labels.bank = 1;
    const hasHeaders = layout.switches.on.h;
    mads.listener?.showInserted(moduleHeader({ tag, isZeroPage, stack: [] }, undefined));
    layout.open(base, 0, (length) => {
      const stack = STACK_NAMES.map((name) => scopes.global.symbols.get(mads.parser.names.of(name))?.value ?? 0);
      return moduleHeader({ tag, isZeroPage, stack }, hasHeaders ? length : undefined);
    });
  }

  /** The type of an external symbol's places is its own, whatever the size of each. */
  private update(name: string | undefined, entries: readonly RelocationEntry[], ownSize: number | undefined): void {
    const typeOf = ({ part, size }: RelocationEntry) =>
      part === "whole" ? SIZE_LETTERS[(ownSize ?? size) - 1] : part === "low" ? "<" : ">";
    for (const type of PLACE_TYPES) {
      const places = entries.filter((entry) => typeOf(entry) === type);
      if (places.length === 0) continue;
      const block = updateBlock({ name, type, places });
      this.layout.insert(block);
      this.list("", block.subarray(0, UPDATE_HEADER_SIZE));
      this.list(name ?? "", block.subarray(UPDATE_HEADER_SIZE));
    }
  }

  private list(text: string, bytes: Uint8Array): void {
    if (this.title) this.mads.listener?.showUpdate(this.title);
    this.title = undefined;
    this.mads.listener?.showUpdate(text, bytes);
  }
}
