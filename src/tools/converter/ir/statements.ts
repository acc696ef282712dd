// A program in no dialect: what the readers make and the printers take. It is the source as it was written, with the
// branches that were not taken and the bodies of macros. Beside that, each statement that was assembled holds what
// came of it, so that a translation can be checked where it is made.

import type { Instruction as CpuInstruction } from "../../../cpu/instruction-set.js";
import type { Form } from "../../../cpu/modes.js";
import type { Span } from "../../../source/source.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import { type Identifier, type IrExpression, symbolsIn } from "./expressions.js";

/** One line of the source. All its statements share this. */
export interface SourceLine {
  readonly span: Span;
  /** Without its comment. */
  code: string;
}

/** What came of a statement in the source's own assembler. */
export interface Assembled {
  /** In the emitter. */
  readonly offset: number;
  readonly address: number;
  readonly bytes: Uint8Array;
  /** The value of an assignment, or the address that an origin, a phase or a reserve leads to. */
  readonly result: number;
}

export interface Commented {
  /** What follows the comment's mark. */
  comment?: string | undefined;
  /** Whether it is so unlike its line that the comment should show that too. */
  showsOriginal?: boolean | undefined;
  /** Why it has become plain numbers, which no longer follow what the source said. */
  readonly whyRaw?: string | undefined;
}

export interface Branch extends Commented {
  /** Undefined for the `else`. */
  readonly test: IrExpression | undefined;
  /** Undefined if the condition was not reached. */
  readonly isTaken: boolean | undefined;
  readonly body: Statement[];
  readonly written: SourceLine;
}

/** `dbyte` is a word with its high byte first. */
export type DataType = "byte" | "word" | "dbyte";

/** What each kind of statement has. Its `values` are named in the comments. */
interface Kinds {
  /** A comment alone, or without one a blank line. */
  comment: { readonly isIndented: boolean; readonly isExpansion?: boolean };
  label: { readonly symbol: Identifier };
  /** value */
  assignment: { readonly symbol: Identifier };
  /** operands. The width is one that the source asks for, or after adapting one that the target has to be told. */
  instruction: { readonly instruction: CpuInstruction; readonly form: Form; readonly width?: number | undefined };
  /** items */
  data: { readonly type: DataType };
  /** Numbers in the Atari's floating point, as they are spelt. */
  reals: { readonly literals: readonly string[] };
  /** count, byte */
  fill: object;
  /** [offset [, length]]. `content` is the whole file, if there is one. */
  binary: { readonly path: string; readonly content: Uint8Array | undefined };
  /** What only its own dialect can say. */
  foreign: object;

  /** address */
  origin: Placed;
  /** count. It moves the address on, and stores nothing. */
  reserve: object;
  /** address. Labels see it, but the bytes go on loading where they did. */
  phase: object;
  /** distance from the addresses that labels see to those where bytes load */
  offset: object;
  /** value. It is stored at the address, which is one of DOS's vectors. */
  vector: { readonly address: number };
  /** Whether bytes are stored at all, and whether blocks have the headers of an Atari executable. */
  output: { readonly isStored: boolean; readonly hasHeaders: boolean };
  registerWidth: { readonly register: "a" | "x"; readonly bytes: number };

  /** what must not be 0 */
  assertion: { readonly message: string };
  error: { readonly message: string };
  condition: { readonly branches: Branch[]; readonly end: Commented & { written?: SourceLine } };
  include: { readonly path: string; readonly body: Statement[] };
  /** `parameters` are their names, if the dialect gives them any. */
  macro: { readonly symbol: Identifier; readonly parameters: readonly Identifier[]; readonly body: Statement[] };
  /** arguments. There is no expansion in the body of a macro, or of a recursion that was not assembled. */
  call: { readonly macro: Identifier; readonly expansion: Statement[] | undefined };
  /** count. There are no rounds if the count is unknown. */
  repeat: { readonly body: Statement[]; readonly rounds: Statement[][] | undefined };
  /** Local names are kept to the statements between two of these. */
  region: { readonly isOpening: boolean };
}

/** Where bytes load, seen from the end of those before them. They go `on` in a new block, or `within` the old one. */
export type Step = "back" | "within" | "on" | "ahead";

/** A reader gives only `hasMarker`. Placing works out the rest. */
interface Placed {
  /** Whether $FF $FF comes before its header. */
  readonly hasMarker?: boolean;
  /** Whether it starts a block of an Atari executable: headers are on, and bytes come before the address is set again. */
  readonly hasHeader?: boolean;
  readonly leads?: Step | undefined;
  /** The offset of the first of them in the source's emitter. */
  readonly firstByte?: number | undefined;
  /** The one in force. */
  readonly offset?: IrExpression | undefined;
}

export type Kind = keyof Kinds;

export type Action<K extends Kind = Kind> = {
  [Each in K]: { readonly is: Each; readonly values?: readonly IrExpression[] } & Kinds[Each];
}[K];

interface Common extends Commented {
  readonly values: readonly IrExpression[];
  readonly written: SourceLine;
  /** Undefined if it was not assembled. */
  readonly assembled: Assembled | undefined;
}

export type Statement<K extends Kind = Kind> = Action<K> & Common;

export interface IrProgram {
  readonly body: readonly Statement[];
  readonly arithmetic: Arithmetic;
  /** Whether an operand that names a later label takes page zero if it turns out to fit. */
  readonly shrinksForwardReferences: boolean;
  /** Of the Atari executable, until a statement says otherwise. */
  readonly hasHeaders: boolean;
}

export function dataSize(type: DataType, items: readonly IrExpression[]): number {
  return items.reduce((sum, item) => sum + (item.is === "text" ? item.codes.length : type === "byte" ? 1 : 2), 0);
}

/** The lists of statements that are printed as a part of this one. */
export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.is === "condition") return statement.branches.map(({ body }) => body);
  return "body" in statement ? [statement.body] : [];
}

/** Its own, without those of its bodies. */
export function valuesOf(statement: Statement): readonly IrExpression[] {
  return statement.is === "condition" ? statement.branches.flatMap(({ test }) => test ?? []) : statement.values;
}

/** The statements and all that is printed in them, in order. */
export function* printed(statements: readonly Statement[]): Generator<Statement> {
  for (const statement of statements) {
    yield statement;
    for (const body of bodiesOf(statement)) yield* printed(body);
  }
}

/** The statements with every call and repeat followed by what it expands to, in order. */
export function* expanded(statements: readonly Statement[]): Generator<Statement> {
  for (const statement of statements) {
    yield statement;
    if (statement.is === "call") yield* expanded(statement.expansion ?? []);
    else if (statement.is === "repeat") for (const round of statement.rounds ?? []) yield* expanded(round);
    else if (statement.is !== "macro") for (const body of bodiesOf(statement)) yield* expanded(body);
  }
}

/** Another statement for the same line. It has no comment, and no run. */
export function sibling({ written }: Pick<Statement, "written">, action: Action): Statement {
  return { values: [], written, assembled: undefined, ...action };
}

/** The same statement with each list in it changed: its bodies, and what it expands to. */
export function withLists(statement: Statement, change: (list: readonly Statement[]) => Statement[]): Statement {
  switch (statement.is) {
    case "condition":
      return { ...statement, branches: statement.branches.map((each) => ({ ...each, body: change(each.body) })) };
    case "call":
      return { ...statement, expansion: statement.expansion && change(statement.expansion) };
    case "repeat":
      return { ...statement, body: change(statement.body), rounds: statement.rounds?.map(change) };
    default:
      return "body" in statement ? { ...statement, body: change(statement.body) } : statement;
  }
}

/** The same statement with each of its own values changed. */
export function withValues(statement: Statement, change: (value: IrExpression) => IrExpression): Statement {
  if (statement.is !== "condition") return { ...statement, values: statement.values.map(change) };
  return {
    ...statement,
    branches: statement.branches.map((each) => ({ ...each, test: each.test && change(each.test) })),
  };
}

/** Another statement in the place of this one, with its comment and its run. */
export function replaced({ written, assembled, comment, showsOriginal }: Statement, action: Action): Statement {
  return { values: [], written, assembled, comment, showsOriginal, ...action };
}

/** A comment that shows the statement's line. */
export function commentedOut(statement: Statement): Statement {
  return { ...replaced(statement, { is: "comment", isIndented: true }), showsOriginal: true };
}

export function isDefinition(statement: Statement): statement is Statement<"label" | "assignment"> {
  return statement.is === "label" || statement.is === "assignment";
}

/** The labels and constants that it defines or uses. */
export function referencesIn(statement: Statement): Identifier[] {
  return [...(isDefinition(statement) ? [statement.symbol] : []), ...valuesOf(statement).flatMap(symbolsIn)];
}

/** Whether it says where bytes go. */
export function isPlacement({ is }: Statement): boolean {
  return ["origin", "reserve", "phase", "offset", "vector", "output"].includes(is);
}

/** Whether it gives bytes of its own. */
export function isContent({ is }: Statement): boolean {
  return ["instruction", "data", "reals", "fill", "binary", "vector"].includes(is);
}
