// The directives that move the address: `org`, `run`, `ini`, `.ds` and `.align`, and `.pages`, which checks it.

import { ByteBuffer } from "../../../../base/byte-buffer.js";
import { Char } from "../../../../base/characters.js";
import { dollarHex, plural } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { INIT_VECTOR, RUN_VECTOR } from "../../../../formats/atari/xex.js";
import type { Range } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import { BYTE, WORD } from "../../shared/values.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Data } from "../code/data.js";
import { type DataItem, PLAIN_BYTE, parseItems } from "../code/data-parser.js";
import type { BlockKind } from "../open-blocks.js";
import type { LineParser } from "../parser.js";
import type { Directive, MadsExpression, Statement } from "../syntax.js";
import type { Layout } from "./layout.js";
import type { Modules } from "./modules.js";
import type { Sparta } from "./sparta.js";

const PAGES: BlockKind = { opener: ".pages", closer: ".endpg" };
const PAGE_SIZE = 0x100;

export class Origins implements Feature {
  readonly directives: Record<string, Directive> = {
    "org .or": {
      help: "Set the address. A second address is where the bytes load, and bytes in [ ] before both go before the header.",
      parse: (parser, word) => this.origin(parser, word),
    },
    run: this.vector(RUN_VECTOR, "Have the loader start the program at this address."),
    ini: this.vector(INIT_VECTOR, "Have the loader call this address before it loads the rest."),
    ".ds": {
      help: "Reserve this many bytes, without storing any.",
      parse: (parser) => {
        const count = parser.expression();
        return { run: () => this.reserve(this.layout.inRange(count, "a size", -0xffff, 0xffffff)) };
      },
    },
    ".align": {
      help: "Move on to a multiple of this number, or of 256. A second value fills the gap.",
      ownsLabel: true,
      parse: (parser, word, label) => this.align(parser, word, label),
    },
    ".pages": {
      help: "Warn if the bytes up to .endpg touch more than this many pages, or than one.",
      parse: (parser, word) => this.pages(parser, word),
    },
    ".endpg .pgend": {
      help: "End the block of .pages.",
      parse: (_, word) => ({ run: () => this.mads.blocks.close(PAGES, word) }),
    },
  };

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly data: Data,
    private readonly sparta: Sparta,
    private readonly modules: Modules,
  ) {}

  reserve(count: number): void {
    if (this.layout.kind === "sparta") return this.sparta.reserve(count);
    this.layout.blocks.hasOrigin ||= this.layout.kind === "reloc";
    this.layout.reserve(count);
    // A relocatable module has one block, so only labels may follow.
    if (this.layout.kind !== "reloc" || count === 0) return;
    this.layout.blocks.hasOrigin = false;
    this.modules.reserved += count;
  }

  // org = "r:" expression | ["[" items "]" ","] expression ["," expression]
  private origin(parser: LineParser, word: Range): Statement {
    const { mads, layout } = this;
    const { emitter } = mads.engine;
    parser.skipBlanks();
    const keepsLoad = parser.prefix(["r"]) !== undefined;
    let header: DataItem[] | undefined;
    if (parser.peek() === Char.OpenBracket) {
      header = parser.bracketed(() => parseItems(parser, PLAIN_BYTE));
      if (!parser.nextItem()) throw parser.expected('"," and an address after the header');
    }
    const runAddress = parser.expression();
    const loadAddress = parser.nextItem() ? parser.expression() : undefined;
    return {
      run: () => {
        this.beforeOrigin(word);
        const run = layout.address(runAddress);
        const load = loadAddress ? layout.address(loadAddress) : keepsLoad ? emitter.address : undefined;
        if (header) this.openWithHeader(header, run, load ?? run);
        else layout.moveTo(run, load);
      },
    };
  }

  private openWithHeader(items: readonly DataItem[], run: number, load: number): void {
    const isFirst = this.mads.engine.emitter.length === 0;
    const header = new ByteBuffer(16);
    this.data.write(items, header);
    this.layout.insert(header.toBytes());
    this.mads.listener?.showInserted(header.toBytes());
    this.layout.open(run, load).hasMarker ||= isFirst;
  }

  private beforeOrigin(word: Range): void {
    this.layout.requireFixedAddresses(word);
    for (const listener of this.mads.beforeOrigin) listener();
  }

  private vector(vector: number, help: string): Directive {
    const parse: Directive["parse"] = (parser, word) => {
      const target = parser.expression();
      return { run: () => this.storeVector(vector, target, word) };
    };
    return { help, parse };
  }

  private storeVector(vector: number, target: MadsExpression, word: Range): void {
    const { layout, mads } = this;
    const { emitter, encoder, position } = mads.engine;
    if (!layout.switches.on.h) {
      throw new Diagnostic("headers-off", "this needs a header, but opt h- is in force", position.span(word));
    }
    this.beforeOrigin(word);
    for (const listener of mads.atSectionEnd) listener();
    const value = mads.evaluate(target);
    const { address } = emitter;
    const { hasOrigin } = layout.blocks;
    if (address !== vector) layout.open(vector, vector);
    layout.blocks.beforeBytes();
    encoder.put(WORD, value, target);
    layout.open(address, address);
    layout.blocks.hasOrigin = hasOrigin;
  }

  // align = [expression ["," expression]]
  private align(parser: LineParser, word: Range, label: NameNode | undefined): Statement {
    const { mads, layout } = this;
    const { emitter, encoder } = mads.engine;
    const boundary = parser.peekPastBlanks() === Char.End ? undefined : parser.expression();
    const fill = parser.nextItem() ? parser.expression() : undefined;
    return {
      run: () => {
        const size = boundary ? layout.inRange(boundary, "an alignment", 0, 0xffff) : PAGE_SIZE;
        const gap = size === 0 ? 0 : (size - (emitter.address % size)) % size;
        if (fill) layout.emitBytes(new Uint8Array(gap).fill(encoder.checked(BYTE, mads.evaluate(fill), 0, fill)));
        // The label is the address after a gap that is filled, but before one that is not (label-of-an-alignment).
        if (label) mads.labels.define(label, mads.hereValue());
        if (!fill && gap > 0) {
          layout.requireFixedAddresses(word);
          layout.reserve(gap);
        }
      },
    };
  }

  private pages(parser: LineParser, word: Range): Statement {
    const { mads } = this;
    const { emitter, report, position } = mads.engine;
    const limit = parser.peekPastBlanks() === Char.End ? undefined : parser.expression();
    return {
      run: () => {
        const count = limit ? mads.number(limit) : 1;
        const end = ((emitter.address >> 8) + count) * PAGE_SIZE;
        mads.blocks.open(PAGES, word, undefined, () => {
          if (emitter.address <= end) return;
          const message = `the block ends at ${dollarHex(emitter.address)}, outside its ${plural(count, "page")}`;
          report.inLastPass("warn", new Diagnostic("page-overflow", message, position.span()));
        });
      },
    };
  }
}
