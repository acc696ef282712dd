// What ATasm puts in place of `%1`, `%$1`, `%(name)` and `%$(name)` in the body of a macro.

import { Char } from "../../../base/characters.js";
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { AtariText } from "../../../engine/atari-text.js";
import { missingParameter, undefinedLabel } from "../../../engine/errors.js";
import type { CallSite, Filler, Placeholder, SubstitutionRules } from "../../../engine/macro-expander.js";
import { Common } from "../../../engine/statements.js";
import type { Replacement } from "../../../source/expanded-source.js";
import { latin1Of, type Source, type Span, spanOf } from "../../../source/source.js";
import { partsOf } from "../shared/syntax.js";
import { commentStart, makeLine } from "./lines.js";
import type { AtasmLine, Statement } from "./syntax.js";

interface Parameter {
  readonly span: Span;
  readonly isText: boolean;
  /** The number of the argument, or the name that holds it. */
  readonly index: number | Span;
  /** In a comment, a parameter that the call lacks is no error. */
  readonly isInComment: boolean;
}

interface Context {
  readonly atariText: AtariText;
  isLive(): boolean;
  /** Parses a line of a body as it was written. */
  statementOf(line: AtasmLine): Statement;
  /** Gives undefined for a name that is not defined. */
  valueOf(name: Span): number | undefined;
}

export class Parameters implements SubstitutionRules<AtasmLine> {
  /** `%%` is matched only so that its second half begins no parameter. */
  readonly placeholder = /%%|%(\$?)(?:(\d+)|\(([\w@?.]+)\))/g;

  constructor(private readonly context: Context) {}

  makeLine(source: Source, start: number, end: number, number: number, template: AtasmLine): AtasmLine {
    const line = makeLine(source, start, end, number);
    line.codeStart += template.codeStart - template.start;
    return line;
  }

  fillerFor(line: AtasmLine, placeholders: readonly Placeholder[]): Filler<AtasmLine> {
    const parameters = placeholders.map((placeholder) => parameterAt(line, placeholder));
    if (!parameters.some(Boolean)) return () => line;
    return (site) => (this.isSkipped(line) ? line : this.fill(line, parameters, site));
  }

  private isSkipped(line: AtasmLine): boolean {
    if (this.context.isLive()) return false;
    return partsOf(this.context.statementOf(line)).every(
      (part) => part.kind !== Common.Conditional || part.word === "if",
    );
  }

  private fill(
    line: AtasmLine,
    parameters: readonly (Parameter | undefined)[],
    site: CallSite,
  ): Replacement[] | AtasmLine {
    const count = site.arguments.length;
    const replacements = new Array<Replacement>(parameters.length);
    let error: Diagnostic | undefined;
    for (let place = 0; place < parameters.length; place++) {
      const parameter = parameters[place];
      if (parameter === undefined) continue;
      const { span, index, isText, isInComment } = parameter;
      const number = typeof index === "number" ? index : this.context.valueOf(index);
      if (number === undefined) error ??= undefinedLabel(typeof index === "number" ? span : index, () => []);
      else if (number <= count) replacements[place] = this.replacement(number, isText, site);
      else if (!isInComment) error ??= missingParameter(span, number, count);
    }
    return error ? this.withError(line, error) : replacements;
  }

  /** `%0` is the count of the arguments, the value of a string is its length, and the text of a value its first name. */
  private replacement(number: number, isText: boolean, { name, caller, arguments: args }: CallSite): Replacement {
    if (number === 0) return isText ? `"${name.text.toUpperCase()}"` : String(args.length);
    const argument = args[number - 1]!;
    const { bytes } = caller.source;
    if ((bytes[argument.start] === Char.Quote) === isText) return argument;
    const span = spanOf(caller, argument);
    if (isText) return /[a-z][\w@?]*/i.exec(latin1Of(span))?.[0].toUpperCase() ?? "";
    return String(this.context.atariText.string(bytes.subarray(span.start, span.end), span).length - 2);
  }

  /** Gives the line with an error in place of its statement. A condition stays one, so that its `.ENDIF` finds it. */
  private withError(line: AtasmLine, diagnostic: Diagnostic): AtasmLine {
    const condition = partsOf(this.context.statementOf(line)).find((part) => part.kind === Common.Conditional);
    return {
      ...line,
      statement: condition ? { ...condition, test: diagnostic } : { kind: Common.Invalid, diagnostic },
    };
  }
}

function parameterAt(
  line: AtasmLine,
  { start, end, match: [, dollar, digits, name] }: Placeholder,
): Parameter | undefined {
  const isInComment = start >= commentStart(line, line.codeStart);
  if (dollar === undefined || start < line.codeStart || (name && isInComment)) return undefined;
  const index = name ? { line, start: end - 1 - name.length, end: end - 1 } : Number(digits);
  return { span: { line, start, end }, isText: dollar === "$", index, isInComment };
}
