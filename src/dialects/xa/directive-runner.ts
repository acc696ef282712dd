// Carries out the directives that start with a dot.

import { displayText, lowerHex, plural } from "../../base/text.js";
import type { Code } from "../../diagnostics/codes.js";
import { Diagnostic, REPORTED } from "../../diagnostics/diagnostic.js";
import { isKnown, numberOf, waitsFor } from "../../engine/value.js";
import { ALIGNMENTS } from "../../formats/o65/module.js";
import { type Range, type Span, textOf } from "../../source/source.js";
import { Node } from "../../syntax/expression.js";
import { SEGMENT_DIRECTIVES } from "./directives.js";
import type { FieldWriter } from "./field-writer.js";
import { DATA_BYTE, DATA_LONG, DATA_WORD, receiver } from "./fields.js";
import type { InstructionEncoder } from "./instructions.js";
import type { Labels } from "./labels.js";
import type { Listing } from "./listing.js";
import { checkedRelocation, type Module } from "./module.js";
import type { Rules, XaJob } from "./options.js";
import type { Preprocessor } from "./preprocessor.js";
import type { Segments } from "./segments.js";
import type { Directive, XaEngine, XaExpression } from "./syntax.js";

interface Parts {
  readonly rules: Rules;
  readonly writer: FieldWriter;
  readonly labels: Labels;
  readonly segments: Segments;
  readonly module: Module | undefined;
  readonly listing: Listing | undefined;
  readonly preprocessor: Preprocessor;
  readonly instructions: InstructionEncoder;
}

export class DirectiveRunner {
  constructor(
    private readonly engine: Pick<XaEngine, "position" | "report" | "emitter" | "evaluator" | "reader" | "symbols">,
    private readonly job: XaJob,
    private readonly parts: Parts,
  ) {}

  run(directive: Directive): void {
    const { row, values } = directive;
    this.dispatch(row.names[0]!, directive);
    if (typeof row.operands !== "object") return;
    for (const extra of values.slice(row.operands.most)) {
      if (extra.kind === Node.String || waitsFor(this.engine.evaluator.evaluate(extra)) === undefined) continue;
      const message = `${textOf(this.wordOf(directive))} does not take this operand`;
      throw this.diagnostic("syntax", message, extra, "a colon separates two statements");
    }
  }

  private dispatch(word: string, directive: Directive): void {
    const { writer, labels, segments, module, listing, preprocessor, instructions } = this.parts;
    const { emitter, evaluator, position, report } = this.engine;
    const { values } = directive;
    switch (word) {
      case ".byt":
      case ".asc":
      case ".aasc":
      case ".word":
        for (const value of values) {
          if (value.kind === Node.String) emitter.bytes(value.bytes);
          else writer.putData(word === ".word" ? DATA_WORD : DATA_BYTE, value);
        }
        return;
      case ".long":
        for (const value of values) writer.putData(DATA_LONG, value);
        return;
      case ".dsb":
        return this.reserve(values[0]!, values[1]);
      case ".bin":
        return this.binary(directive);
      case ".include":
        return preprocessor.includeAfterLine(this.fileName(values[0]!), position.span(values[0]));
      case "*=":
        return segments.setAddress(values[0] && this.origin(values[0], directive));
      case ".align":
        return this.align(values[0]!, values[1]);
      case ".assert":
        return this.assert(values[0]!, values[1]!);
      case ".asserteq":
        return this.assertEqual(values[0]!, values[1]!, values[2]!);
      case ".(":
      case ".)": {
        const { source, number } = position.line;
        if (this.job.tracesBlocks) preprocessor.say(`${preprocessor.fileNameOf(source)} line ${number}: ${word}`);
        return word === ".(" ? labels.openBlock(this.wordOf(directive)) : labels.closeBlock(this.wordOf(directive));
      }
      case ".as":
      case ".al":
      case ".xs":
      case ".xl":
        return instructions.setRegisterWidth(word, directive);
      case ".text":
      case ".data":
      case ".bss":
      case ".zero": {
        segments.switchTo(SEGMENT_DIRECTIVES[word]);
        if (word !== ".data" || module) return;
        const message = "the bytes of the data segment reach no file, because this is no module";
        const note = "use -R (--option relocatable), or .text for bytes, or .bss to reserve room";
        return report.lint(this.diagnostic("dropped-data", message, this.wordOf(directive), note));
      }
      case ".fopt":
        return module?.addOption(this.headerOption(directive));
      case ".import":
      case ".importzp":
        for (const value of values) {
          if (value.kind !== Node.Symbol) throw this.diagnostic("syntax", "expected a label", value);
          labels.import(value.name, value, word === ".import" ? "address" : "zero page");
        }
        return;
      case ".listbytes": {
        const count = evaluator.requireConstant(values[0]!, "a count");
        if (listing) listing.listedBytes = count;
      }
    }
  }

  private reserve(length: XaExpression, filler: XaExpression | undefined): void {
    const { emitter, evaluator, report } = this.engine;
    const count = evaluator.requireConstant(length, "a length");
    if (count >= 0) return this.fill(count, filler);
    const message = `the length is negative: ${count}`;
    if (!this.parts.rules.reservesBackwards) throw this.diagnostic("negative-length", message, length);
    const note = "the address moves back and no byte does, so the labels below may not be where their bytes are";
    report.lint(this.diagnostic("overlap", message, length, note));
    this.fill(0, filler);
    this.parts.segments.setAddress(emitter.address + count);
  }

  private fill(count: number, filler: XaExpression | undefined): void {
    const { engine } = this;
    const { emitter } = engine;
    const start = emitter.length;
    emitter.fill(count, 0);
    if (filler === undefined) return;
    const field = receiver((value) => {
      if (!checkedRelocation(value, engine)?.misuse) emitter.data.fill(numberOf(value), start, start + count);
    }, DATA_BYTE);
    this.parts.writer.putData(field, filler);
  }

  private binary(directive: Directive): void {
    const { evaluator, reader, emitter, position } = this.engine;
    const [first, second, name] = directive.values;
    const offset = evaluator.requireConstant(first!, "an offset");
    const length = evaluator.requireConstant(second!, "a length");
    const { path, bytes } = reader.findBinary(this.fileName(name!), position.span(name));
    if (offset < 0 || length < 0 || offset + length > bytes.length) {
      const message = `"${path}" has ${plural(bytes.length, "byte")}, so none from ${offset} to ${offset + length}`;
      throw this.diagnostic("file-range", message, directive);
    }
    emitter.bytes(bytes.subarray(offset, length === 0 ? undefined : offset + length));
  }

  private origin(address: XaExpression, directive: Directive): number | undefined {
    const { engine } = this;
    const { segment } = this.parts.segments.region;
    if (address.kind === Node.String) {
      engine.report.lint(this.diagnostic("ignored-text", "xa takes a string for no address at all", address));
      return undefined;
    }
    if (this.parts.module && segment !== "text") {
      const message = `in a module only the text can have a fixed address, and not the ${segment} segment`;
      throw this.diagnostic("not-relocatable", message, directive);
    }
    const value = engine.evaluator.requireKnown(address, "the address");
    if (checkedRelocation(value, engine)?.misuse) throw REPORTED;
    return numberOf(value);
  }

  private align(value: XaExpression, filler: XaExpression | undefined): void {
    const { emitter, evaluator } = this.engine;
    const { module, rules } = this.parts;
    const alignment = evaluator.requireConstant(value, "an alignment");
    if (rules.alignments === "powers of two") {
      if (alignment <= 0 || (alignment & (alignment - 1)) !== 0) {
        throw this.diagnostic("out-of-range", `.align takes a power of two, not ${alignment}`, value);
      }
    } else if (!ALIGNMENTS.includes(alignment)) {
      const note = `for any other, write .dsb -*&${alignment - 1} if it is a power of two`;
      throw this.diagnostic("out-of-range", `.align takes 1, 2, 4 or 256, not ${alignment}`, value, note);
    }
    const count = -emitter.address & (alignment - 1);
    if (filler && rules.alignments === "powers of two") this.fill(count, filler);
    else emitter.fill(count, rules.alignmentFiller);
    if (module) module.alignment = Math.max(module.alignment, ALIGNMENTS.find((each) => each >= alignment) ?? 256);
  }

  private assertEqual(actual: XaExpression, expected: XaExpression, text: XaExpression): void {
    const values = [actual, expected].map((each) => this.engine.evaluator.requireConstant(each, "an assertion"));
    if (values[0] === values[1]) return;
    const [got, wanted] = values.map((value) => `${value}/$${lowerHex(value >>> 0, 4).toUpperCase()}`);
    throw this.diagnostic("assertion", `${this.failure(text)} (got ${got}, expected ${wanted})`, actual);
  }

  private failure(text: XaExpression): string {
    return `assertion failed: ${textOf(this.engine.position.span(text)).replace(/^["']|["']$/g, "")}`;
  }

  private assert(condition: XaExpression, text: XaExpression): void {
    const { report } = this.engine;
    const message = this.failure(text);
    const field = receiver((value) => {
      if (isKnown(value) && numberOf(value) === 0) report.error(this.diagnostic("assertion", message, condition));
    });
    this.parts.writer.putData(field, condition);
  }

  /** Gives the bytes of `.fopt`. Those with a forward reference are filled in later. */
  private headerOption(directive: Directive): Uint8Array {
    const { segments, writer } = this.parts;
    const hasLabel = () => this.engine.symbols.all.some(({ kind, isDefined }) => isDefined && kind === "label");
    if (this.job.options.romAddress !== undefined && (segments.extentOf("text").length > 0 || hasLabel())) {
      const message = ".fopt must come first, because with -A the length of the header decides all addresses";
      throw this.diagnostic("late-option", message, directive);
    }
    const items = directive.values.flatMap<number | XaExpression>((each) =>
      each.kind === Node.String ? [...each.bytes] : each,
    );
    const option = new Uint8Array(Math.max(items.length, 1));
    for (const [index, item] of items.entries()) {
      const field = receiver((value) => option.set([numberOf(value)], index), DATA_BYTE);
      if (typeof item === "number") option[index] = item;
      else writer.putData(field, item);
    }
    return option;
  }

  private fileName(value: XaExpression): string {
    if (value.kind !== Node.String) throw this.diagnostic("syntax", "expected text in quotes", value);
    return displayText(value.bytes);
  }

  private wordOf({ start, operandStart }: Directive): Span {
    return this.engine.position.span({ start, end: operandStart });
  }

  private diagnostic(code: Code, message: string, range: Range, note?: string): Diagnostic {
    return new Diagnostic(code, message, this.engine.position.span(range), note ? [{ message: note }] : []);
  }
}
