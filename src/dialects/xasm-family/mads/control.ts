// The directives that steer assembly itself: other sources, the end of a source or a block, messages and errors.

import { Char, isQuote } from "../../../base/characters.js";
import { extensionOf, folderOf } from "../../../base/paths.js";
import { displayText } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { isKnown, numberOf } from "../../../engine/value.js";
import type { Range, Source } from "../../../source/source.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import { hexDigits } from "./label-files.js";
import type { LineParser } from "./parser.js";
import { type MadsExpression, MadsLine, type Statement } from "./syntax.js";

type MessagePart = string | MadsExpression;

export class Control implements Feature {
  readonly directives: Feature["directives"] = {
    icl: {
      help: "Assemble another source here. A name without an extension gets .asm.",
      parse: (parser) => this.parseInclude(parser),
    },
    "end .en": { help: "Stop reading this file.", parse: (parser) => this.parseEnd(parser) },
    ".end": {
      help: "Close the innermost block, of any kind.",
      parse: (_, word) => ({ run: () => this.closeBlock(word) }),
    },
    ".print .echo": { help: "Show strings and values.", parse: (parser) => this.parsePrint(parser) },
    "ert .error": {
      help: "Fail with a message, or only if a value that comes first is not 0.",
      parse: (parser, word) => this.parseError(parser, word),
    },
    ".nowarn": { help: "Assemble the rest of the line without warnings.", parse: (parser) => this.parseQuiet(parser) },
  };
  /** What the last pass has printed. */
  notices: string[] = [];

  constructor(private readonly mads: MadsAssembler) {
    const { files, main } = mads.job;
    files.firstFolders = ({ line }) => [folderOf(line.source.name), folderOf(main.name)];
  }

  startPass(): void {
    this.notices = [];
  }

  private parseInclude(parser: LineParser): Statement {
    const { reader, analysis } = this.mads.engine;
    const file = parser.fileName();
    const span = { line: parser.line, start: file.start, end: file.end };
    const name = extensionOf(file.text.replaceAll("\\", "/")) === "" ? `${file.text}.asm` : file.text;
    let source: Source | undefined;
    const run = (): void => {
      if (source === undefined || analysis) source = reader.findSource(name, span);
      reader.readSource(source, name, span);
      for (const listener of this.mads.atSectionEnd) listener();
    };
    return { run };
  }

  private parseEnd(parser: LineParser): Statement {
    parser.rest();
    return { run: () => this.mads.engine.reader.leave() };
  }

  private closeBlock(word: Range): void {
    const { blocks, engine } = this.mads;
    const block = blocks.stack.at(-1);
    if (block === undefined)
      throw new Diagnostic("stray-end", ".end has no block to close", engine.position.span(word));
    blocks.close(block.kind, word);
  }

  // message = [part { "," part }]; part = string | expression
  private parseMessage(parser: LineParser): MessagePart[] {
    const parts: MessagePart[] = [];
    while (parser.peekPastBlanks() !== Char.End) {
      const isText = isQuote(parser.peek());
      const text = isText ? parser.string() : undefined;
      parts.push(text ? displayText(text, 0, text.length) : parser.expression());
      if (isText) parser.accept(Char.Star);
      if (!parser.nextItem() && !isText) break;
    }
    return parts;
  }

  private textOf(parts: readonly MessagePart[]): string {
    return parts.map((part) => (typeof part === "string" ? part : `$${hexDigits(this.mads.number(part))}`)).join("");
  }

  private parsePrint(parser: LineParser): Statement {
    const parts = this.parseMessage(parser);
    const run = (): void => {
      const text = this.textOf(parts);
      this.notices.push(text);
      this.mads.listener?.print(text);
    };
    return { run };
  }

  private parseError(parser: LineParser, word: Range): Statement {
    const { mads } = this;
    const { report, position } = mads.engine;
    if (parser.peekPastBlanks() === Char.End) throw parser.expected("a condition or a message");
    const test = isQuote(parser.peek()) ? undefined : parser.expression();
    const parts = test === undefined || parser.nextItem() ? this.parseMessage(parser) : [];
    const run = (): void => {
      const value = test ? mads.evaluate(test) : 1;
      if (numberOf(value) === 0 || !isKnown(value)) return;
      const span = position.span(test ?? word);
      const error =
        parts.length > 0
          ? new Diagnostic("user-error", this.textOf(parts), span)
          : new Diagnostic("assertion", "the condition of this error holds", span);
      report.inLastPass("error", error);
    };
    return { run };
  }

  private parseQuiet(parser: LineParser): Statement {
    const { mads } = this;
    const { source, number } = parser.line;
    const rest = new MadsLine(source, parser.position, parser.end, number);
    parser.position = parser.end;
    const run = (): void => {
      mads.quietLines.add(rest);
      mads.executeInside(rest, false);
    };
    return { run };
  }
}
