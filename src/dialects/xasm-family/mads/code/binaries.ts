// Binary files: `ins` emits one, and `.get`, `.put` and `.sav` work on a buffer of 64 KiB that lasts through all passes.

import { ByteBuffer } from "../../../../base/byte-buffer.js";
import { Char, isQuote } from "../../../../base/characters.js";
import { plural } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import type { FileName } from "../../../../engine/statements.js";
import type { Range } from "../../../../source/source.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import type { Layout } from "../output/layout.js";
import type { LineParser } from "../parser.js";
import type { Directive, LeafSyntax, MadsExpression, Statement } from "../syntax.js";
import type { Data } from "./data.js";
import { PLAIN_BYTE, parseItems, parseOffset } from "./data-parser.js";

const BUFFER_SIZE = 0x10000;

/** A part of a file, and how its bytes are changed. */
interface Excerpt {
  readonly file: FileName;
  readonly isInverted: boolean;
  readonly addend: MadsExpression | undefined;
  readonly offset: MadsExpression | undefined;
  readonly length: MadsExpression | undefined;
}

export class Binaries implements Feature {
  readonly directives: Record<string, Directive> = {
    ins: {
      help: "Emit the bytes of a file: 'name', then * to invert them or a value to add, an offset and a length.",
      parse: (parser) => {
        const excerpt = parseExcerpt(parser);
        return { run: () => this.layout.emitBytes(this.bytesOf(excerpt, false)) };
      },
    },
    ".get": this.loader(
      false,
      "Read a file into the buffer, at [index] or at 0. In an expression, a byte of the buffer.",
    ),
    ".xget": this.loader(true, "Read a file as .get does, but add the value only to bytes that are not 0."),
    ".put": { help: "Store bytes in the buffer: [index] = values.", parse: (parser, word) => this.put(parser, word) },
    ".sav": {
      help: "Emit this many bytes of the buffer, from [index] or from 0. After a name in quotes they go to that file.",
      parse: (parser, word) => this.save(parser, word),
    },
  };
  readonly leaves = {
    ".get": this.reader(1, "The byte at [index] in the buffer."),
    ".fileexists": {
      help: "1 if the file can be found, and otherwise 0.",
      parse: (parser: LineParser) => {
        const file = parser.functionOperand(() => parser.fileName());
        return { evaluate: () => Number(this.exists(file)) };
      },
    },
    ".wget": this.reader(2, "The word at [index] in the buffer."),
    ".lget": this.reader(3, "The three bytes at [index] in the buffer."),
    ".dget": this.reader(4, "The four bytes at [index] in the buffer."),
  };
  /** What `.sav` has written in this pass, by the names that the source gives. */
  readonly saved = new Map<string, Uint8Array>();
  private readonly buffer = new Uint8Array(BUFFER_SIZE);

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly data: Data,
  ) {}

  startPass(): void {
    this.saved.clear();
  }

  private exists(file: FileName): boolean {
    const { reader, position } = this.mads.engine;
    try {
      reader.findBinary(file.text, position.span(file));
      return true;
    } catch (thrown) {
      if (thrown instanceof Diagnostic && thrown.code === "file-not-found") return false;
      throw thrown;
    }
  }

  /** A negative offset counts from the end of the file. */
  private bytesOf({ file, isInverted, addend, offset, length }: Excerpt, keepsZeros: boolean): Uint8Array {
    const { mads } = this;
    const { reader, position, report } = mads.engine;
    const { path, bytes } = reader.findBinary(file.text, position.span(file));
    const from = offset ? mads.number(offset) : 0;
    const start = from < 0 ? bytes.length + from : from;
    const count = length ? mads.number(length) : bytes.length - start;
    if (start < 0 || count < 0 || start + count > bytes.length) {
      const wanted = length ? `${plural(count, "byte")} at offset ${from}` : `offset ${from}`;
      const message = `"${path}" has ${plural(bytes.length, "byte")}, and so no ${wanted}`;
      report.inLastPass("error", new Diagnostic("file-range", message, position.span(length ?? offset)));
      return new Uint8Array();
    }
    const part = bytes.subarray(start, start + count);
    const added = (addend ? this.data.byteOf(addend) : 0) + (isInverted ? 0x80 : 0);
    return added === 0 ? part : Uint8Array.from(part, (byte) => (keepsZeros && byte === 0 ? 0 : byte + added));
  }

  /** Gives a part of the buffer, which after an error is cut off at the buffer's end. */
  private window(start: number, length: number, range: Range): Uint8Array {
    const { report, position } = this.mads.engine;
    if (start < 0 || length < 0 || start + length > BUFFER_SIZE) {
      const message = `the buffer has ${BUFFER_SIZE} bytes, and so no ${plural(length, "byte")} at index ${start}`;
      report.inLastPass("error", new Diagnostic("out-of-range", message, position.span(range)));
    }
    return this.buffer.subarray(Math.max(start, 0), Math.max(start + length, 0));
  }

  private store(index: MadsExpression | undefined, bytes: Uint8Array, range: Range): void {
    const window = this.window(this.numberOr0(index), bytes.length, range);
    window.set(bytes.subarray(0, window.length));
  }

  private numberOr0(expression: MadsExpression | undefined): number {
    return expression ? this.mads.number(expression) : 0;
  }

  // get = [index] excerpt
  private loader(keepsZeros: boolean, help: string): Directive {
    const parse: Directive["parse"] = (parser, word) => {
      const index = parseIndex(parser);
      const excerpt = parseExcerpt(parser);
      return { run: () => this.store(index, this.bytesOf(excerpt, keepsZeros), word) };
    };
    return { help, parse };
  }

  private reader(size: number, help: string): LeafSyntax {
    const parse: LeafSyntax["parse"] = (parser, word) => {
      const index = parseIndex(parser);
      const evaluate = () =>
        this.window(this.numberOr0(index), size, word).reduceRight((high, low) => high * 256 + low, 0);
      return { evaluate };
    };
    return { help, parse };
  }

  // put = [index] ["="] items
  private put(parser: LineParser, word: Range): Statement {
    const index = parseIndex(parser);
    parser.acceptPastBlanks(Char.Equals);
    const items = parseItems(parser, PLAIN_BYTE);
    return {
      run: () => {
        const bytes = new ByteBuffer(16);
        this.data.write(items, bytes);
        this.store(index, bytes.toBytes(), word);
        this.mads.listener?.showElements(this.numberOr0(index), [...bytes.toBytes()]);
      },
    };
  }

  // sav = [index] [string ","] [offset ","] length
  private save(parser: LineParser, word: Range): Statement {
    const index = parseIndex(parser);
    const file = isQuote(parser.peekPastBlanks()) ? parser.fileName() : undefined;
    if (file && !parser.nextItem()) throw parser.expected('"," and a length');
    const first = parser.expression();
    const [offset, length] = parser.nextItem() ? [first, parser.expression()] : [undefined, first];
    return {
      run: () => {
        const bytes = this.window(this.numberOr0(index) + this.numberOr0(offset), this.mads.number(length), word);
        if (file) this.saved.set(file.text, bytes.slice());
        else this.layout.emitBytes(bytes);
      },
    };
  }
}

// index = "[" expression "]" | "(" expression ")"
function parseIndex(parser: LineParser): MadsExpression | undefined {
  parser.next();
  return parser.atBracket ? parser.bracketed(() => parser.expression()) : undefined;
}

// excerpt = string ["*" | SIGN expression] ["," offset ["," length]]
function parseExcerpt(parser: LineParser): Excerpt {
  const optional = (): MadsExpression | undefined => (parser.nextItem() ? parser.expression() : undefined);
  const file = parser.fileName();
  const isInverted = parser.acceptPastBlanks(Char.Star);
  return { file, isInverted, addend: parseOffset(parser), offset: optional(), length: optional() };
}
