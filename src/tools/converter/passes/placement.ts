// Says where bytes go in the target's own terms. The sources have origins, gaps, vectors, and two ways to run code
// elsewhere than it loads; a target has some of these. Then each origin is told what follows it, for its header.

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
  type Action,
  commentedOut,
  dataSize,
  expanded,
  isContent,
  replaced,
  type Statement,
  type Step,
  sibling,
  withLists,
} from "../ir/statements.js";
import type { Target } from "../printers/target.js";
import type { SourcePiece } from "../verify.js";
import { lastResort } from "./fallback.js";
import { WORD } from "./knowledge.js";

interface State {
  hasOrigin: boolean;
  /** Whether something has come since the last bytes after which the target cannot go on with their block. */
  hasMoved: boolean;
  isStored: boolean;
  hasHeaders: boolean;
  /** From where the code runs to where it loads. */
  offset: IrExpression | undefined;
  /** Whether that comes from a phase, and so ends at the next origin. */
  isPhased: boolean;
}

const plus = (left: IrExpression, right: IrExpression): IrExpression => calculation("add", left, right);
const wrapped = (value: IrExpression): IrExpression => calculation("bitAnd", value, WORD);

function holdsBytes(statement: Statement): boolean {
  return statement.is === "call" || statement.is === "repeat"
    ? [...expanded([statement])].some(isContent)
    : isContent(statement);
}

/** Undefined if it is not known. Rows of data may share one run. */
function sizeOf(statement: Statement): IrExpression | undefined {
  if (statement.is === "fill") return statement.values[0];
  if (statement.is === "data") return number(dataSize(statement.type, statement.values));
  return (
    statement.assembled &&
    number([...expanded([statement])].reduce((sum, { assembled }) => sum + (assembled?.bytes.length ?? 0), 0))
  );
}

class Placer {
  /** The statements whose bytes reach the file. */
  private readonly stored = new Set<Statement>();
  private readonly withHeaders = new Set<Statement>();
  private readonly afterDetour = new Set<Statement>();
  /** Origins that are needed only if bytes follow. */
  private readonly optional = new Set<Statement>();
  /** By the offset in the source's emitter at which bytes begin to load somewhere else. */
  private readonly steps = new Map<number, Step>();

  constructor(
    private readonly target: Target,
    pieces: readonly SourcePiece[],
  ) {
    let next = -1;
    for (const { offset, bytes, loadAddress, isBreak } of pieces) {
      this.steps.set(offset, loadAddress < next ? "back" : loadAddress > next ? "ahead" : isBreak ? "on" : "within");
      next = loadAddress + bytes.length;
    }
  }

  list(statements: readonly Statement[], state: State): Statement[] {
    return statements.flatMap((statement) => {
      if (statement.is === "include") return [withLists(statement, (list) => this.list(list, state))];
      if (statement.is === "condition") {
        const before = { ...state };
        const branches = statement.branches.map((each) => ({
          ...each,
          body: this.list(each.body, each.isTaken ? state : { ...before }),
        }));
        return [{ ...statement, branches }];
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

  /** Works from the end. `following` is the next statement with bytes, unless the address is set before it. */
  described(statements: readonly Statement[], following: { next: Statement | undefined }): Statement[] {
    const described = statements.toReversed().flatMap((statement): Statement[] => {
      if (statement.is === "include") return [withLists(statement, (list) => this.described(list, following))];
      if (statement.is === "condition") {
        const after = following.next;
        const branches = statement.branches.map((each) => ({
          ...each,
          body: this.described(each.body, each.isTaken ? following : { next: after }),
        }));
        return [{ ...statement, branches }];
      }
      const { next } = following;
      if (statement.is === "vector") following.next = undefined;
      else if (this.stored.has(statement) && (statement.assembled?.bytes.length !== 0 || !isContent(statement)))
        following.next = statement;
      if (statement.is !== "origin") return [statement];
      if (next === undefined && this.optional.has(statement)) return [];
      following.next = undefined;
      const offset = next?.assembled?.offset;
      const hasHeader = next !== undefined && this.withHeaders.has(statement) && this.withHeaders.has(next);
      const step = offset === undefined ? undefined : (this.steps.get(offset) ?? "within");
      const leads = step === "within" && this.afterDetour.has(statement) ? "on" : step;
      return [{ ...statement, hasHeader, firstByte: offset, leads }];
    });
    return described.reverse();
  }

  /** Some dialects start at an address of their own. */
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
        return [
          commentedOut(statement),
          ...(state.hasOrigin && target.relocation === "phase" ? this.resumption(statement, state) : []),
        ];
      case "vector": {
        const ending = this.endOfPhase(statement, state);
        if (target.hasVectors) return [...ending, statement];
        const origin = this.origin(sibling(statement, { is: "origin" }), number(statement.address), state);
        return [
          ...ending,
          ...origin,
          { ...replaced(statement, { is: "data", type: "word", values: [value] }), showsOriginal: true },
        ];
      }
      case "output":
        return this.output(statement, state);
      default:
        return state.isStored || !holdsBytes(statement) ? [statement] : this.unstored(statement, state);
    }
  }

  /** `statement` is what it takes the place of. */
  private origin(statement: Statement, address: IrExpression, state: State): Statement[] {
    const ending = this.endOfPhase(statement, state);
    const { offset } = state;
    const origin = (value: IrExpression): Statement =>
      replaced(statement, {
        is: "origin",
        values: [value],
        hasMarker: statement.is === "origin" && statement.hasMarker === true,
        offset,
      });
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
    const origin = { ...replaced(statement, { is: "origin", values: [address] }), showsOriginal: true };
    if (relocation === "none") return [origin];
    const symbol = new Identifier("load_offset");
    const distance = calculation("subtract", state.offset ? plus(HERE, state.offset) : HERE, address);
    const [offset, added] = [nameOf(symbol), (action: Action): Statement => sibling(statement, action)];
    Object.assign(state, { offset, isPhased: true });
    return [
      added({ is: "assignment", symbol, values: [wrapped(distance)] }),
      added({ is: "offset", values: [offset] }),
      origin,
    ];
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

  /** For a target that stores all that it assembles, it becomes a gap. */
  private unstored(statement: Statement, state: State): Statement[] {
    if (this.target.dropsBytes) return [statement];
    const size = sizeOf(statement);
    if (size === undefined) return lastResort(statement, `${this.target.title} stores all that it assembles`);
    return this.origin({ ...statement, showsOriginal: statement.is !== "fill" }, plus(HERE, size), state);
  }
}

/** `pieces` are what the source has stored. */
export function placed(
  statements: readonly Statement[],
  target: Target,
  hasHeaders: boolean,
  pieces: readonly SourcePiece[],
): Statement[] {
  const placer = new Placer(target, pieces);
  const state = { hasOrigin: false, hasMoved: false, isStored: true, hasHeaders, offset: undefined, isPhased: false };
  return placer.described(placer.list(statements, state), { next: undefined });
}
