// Turns the call of a procedure into a line of source, as MADS does, which passes the arguments and then jumps. The
// arguments are copied as text, so `"(p),y"` may be any operand, and a message about one still names the call.

import { Char } from "../../../../base/characters.js";
import { latin1Bytes, plural } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { latin1Of, type Range, SourceBuilder, spanOf } from "../../../../source/source.js";
import { lineOf } from "../lines.js";
import { inCapitals, splitArguments } from "../macro-arguments.js";
import type { Call, MadsLine } from "../syntax.js";
import { type Parameter, type Signature, sizeOf } from "./signature.js";

/** The range has neither the quotes nor the `#`. */
export interface Argument extends Range {
  readonly kind: "immediate" | "memory" | "accumulator";
  readonly isQuoted: boolean;
}

/** What a call needs to know of its procedure. */
export interface Target {
  readonly name: string;
  readonly signature: Signature;
  /** For each parameter, the full name of its variable. */
  readonly variables: readonly string[];
}

export interface CallLine {
  readonly line: MadsLine;
  /** The text as the listing shows it. */
  readonly listed: string;
}

type Text = (string | Argument)[];

/** The operand of an immediate load of byte 0, 1 and 2 of a wider value. */
const BYTE_SELECTORS = ["<", ">", "^"];
const TYPE_LETTERS = " BWLD";

export function argumentsOf({ line, operands }: Call): Argument[] {
  const { bytes } = line.source;
  return splitArguments(bytes, operands, Char.Comma).map(({ start, end }) => {
    if (start === end) throw new Diagnostic("syntax", "an argument is missing here", { line, start, end: start + 1 });
    return argumentIn(bytes, start, end);
  });
}

function argumentIn(bytes: Uint8Array, from: number, to: number): Argument {
  const isQuoted = bytes[from] === Char.Quote && to - from > 1 && bytes[to - 1] === Char.Quote;
  const [start, end] = isQuoted ? [from + 1, to - 1] : [from, to];
  if (bytes[start] === Char.Hash) return { kind: "immediate", start: start + 1, end, isQuoted };
  return { kind: bytes[start] === Char.At && end === start + 1 ? "accumulator" : "memory", start, end, isQuoted };
}

/** Too few arguments are only a warning, unless they go on the stack. */
export function countDiagnostic(call: Call, count: number, { parameters }: Signature): Diagnostic {
  const message = `the procedure takes ${plural(parameters.length, "argument")}, but the call has ${count}`;
  return new Diagnostic("argument-count", message, spanOf(call.line, call.name));
}

function inRegisters({ name, size }: Parameter, argument: Argument): Text[] {
  const registers = name.name.text.toUpperCase();
  if (argument.kind === "accumulator") return [[registers === "A" ? " " : ` TA${registers}`]];
  return [...registers].map((register, index) => {
    const byte = size - 1 - index;
    if (argument.kind === "memory") return [` LD${register} `, argument, byte > 0 ? `+${byte}` : ""];
    return [` LD${register}${size === 1 ? "#" : BYTE_SELECTORS[byte]} `, argument];
  });
}

function inVariable({ size, offset }: Parameter, argument: Argument, name: string): Text[] {
  const variable = ` ${name}${offset}`;
  const isImmediate = argument.kind === "immediate";
  if (argument.kind === "accumulator") return [[` STA${variable}`]];
  if (size <= 2) return [[size === 1 ? " MVA " : " MWA ", isImmediate ? "#" : "", argument, variable]];
  const high = size === 3 ? " MVA " : " MWA ";
  if (isImmediate)
    return [["  MWA #(", argument, `)&$FFFF${variable}`], [high, "#(", argument, `)>>16${variable}+2`], []];
  return [
    ["  MWA ", argument, variable],
    [high, argument, `+2${variable}+2`],
  ];
}

function onStack({ size }: Parameter, argument: Argument): Text {
  const type = `'${TYPE_LETTERS[size]}'`;
  if (argument.kind === "accumulator") return [` @CALL '@',${type},0 `];
  return [argument.kind === "immediate" ? ` @CALL '#',${type}," ` : ` @CALL ' ',${type},"`, argument, '" '];
}

/** `savedBytes` is the size of the caller's own parameters on the stack, which the call must keep. */
function statementsOf({ name, signature, variables }: Target, args: readonly Argument[], savedBytes: number): Text[] {
  const { passing, parameters } = signature;
  if (passing !== "stack" || parameters.length === 0) {
    const moves = args.flatMap((argument, index) =>
      passing === "registers"
        ? inRegisters(parameters[index]!, argument)
        : inVariable(parameters[index]!, argument, variables[index]!),
    );
    return [...moves, [` JSR ${name}`]];
  }
  const size = sizeOf(signature);
  const pushes = [...args.map((argument, index) => onStack(parameters[index]!, argument)), [` @CALL 'X',${name} `]];
  if (savedBytes === 0) return [[` @CALL 'I',${size} `], ...pushes, [` @EXIT ${size}`]];
  const [save, restore] = [` @PUSH 'I',${savedBytes} `, ` @PULL 'J',${savedBytes}`];
  return [[save], [`  @CALL 'I',${size} `], ...pushes, [` @EXIT ${size} `], [restore]];
}

/** Gives the line that does the call. An argument without quotes is put in capitals where a macro would see it. */
export function lineFor(
  call: Call,
  target: Target,
  args: readonly Argument[],
  savedBytes: number,
  keepsCase: boolean,
): CallLine {
  const { line } = call;
  for (const [index, argument] of args.entries()) {
    // MADS lets the accumulator into the low byte of a variable of three or four bytes.
    const { size } = target.signature.parameters[index]!;
    if (argument.kind !== "accumulator" || size === 1 || (size > 2 && target.signature.passing === "variables"))
      continue;
    throw new Diagnostic("syntax", "only a parameter of one byte can be passed in A", spanOf(line, argument));
  }
  const text = new SourceBuilder();
  let listed = "";
  for (const [index, statement] of statementsOf(target, args, savedBytes).entries()) {
    for (const piece of index > 0 ? ["\\", ...statement] : statement) {
      const isOurs = typeof piece === "string";
      const span = spanOf(line, isOurs ? call.name : piece);
      const spelling = isOurs ? piece : piece.isQuoted || keepsCase ? latin1Of(span) : inCapitals(latin1Of(span));
      if (isOurs || target.signature.passing === "stack") text.insert(latin1Bytes(spelling), span);
      else text.copy(line, piece.start, piece.end);
      listed += spelling;
    }
  }
  return { line: lineOf(text, line), listed };
}
