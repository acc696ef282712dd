// What joins programs: `.extrn` and `.public` name the symbols that a file needs and offers, and `.link` takes such a
// file in. The names in a linked file become lines of source, so that they are read and defined as written ones are.

import { Char } from "../../../../base/characters.js";
import { latin1Bytes } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { addressIn } from "../../../../engine/relocation.js";
import type { FileName } from "../../../../engine/statements.js";
import { makeValue } from "../../../../engine/value.js";
import {
  type Module,
  type PublicProcedure,
  type PublicSymbol,
  readModule,
  SIZE_LETTERS,
  type Update,
} from "../../../../formats/atari/mads-module.js";
import { FormatError } from "../../../../formats/format-error.js";
import { type Range, SourceBuilder } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { Feature, MadsAssembler } from "../assembler.js";
import { SIZE_WORDS } from "../code/flow.js";
import { sizeOf } from "../code/instruction-emitter.js";
import { lineOf } from "../lines.js";
import type { LineParser } from "../parser.js";
import type { Procedures } from "../procedures/procedures.js";
import { parseSignature, type Signature } from "../procedures/signature.js";
import type { MadsSymbol } from "../symbol.js";
import type { Directive, MadsLine, Statement } from "../syntax.js";
import type { DataTypes } from "../types/data-types.js";
import type { Layout } from "./layout.js";
import { type Modules, STACK_NAMES } from "./modules.js";
import type { Relocations } from "./relocations.js";

const REGISTERS = "AXY";

/** A name from a linked file, with the line that has been made for it. */
interface Linked {
  readonly line: MadsLine;
  readonly name: NameNode;
  readonly signature: Signature;
}

export class Linkage implements Feature {
  readonly directives: Record<string, Directive> = {
    ".extrn ext": {
      help: "Declare names that another file defines, with their type: .byte, .word, .long, .dword or .proc.",
      ownsLabel: true,
      parse: (parser, _, label) => this.externals(parser, label),
    },
    ".public .global .globl": {
      help: "Offer these names to a program that links this file.",
      parse: (parser) => {
        const names = parseNames(parser);
        return { run: () => this.offer(names) };
      },
    },
    ".link": {
      help: "Take in an executable, or a module of .reloc at the current address, and define its public names.",
      parse: (parser, word) => {
        const file = parser.fileName();
        const linked = new Map<string, Linked>();
        return { run: () => this.link(file, word, linked) };
      },
    },
  };

  constructor(
    private readonly mads: MadsAssembler,
    private readonly output: { layout: Layout; modules: Modules; relocations: Relocations },
    private readonly procedures: Procedures,
    private readonly types: DataTypes,
  ) {}

  // extrn = [names] (SIZE | ".proc" signature); MADS declares the last name first, which shows in the update blocks
  private externals(parser: LineParser, label: NameNode | undefined): Statement {
    const names = label ? [label] : parseNames(parser).reverse();
    parser.skipBlanks();
    const signature = parser.acceptWord(".proc", "directive") ? parseSignature(parser) : undefined;
    const size = signature ? 2 : SIZE_WORDS.findIndex((word) => parser.acceptWord(word, "directive")) + 1;
    if (size === 0) throw parser.expected(".byte, .word, .long, .dword or .proc");
    const { labels, engine } = this.mads;
    return {
      run: () => {
        for (const name of names) {
          const symbol = labels.define(name, 0, "constant");
          if (symbol === undefined) continue;
          symbol.relocation = addressIn(this.output.modules.external(this.spelling(symbol), size));
          if (signature) this.procedures.declare(symbol, signature, engine.position.line, labels.scope);
        }
      },
    };
  }

  private spelling(symbol: MadsSymbol): string {
    return this.mads.job.options.caseSensitive ? symbol.fullName : symbol.fullName.toUpperCase();
  }

  private offer(names: readonly NameNode[]): void {
    const { labels, engine } = this.mads;
    const symbols = names.flatMap((name) => {
      const symbol = labels.find(name);
      if (symbol) labels.use(symbol, name);
      else engine.symbols.missing(name);
      return symbol ?? [];
    });
    this.output.modules.publics.push(() => symbols.map((symbol) => this.describe(symbol)));
    // A call through variables needs their addresses too. They come after all the names that the source lists.
    this.output.modules.implied.push(() =>
      symbols.toReversed().flatMap((symbol) => {
        const { passing, parameters = [] } = this.procedures.targetOf(symbol)?.signature ?? {};
        const scope = labels.membersOf(symbol);
        const variables =
          passing === "variables" ? parameters.flatMap(({ name }) => labels.findFrom(scope, name) ?? []) : [];
        return variables.map((variable) => this.describe(variable));
      }),
    );
  }

  private describe(symbol: MadsSymbol): PublicSymbol {
    const name = this.spelling(symbol);
    const facts = this.output.relocations.factsOf(makeValue(0, true, undefined, symbol.relocation));
    const value = symbol.value - (facts?.base ?? 0);
    const target = this.procedures.targetOf(symbol);
    if (target)
      return { name, kind: "P", size: 2, value, procedure: publicProcedure(target.signature, target.variables) };
    const shape = symbol.role === "array" ? this.types.shapeOf(symbol) : undefined;
    const array = shape && { count: shape.counts[0]!, elementSize: Math.min(shape.element.size, 4) };
    if (array) return { name, kind: "A", size: 2, value, array };
    return facts ? { name, kind: "V", size: 2, value } : { name, kind: "C", size: sizeOf(value), value };
  }

  private link(file: FileName, word: Range, linked: Map<string, Linked>): void {
    const { mads } = this;
    const { layout } = this.output;
    const { labels, engine } = mads;
    layout.requireFixedAddresses(word);
    const { header, blocks, updates, publics, reserved } = this.read(file);
    const base = header ? engine.emitter.address : 0;
    const nameOf = (text: string): Linked => {
      if (!linked.has(text)) linked.set(text, this.parseLinked(text, file));
      return linked.get(text)!;
    };
    for (const [index, value] of header?.stack.entries() ?? []) {
      const { line, name } = nameOf(STACK_NAMES[index]!);
      const isOurs = labels.find(name)?.line === line || !labels.isDefined(name);
      if (value !== 0 && isOurs) mads.onLine(line, () => labels.define(name, value, "constant"));
    }
    const callable: (() => void)[] = [];
    for (const each of publics) {
      const { line, name, signature } = nameOf(each.name + signatureText(each.procedure));
      const value = each.value + (each.kind === "C" ? 0 : base);
      const symbol = mads.onLine(line, () => labels.define(name, value, each.kind === "C" ? "constant" : "label"));
      if (symbol && each.procedure) callable.push(() => this.procedures.declare(symbol, signature, line, labels.scope));
      if (symbol && each.array) {
        this.types.setShape(symbol, { counts: [each.array.count], element: { size: each.array.elementSize } });
      }
    }
    // A procedure needs the variables of its parameters, which come after it.
    for (const declare of callable) declare();
    const addends = updates.map(({ name }) => {
      const external = name === undefined ? undefined : nameOf(name);
      return external ? mads.onLine(external.line, () => mads.number(external.name)) : base;
    });
    for (const { address, bytes } of blocks) {
      const patched = Uint8Array.from(bytes);
      for (const [index, update] of updates.entries()) patch(patched, address, update, addends[index]!);
      if (!header) layout.moveTo(address);
      layout.emitBytes(patched);
    }
    layout.reserve(reserved);
  }

  private read(file: FileName): Module {
    const { reader, position } = this.mads.engine;
    const { path, bytes } = reader.findBinary(file.text, position.span(file));
    try {
      return readModule(bytes);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      throw new Diagnostic("damaged-file", `cannot link "${path}": ${error.message}`, position.span(file));
    }
  }

  private parseLinked(text: string, file: FileName): Linked {
    const { parser, engine } = this.mads;
    const source = new SourceBuilder();
    source.insert(latin1Bytes(text), engine.position.span(file));
    const line = lineOf(source, engine.position.line);
    line.codeEnd = line.end;
    parser.open(line);
    return { line, name: parser.reference(), signature: parseSignature(parser) };
  }
}

// names = reference { [","] reference }
function parseNames(parser: LineParser): NameNode[] {
  const names: NameNode[] = [];
  do {
    parser.skipBlanks();
    names.push(parser.reference());
  } while (parser.nextItem() || (parser.peekPastBlanks() !== Char.End && parser.atName));
  return names;
}

function publicProcedure({ passing, parameters }: Signature, variables: readonly string[]): PublicProcedure {
  const list = parameters.map(({ size, offset }, index) => ({
    size,
    name: `${variables[index]}${offset}`.toUpperCase(),
  }));
  if (parameters.length === 0 || passing !== "registers") {
    return { passing: passing === "variables" ? "V" : "D", registers: 0, parameters: list };
  }
  const letters = parameters.map(({ name }) => name.name.text.toUpperCase()).join("");
  const codes = [0, 1, 2].map((index) => REGISTERS.indexOf(letters[index] ?? "-") & 3);
  return { passing: "R", registers: codes.reduce((bits, code) => (bits | code) << 2, 0), parameters: list };
}

/** Spells the parameters as a `.proc` line would. */
function signatureText(procedure: PublicProcedure | undefined): string {
  if (procedure === undefined || procedure.parameters.length === 0) return "";
  const { passing, registers, parameters } = procedure;
  const letters = [6, 4, 2].map((shift) => REGISTERS[(registers >> shift) & 3]);
  const list = parameters.map(({ size, name }, index) => {
    const spelling = passing === "R" ? letters.splice(0, size).join("") : name || `p${index}`;
    return `${SIZE_WORDS[size - 1]} ${spelling}`;
  });
  return ` (${list.join(" ")}) ${passing === "R" ? ".reg" : passing === "V" ? ".var" : ""}`;
}

/** Adds to each place of the update that lies among these bytes, which load at `first`. */
function patch(bytes: Uint8Array, first: number, { type, places }: Update, addend: number): void {
  const size = Math.max(SIZE_LETTERS.indexOf(type) + 1, 1);
  for (const { address, lowByte } of places) {
    const offset = address - first;
    if (offset < 0 || offset + size > bytes.length) continue;
    const stored = bytes.subarray(offset, offset + size).reduceRight((high, low) => high * 256 + low, 0);
    const value = type === ">" ? (stored * 256 + lowByte + addend) >> 8 : stored + addend;
    for (let index = 0; index < size; index++) bytes[offset + index] = value >> (8 * index);
  }
}
