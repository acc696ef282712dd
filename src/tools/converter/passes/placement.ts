// Says where bytes go in the target's own terms. The IR has origins, gaps, vectors, and two ways to run code elsewhere
// than it loads, and a target has only some of these. A second, backward walk tells each origin what follows it.

import {
  calculation,
  constantOf,
  contains,
  HERE,
  Identifier,
  type IrExpression,
  nameOf,
  number,
} from "../ir/expressions.js";
import {
  type Continuity,
  commentedOut,
  dataSize,
  expanded,
  isContent,
  replaced,
  type Statement,
  sibling,
  substitute,
  withBranches,
  withLists,
} from "../ir/statements.js";
import type { Target } from "../target.js";
import type { SourceFragment } from "../verify.js";
import { fallback } from "./fallback.js";
import { WORD } from "./target-evaluator.js";

interface State {
  hasOrigin: boolean;
  /** Whether a statement since the last bytes keeps the target from continuing their block. */
  hasMoved: boolean;
  isStored: boolean;
  hasHeaders: boolean;
  /** The distance from where the code runs to where it loads. */
  offset: IrExpression | undefined;
  /** Whether the offset comes from a phase, and so ends at the next origin. */
  isPhased: boolean;
}

const plus = (left: IrExpression, right: IrExpression): IrExpression => calculation("add", left, right);
const wrapped = (value: IrExpression): IrExpression => calculation("bitAnd", value, WORD);

function holdsBytes(statement: Statement): boolean {
  return statement.is === "call" || statement.is === "repeat"
    ? [...expanded([statement])].some(isContent)
    : isContent(statement);
}

/** Returns undefined if the size is not known. Data is measured, because its rows may share one `assembled`. */
function sizeOf(statement: Statement): IrExpression | undefined {
  if (statement.is === "fill") return statement.values[0];
  if (statement.is === "data") return number(dataSize(statement.type, statement.values));
  const size = [...expanded([statement])].reduce((sum, { assembled }) => sum + (assembled?.bytes.length ?? 0), 0);
  return statement.assembled && number(size);
}

class Placer {
  /** The statements whose bytes reach the file. */
  private readonly stored = new Set<Statement>();
  private readonly withHeaders = new Set<Statement>();
  private readonly afterDetour = new Set<Statement>();
  /** Origins that are needed only if bytes follow. */
  private readonly optional = new Set<Statement>();
  /** How each fragment follows the one before it, by its offset in the source's object code. */
  private readonly continuities = new Map<number, Continuity>();

  constructor(
    private readonly target: Target,
    fragments: readonly SourceFragment[],
  ) {
    let next = -1;
    for (const { start, bytes, loadAddress, isBreak } of fragments) {
      const following = isBreak ? "adjacent" : "sameBlock";
      this.continuities.set(start, loadAddress < next ? "backward" : loadAddress > next ? "forward" : following);
      next = loadAddress + bytes.length;
    }
  }

  list(statements: readonly Statement[], state: State): Statement[] {
    return statements.flatMap((statement) => {
      if (statement.is === "include") return [withLists(statement, (list) => this.list(list, state))];
      if (statement.is === "condition") {
        const before = { ...state };
        return [withBranches(statement, ({ body, isTaken }) => this.list(body, isTaken ? state : { ...before }))];
      }
      const placed = [...this.firstOrigin(statement, state), ...this.statement(statement, state)];
      for (const each of placed) {
        if (each.is === "origin" && state.hasMoved) this.afterDetour.add(each);
        state.hasMoved =
          (each.is === "origin" && this.target.headers === "optional") ||
          each.is === "output" ||
          each.is === "vector" ||
          (state.hasMoved && !holdsBytes(each));
        if (state.isStored && holdsBytes(each)) this.stored.add(each);
        if (state.hasHeaders) this.withHeaders.add(each);
      }
      return placed;
    });
  }

  /** Walks backward. `following` holds the next statement with bytes, unless the address is set before it. */
  annotate(statements: readonly Statement[], following: { next: Statement | undefined }): Statement[] {
    const annotated = statements.toReversed().flatMap((statement): Statement[] => {
      if (statement.is === "include") return [withLists(statement, (list) => this.annotate(list, following))];
      const { next } = following;
      if (statement.is === "condition")
        return [withBranches(statement, ({ body, isTaken }) => this.annotate(body, isTaken ? following : { next }))];
      if (statement.is === "vector") following.next = undefined;
      else if (this.stored.has(statement) && (statement.assembled?.bytes.length !== 0 || !isContent(statement)))
        following.next = statement;
      if (statement.is !== "origin") return [statement];
      if (next === undefined && this.optional.has(statement)) return [];
      following.next = undefined;
      const offset = next?.assembled?.offset;
      const hasHeader = next !== undefined && this.withHeaders.has(statement) && this.withHeaders.has(next);
      const step = offset === undefined ? undefined : (this.continuities.get(offset) ?? "sameBlock");
      const continuity = step === "sameBlock" && this.afterDetour.has(statement) ? "adjacent" : step;
      return [{ ...statement, hasHeader, firstByte: offset, continuity }];
    });
    return annotated.reverse();
  }

  /** Adds an origin where the source relies on the address at which its dialect starts. */
  private firstOrigin(statement: Statement, state: State): Statement[] {
    const { assembled, is, values } = statement;
    const needsAddress =
      is === "label" ||
      is === "reserve" ||
      is === "phase" ||
      (is !== "vector" && holdsBytes(statement)) ||
      values.some((each) => contains(each, "here"));
    if (state.hasOrigin || assembled === undefined || !needsAddress) return [];
    return this.origin(sibling(statement, { is: "origin" }), number(assembled.address), state);
  }

  private statement(statement: Statement, state: State): Statement[] {
    const { target } = this;
    const value = statement.values[0]!;
    switch (statement.is) {
      case "origin":
        return this.origin(statement, value, state);
      case "reserve":
        return target.relocation === "offset" ? [statement] : this.origin(statement, plus(HERE, value), state);
      case "phase":
        return this.phase(statement, value, state);
      case "offset":
        state.offset = constantOf(value) === 0 ? undefined : value;
        if (target.relocation === "offset") return [statement];
        if (!state.hasOrigin || target.relocation !== "phase") return [commentedOut(statement)];
        return [commentedOut(statement), ...this.resumption(statement, state)];
      case "vector": {
        const ending = this.endOfPhase(statement, state);
        if (target.returnsFromVectors) state.hasOrigin = false;
        if (target.hasVectors) return [...ending, statement];
        const origin = this.origin(sibling(statement, { is: "origin" }), number(statement.address), state);
        return [...ending, ...origin, substitute(statement, { is: "data", type: "word", values: [value] })];
      }
      case "output":
        return this.output(statement, state);
      default:
        return state.isStored || !holdsBytes(statement) ? [statement] : this.unstored(statement, state);
    }
  }

  /** Makes an origin that takes the place of the statement. */
  private origin(statement: Statement, address: IrExpression, state: State): Statement[] {
    const ending = this.endOfPhase(statement, state);
    const { offset } = state;
    const hasMarker = statement.is === "origin" && statement.hasMarker === true;
    const origin = (value: IrExpression) => replaced(statement, { is: "origin", values: [value], hasMarker, offset });
    state.hasOrigin = true;
    if (offset === undefined || this.target.relocation !== "phase") return [...ending, origin(address)];
    const back = contains(address, "here") ? wrapped(calculation("subtract", HERE, offset)) : address;
    return [origin(wrapped(plus(address, offset))), sibling(statement, { is: "phase", values: [back] })];
  }

  /** Starts a block where the address is, if any bytes follow. */
  private resumption(statement: Statement, state: State): Statement[] {
    const placed = this.origin(sibling(statement, { is: "origin" }), HERE, state);
    if (placed.length === 1) this.optional.add(placed[0]!);
    return placed;
  }

  private phase(statement: Statement, address: IrExpression, state: State): Statement[] {
    const { relocation } = this.target;
    if (relocation === "phase") return [statement];
    const origin = substitute(statement, { is: "origin", values: [address] });
    if (relocation === "none") return [origin];
    const symbol = new Identifier("load_offset");
    const distance = calculation("subtract", state.offset ? plus(HERE, state.offset) : HERE, address);
    const offset = nameOf(symbol);
    Object.assign(state, { offset, isPhased: true });
    const assignment = sibling(statement, { is: "assignment", symbol, values: [wrapped(distance)] });
    return [assignment, sibling(statement, { is: "offset", values: [offset] }), origin];
  }

  private endOfPhase(statement: Statement, state: State): Statement[] {
    if (!state.isPhased) return [];
    Object.assign(state, { offset: undefined, isPhased: false });
    return [sibling(statement, { is: "offset", values: [number(0)] })];
  }

  private output(statement: Statement<"output">, state: State): Statement[] {
    const { dropsBytes, headers } = this.target;
    const { isStored, hasHeaders } = statement;
    const hasChoice = headers === "optional" || headers === "asData";
    const resumes = isStored && !state.isStored && hasHeaders && state.hasOrigin && hasChoice;
    const matters = (dropsBytes && isStored !== state.isStored) || (hasChoice && hasHeaders !== state.hasHeaders);
    Object.assign(state, { isStored, hasHeaders });
    return matters ? [statement, ...(resumes ? this.resumption(statement, state) : [])] : [commentedOut(statement)];
  }

  /** Turns bytes that are not stored into a gap, if the target stores all that it assembles. */
  private unstored(statement: Statement, state: State): Statement[] {
    if (this.target.dropsBytes) return [statement];
    const size = sizeOf(statement);
    if (size === undefined) return fallback(statement, `${this.target.title} stores all that it assembles`);
    return this.origin({ ...statement, showsOriginal: statement.is !== "fill" }, plus(HERE, size), state);
  }
}

/** `fragments` are the bytes that the source has stored. */
export function placeBytes(
  statements: readonly Statement[],
  target: Target,
  hasHeaders: boolean,
  fragments: readonly SourceFragment[],
): Statement[] {
  const placer = new Placer(target, fragments);
  const state = { hasOrigin: false, hasMoved: false, isStored: true, hasHeaders, offset: undefined, isPhased: false };
  return placer.annotate(placer.list(statements, state), { next: undefined });
}
