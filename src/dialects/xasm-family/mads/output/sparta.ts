// The blocks of a SpartaDOS X file: fixed ones, relocatable ones, and those that tell the loader which addresses to
// update and which symbols to look up or define.

import { ByteBuffer } from "../../../../base/byte-buffer.js";
import { latin1Text } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { addressIn, type Section } from "../../../../engine/relocation.js";
import { makeValue, numberOf, relocationOf, type Value } from "../../../../engine/value.js";
import type { Range } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { LineParser } from "../parser.js";
import type { Directive } from "../syntax.js";
import type { Layout } from "./layout.js";
import type { Relocations, SectionFacts } from "./relocations.js";

const FACTS: SectionFacts = { format: "sparta", addressSize: 2, base: 0 };
const NAME_LENGTH = 8;
/** This bit of a block's memory type says that no bytes follow its header. */
const IS_EMPTY = 0x80;

enum Header {
  Fixed = 0xfffa,
  SymbolUpdate = 0xfffb,
  NewSymbol = 0xfffc,
  AddressUpdate = 0xfffd,
  Relocatable = 0xfffe,
}

/** In an update block, any byte below these is the distance to the next place. */
enum Update {
  Stride = 0xfa,
  End = 0xfc,
  AtAddress = 0xfd,
  InBlock = 0xfe,
  AddStride = 0xff,
}

interface RelocatableBlock {
  readonly number: number;
  readonly section: Section;
  readonly first: number;
  readonly memory: number;
  /** How many bytes an empty block reserves. */
  reserved: number;
  /** Whether `.ds` has opened it, and so may make it longer. */
  readonly grows: boolean;
}

export function parseSymbolName(parser: LineParser): string {
  parser.skipBlanks();
  const start = parser.position;
  const name = latin1Text(parser.string());
  if (name.length >= 1 && name.length <= NAME_LENGTH) return name;
  throw parser.diagnostic("syntax", `the name of a symbol has 1 to ${NAME_LENGTH} characters`, start);
}

function writeName(file: ByteBuffer, name: string): void {
  file.text(name.toUpperCase().slice(0, NAME_LENGTH).padEnd(NAME_LENGTH));
}

export class Sparta implements Feature {
  readonly directives: Record<string, Directive> = {
    smb: {
      help: "Make the line's label stand for a symbol of SpartaDOS X, which the loader looks up.",
      ownsLabel: true,
      parse: (parser, word, label) => {
        if (label === undefined) throw new Diagnostic("syntax", "smb needs a label", { line: parser.line, ...word });
        const name = parseSymbolName(parser).toUpperCase();
        return {
          run: () => {
            const section = this.relocations.section(name, true, FACTS);
            this.imports.add(section);
            this.mads.labels.define(label, makeValue(0, true, undefined, addressIn(section)), "constant");
          },
        };
      },
    },
    ".symbol": {
      help: "Define a label here, and have the loader make it a symbol of SpartaDOS X.",
      parse: (parser) => {
        parser.skipBlanks();
        const label = parser.reference("label");
        return {
          run: () => {
            const here = this.mads.hereValue();
            this.mads.labels.define(label, here);
            this.exports.unshift(this.symbolBlock(here, label.name.text, label));
          },
        };
      },
    },
  };
  private readonly blocks = new Map<Section, RelocatableBlock>();
  private current: RelocatableBlock | undefined = undefined;
  /** Relocatable blocks follow on from each other, whatever fixed ones come between. */
  private nextAddress = 0;
  private readonly imports = new Set<Section>();
  private exports: Uint8Array[] = [];

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly relocations: Relocations,
  ) {}

  startPass(): void {
    this.blocks.clear();
    this.imports.clear();
    this.current = undefined;
    this.nextAddress = 0;
    this.exports = [];
  }

  finishPass(): void {
    if (this.layout.kind !== "sparta") return;
    this.updateAddresses();
    this.updateSymbols();
    for (const block of this.exports) this.layout.insert(block);
  }

  openFixed(first: number): void {
    this.leaveBlock();
    this.layout.open(first, first, (length) => {
      const header = new ByteBuffer(6);
      if (length > 0) for (const word of [Header.Fixed, first, first + length - 1]) header.word(word);
      return header.toBytes();
    });
  }

  openRelocatable(memory: number, grows = false): RelocatableBlock {
    const before = this.current?.section;
    this.leaveBlock();
    const number = this.blocks.size + 1;
    const section = this.relocations.section(`block ${number}`, false, FACTS);
    const block = { number, section, first: this.nextAddress, memory, reserved: 0, grows };
    this.blocks.set(section, block);
    // Names for the room in an empty block are defined before it, from `*` (names-before-an-empty-block-lie-in-it).
    for (const symbol of before && memory & IS_EMPTY ? this.mads.engine.symbols.all : []) {
      if (symbol.relocation?.section === before && symbol.value >= block.first) symbol.relocation = addressIn(section);
    }
    this.current = block;
    this.mads.section = section;
    this.layout.open(block.first, block.first, (length) => {
      const header = new ByteBuffer(8);
      for (const word of [Header.Relocatable, number | (memory << 8), block.first, length + block.reserved])
        header.word(word);
      return header.toBytes();
    });
    return block;
  }

  openEmpty(size: number, memory: number): void {
    this.extend(this.openRelocatable(memory | IS_EMPTY), size);
  }

  /** `.ds` stores zeros in a fixed block, and after a relocatable one it opens an empty block. */
  reserve(size: number): void {
    const { current } = this;
    if (size <= 0) return;
    if (current === undefined) return this.layout.emitBytes(new Uint8Array(size));
    const block = current.grows ? current : this.openRelocatable(current.memory | IS_EMPTY, true);
    this.extend(block, size);
  }

  updateAddresses(): void {
    for (const { section, number } of [...this.blocks.values()].reverse()) {
      this.update(section, Header.AddressUpdate, (file) => file.byte(number));
    }
  }

  updateSymbols(): void {
    for (const section of this.imports)
      this.update(section, Header.SymbolUpdate, (file) => writeName(file, section.name));
  }

  symbolBlock(address: Value, name: string, range: Range): Uint8Array {
    const { report, position } = this.mads.engine;
    const section = relocationOf(address)?.section;
    const block = section && this.blocks.get(section);
    const message = "a new symbol must be an address in a block of blk reloc";
    if (!block) report.inLastPass("error", new Diagnostic("not-relocatable", message, position.span(range)));
    const file = new ByteBuffer(16);
    file.word(Header.NewSymbol);
    file.byte(block?.number ?? 0);
    file.word(numberOf(address));
    writeName(file, name);
    return file.toBytes();
  }

  private leaveBlock(): void {
    if (this.current) this.nextAddress = this.mads.engine.emitter.address;
    this.current = this.mads.section = undefined;
    this.layout.kind = "sparta";
  }

  private extend(block: RelocatableBlock, size: number): void {
    block.reserved += size;
    this.layout.open(block.first + block.reserved, block.first + block.reserved);
    this.layout.blocks.hasOrigin = false;
  }

  /** Lists the places that hold an address in the section, if there are any. */
  private update(target: Section, header: Header, writeSubject: (file: ByteBuffer) => void): void {
    const entries = this.relocations.take(target);
    if (entries.length === 0) return;
    const file = new ByteBuffer();
    file.word(header);
    writeSubject(file);
    // The loader ignores the length.
    file.word(0);
    let lastBlock: RelocatableBlock | undefined;
    let last = 0;
    for (const { address, section } of entries) {
      const block = section && this.blocks.get(section);
      if (block === undefined) {
        file.byte(Update.AtAddress);
        file.word(address);
      } else {
        if (block !== lastBlock) file.bytes([Update.InBlock, block.number]);
        const distance = address - (block === lastBlock ? last : block.first);
        file.fill(Math.floor(distance / Update.Stride), Update.AddStride);
        file.byte(distance % Update.Stride);
      }
      [lastBlock, last] = [block, address];
    }
    file.byte(Update.End);
    this.layout.insert(file.toBytes());
  }
}
