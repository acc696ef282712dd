// The statements of the IR, a program in no dialect: readers make it, passes change it and printers write it. It is the
// source as it was written, with the branches that were not taken and the bodies of macros. Each statement that was
// assembled also holds its bytes and address, so that its translation can be checked on the spot.

import type { Instruction as CpuInstruction, Opcode } from "../../../cpu/instruction-set.js";
import type { Form } from "../../../cpu/modes.js";
import type { Span } from "../../../source/source.js";
import type { Arithmetic } from "../../../syntax/operators.js";
import { contains, type Identifier, type IrExpression, partsOf, rewritten, symbolsIn } from "./expressions.js";

/** One line of the source. All its statements share this. */
export interface SourceLine {
  readonly span: Span;
  /** The text of the line, without its comment. */
  code: string;
}

/** What the source's own assembler made of a statement. */
export interface Assembled {
  /** The offset of the statement's bytes in the object code. */
  readonly offset: number;
  readonly address: number;
  readonly bytes: Uint8Array;
  /** The value of an assignment, or the address that an origin, a phase or a reserve leads to. */
  readonly result: number;
}

export interface Commented {
  /** The text after the comment's mark. */
  comment?: string | undefined;
  /** Whether the statement is so unlike its source line that the comment should show that line too. */
  showsOriginal?: boolean | undefined;
  /** Why the statement has become plain numbers, which no longer follow changes to the source. */
  readonly fallbackReason?: string | undefined;
}

export interface Branch extends Commented {
  /** An `else` has no test. */
  readonly test: IrExpression | undefined;
  /** This is undefined if the condition was not reached. */
  readonly isTaken: boolean | undefined;
  readonly body: Statement[];
  readonly sourceLine: SourceLine;
}

/** `dbyte` is a word with its high byte first. */
export type DataType = "byte" | "word" | "dbyte";

/** The fields of each kind of statement. A comment names the statement's `values` in brackets. */
interface Kinds {
  /** A comment on a line of its own, or a blank line if there is no text. */
  comment: { readonly isIndented: boolean; readonly isExpansion?: boolean };
  label: { readonly symbol: Identifier };
  /** [value] */
  assignment: { readonly symbol: Identifier };
  /** [operands] `width` is the one that the source forces; after legalizing, the one that the target must be told. */
  instruction: { readonly instruction: CpuInstruction; readonly form: Form; readonly width?: number | undefined };
  /** [items] */
  data: { readonly type: DataType };
  /** Numbers in the Atari's floating point, as the source spells them. */
  reals: { readonly literals: readonly string[] };
  /** [count, byte] */
  fill: object;
  /** [offset, length] Both are optional. `content` is the whole file, if it was found. */
  binary: { readonly path: string; readonly content: Uint8Array | undefined };
  /** A statement that only the source's dialect can express. */
  foreign: object;

  /** [address] */
  origin: Origin;
  /** [count] The address moves on, and nothing is stored. */
  reserve: object;
  /** [address] Labels get this address, but the bytes go on loading where they did. */
  phase: object;
  /** [distance] Bytes load this far from the addresses that labels get. */
  offset: object;
  /** [value] The value is stored at `address`, which is one of DOS's vectors. */
  vector: { readonly address: number };
  /** Sets whether bytes are stored at all, and whether blocks have the headers of an Atari executable. */
  output: { readonly isStored: boolean; readonly hasHeaders: boolean };
  registerWidth: { readonly register: "a" | "x"; readonly bytes: number };

  /** [test] The test must not be 0. */
  assertion: { readonly message: string };
  error: { readonly message: string };
  condition: { readonly branches: Branch[]; readonly end: Commented & { sourceLine?: SourceLine } };
  include: { readonly path: string; readonly body: Statement[] };
  /** `parameters` is empty if the dialect does not name them. */
  macro: { readonly symbol: Identifier; readonly parameters: readonly Identifier[]; readonly body: Statement[] };
  /** [arguments] A call has no expansion in the body of a macro, or in a recursion that was not assembled. */
  call: { readonly macro: Identifier; readonly expansion: Statement[] | undefined };
  /** [count] There are no rounds if the count is unknown. */
  repeat: { readonly body: Statement[]; readonly rounds: Statement[][] | undefined };
  /** Opens or closes a scope for local names. */
  region: { readonly isOpening: boolean };
}

/** Where bytes load, seen from the end of those before them. `adjacent` bytes follow on, but in a new block. */
export type Continuity = "backward" | "sameBlock" | "adjacent" | "forward";

/** A reader gives only `hasMarker`. The placement pass works out the rest. */
interface Origin {
  /** Whether $FF $FF comes before the block's header. */
  readonly hasMarker?: boolean;
  /** Whether a block of an Atari executable starts here: headers are on, and bytes come before the next origin. */
  readonly hasHeader?: boolean;
  readonly continuity?: Continuity | undefined;
  /** The offset of the first of those bytes in the source's object code. */
  readonly firstByte?: number | undefined;
  /** The load offset that applies to this statement. */
  readonly offset?: IrExpression | undefined;
}

export type Kind = keyof Kinds;

export type Action<K extends Kind = Kind> = {
  [Each in K]: { readonly is: Each; readonly values?: readonly IrExpression[] } & Kinds[Each];
}[K];

interface Common extends Commented {
  readonly values: readonly IrExpression[];
  readonly sourceLine: SourceLine;
  /** This is undefined if the statement was not assembled. */
  readonly assembled: Assembled | undefined;
}

export type Statement<K extends Kind = Kind> = Action<K> & Common;

export interface IrProgram {
  readonly body: readonly Statement[];
  readonly arithmetic: Arithmetic;
  /** Whether an operand with a forward reference takes page zero if its final value allows that. */
  readonly shrinksForwardReferences: boolean;
  /** Whether the output starts with the headers of an Atari executable switched on. */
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

/** The statement's own expressions, without those of its bodies. */
export function valuesOf(statement: Statement): readonly IrExpression[] {
  return statement.is === "condition" ? statement.branches.flatMap(({ test }) => test ?? []) : statement.values;
}

/** Every part of the statement's own expressions. */
export function partsIn(statement: Statement): IrExpression[] {
  return valuesOf(statement).flatMap(partsOf);
}

/** The statements and all that is printed in them, in order. */
export function* printed(statements: readonly Statement[], entersMacros = true): Generator<Statement> {
  for (const statement of statements) {
    yield statement;
    if (statement.is === "macro" && !entersMacros) continue;
    for (const body of bodiesOf(statement)) yield* printed(body, entersMacros);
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

/** Makes a further statement for the same source line. It has no comment and no bytes. */
export function sibling({ sourceLine }: Pick<Statement, "sourceLine">, action: Action): Statement {
  return { values: [], sourceLine, assembled: undefined, ...action };
}

/** Copies a statement with each nested list changed: its bodies, and what it expands to. */
export function withLists(statement: Statement, change: (list: readonly Statement[]) => Statement[]): Statement {
  switch (statement.is) {
    case "condition":
      return withBranches(statement, ({ body }) => change(body));
    case "call":
      return { ...statement, expansion: statement.expansion && change(statement.expansion) };
    case "repeat":
      return { ...statement, body: change(statement.body), rounds: statement.rounds?.map(change) };
    default:
      return "body" in statement ? { ...statement, body: change(statement.body) } : statement;
  }
}

export function withBranches(condition: Statement<"condition">, bodyOf: (branch: Branch) => Statement[]): Statement {
  return { ...condition, branches: condition.branches.map((each) => ({ ...each, body: bodyOf(each) })) };
}

/** Copies a statement with each of its own expressions changed. */
export function withValues(statement: Statement, change: (value: IrExpression) => IrExpression): Statement {
  if (statement.is !== "condition") return { ...statement, values: statement.values.map(change) };
  const branches = statement.branches.map((each) => ({ ...each, test: each.test && change(each.test) }));
  return { ...statement, branches };
}

/** Changes every part of every expression in the statements, nested ones included. */
export function withParts(list: readonly Statement[], change: (part: IrExpression) => IrExpression): Statement[] {
  const inner = (statement: Statement): Statement => withLists(statement, (nested) => withParts(nested, change));
  return list.map((statement) => withValues(inner(statement), (value) => rewritten(value, change)));
}

/** Makes a statement that takes the place of this one, with its comment and its bytes. */
export function replaced({ sourceLine, assembled, comment, showsOriginal }: Statement, action: Action): Statement {
  return { values: [], sourceLine, assembled, comment, showsOriginal, ...action };
}

/** Like `replaced`, for a statement so unlike the original that its comment should show the source line. */
export function substitute(statement: Statement, action: Action, fallbackReason?: string): Statement {
  return { ...replaced(statement, action), showsOriginal: true, fallbackReason };
}

export function commentedOut(statement: Statement): Statement {
  return substitute(statement, { is: "comment", isIndented: true });
}

/** The opcode that was assembled, or else the one that the statement would get for an unknown address. */
export function opcodeOf({ instruction, form, width, assembled }: Statement<"instruction">): Opcode | undefined {
  if (assembled === undefined) return instruction.nearest(form, width ?? 2);
  return instruction.opcodes.find(({ code }) => code === assembled.bytes[0]);
}

export function usesCounter({ body }: Statement<"repeat">): boolean {
  return [...printed(body)].some(({ values }) => values.some((each) => contains(each, "counter")));
}

export function isDefinition(statement: Statement): statement is Statement<"label" | "assignment"> {
  return statement.is === "label" || statement.is === "assignment";
}

/** The labels and constants that the statement defines or uses. */
export function referencesIn(statement: Statement): Identifier[] {
  return [...(isDefinition(statement) ? [statement.symbol] : []), ...valuesOf(statement).flatMap(symbolsIn)];
}

/** Whether the statement says where bytes go. */
export function isPlacement({ is }: Statement): boolean {
  return ["origin", "reserve", "phase", "offset", "vector", "output"].includes(is);
}

/** Whether the statement emits bytes of its own. */
export function isContent({ is }: Statement): boolean {
  return ["instruction", "data", "reals", "fill", "binary", "vector"].includes(is);
}
