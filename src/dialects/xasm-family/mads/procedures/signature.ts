// The parameters of a procedure, and the way in which a call passes them.

import { Char } from "../../../../base/characters.js";
import { plural } from "../../../../base/text.js";
import { Diagnostic } from "../../../../diagnostics/diagnostic.js";
import { latin1Of } from "../../../../source/source.js";
import type { NameNode } from "../../../../syntax/expression.js";
import type { LineParser } from "../parser.js";
import { plainType } from "../types/declarations.js";

export interface Parameter {
  /** With `.reg` the name spells the registers, the one for the highest byte first. */
  readonly name: NameNode;
  readonly size: number;
  /** What follows the name of a variable, as the `+1` of `from+1`. */
  readonly offset: string;
}

export interface Signature {
  readonly passing: "registers" | "variables" | "stack";
  readonly parameters: readonly Parameter[];
}

export const NO_PARAMETERS: Signature = { passing: "registers", parameters: [] };

export function sizeOf({ parameters }: Signature): number {
  return parameters.reduce((total, { size }) => total + size, 0);
}

// signature = ["(" { type parameter { "," parameter } } ")" [".reg" | ".var"]]
export function parseSignature(parser: LineParser): Signature {
  if (parser.peekPastBlanks() !== Char.OpenParen) return NO_PARAMETERS;
  const parameters = parser.bracketed(() => {
    const list: Parameter[] = [];
    for (let type = plainType(parser); type !== undefined; type = plainType(parser)) {
      const { size } = type;
      list.push(...parser.commaList(() => parseParameter(parser, size)));
    }
    if (parser.peek() !== Char.CloseParen) throw parser.expected('.byte, .word, .long, .dword or ")"');
    return list;
  });
  parser.skipBlanks();
  if (parser.acceptWord(".var", "directive")) return { passing: "variables", parameters };
  if (!parser.acceptWord(".reg", "directive")) return { passing: "stack", parameters };
  checkRegisters(parser, parameters);
  return { passing: "registers", parameters };
}

// parameter = reference [("+" | "-") expression]
function parseParameter(parser: LineParser, size: number): Parameter {
  parser.skipBlanks();
  const name = parser.reference();
  const start = parser.position;
  if (parser.accept(Char.Plus) || parser.accept(Char.Minus)) parser.tightly(() => parser.expression());
  return { name, size, offset: latin1Of(parser.spanFrom(start)) };
}

function checkRegisters({ line }: LineParser, parameters: readonly Parameter[]): void {
  const free = new Set("axy");
  for (const { name, size } of parameters) {
    const span = { line, start: name.start, end: name.end };
    const registers = [...latin1Of(span).toLowerCase()];
    if (!registers.every((register) => free.delete(register))) {
      throw new Diagnostic("no-register", "parameters in registers are named with A, X and Y, once each", span);
    }
    if (registers.length !== size) {
      throw new Diagnostic("no-register", `a parameter of this type needs ${plural(size, "register")}`, span);
    }
  }
}
