// The editor's breakpoints. It sends them as whole lists, one for each file and each other kind, and may do so before
// there is a program. So the lists are kept as they were sent, and are placed anew in each program that is launched.

import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Backend } from "../../debug/backend.js";
import type { Breakpoint, Trigger } from "../../debug/breakpoints.js";
import { evaluate } from "../../debug/formula.js";
import { type Place, placeOfLabel, placeOfLine } from "../../debug/places.js";
import { numberText } from "../../debug/rows.js";
import { LAST_ADDRESS, MEMORY_SIZE } from "../../formats/addresses.js";
import { Expressions, within } from "./expressions.js";
import { type Print, refusal } from "./launch.js";
import { addressOf, referenceTo } from "./memory.js";
import type { Sources } from "./sources.js";

type Clauses = Pick<Dap.SourceBreakpoint, "condition" | "hitCondition" | "logMessage">;

export type Wanted = Clauses &
  (
    | { readonly kind: "line"; readonly source: Dap.Source; readonly line: number }
    | { readonly kind: "function"; readonly name: string }
    | ({ readonly kind: "instruction" } & Dap.InstructionBreakpoint)
    | ({ readonly kind: "data" } & Dap.DataBreakpoint)
  );

interface Entry {
  readonly id: number;
  readonly wanted: Wanted;
  /** The backend's number, if the breakpoint has a place in the program. */
  number?: number;
  state: Dap.Breakpoint;
}

interface Program {
  readonly backend: Backend;
  readonly sources: Sources;
}

const TRIGGERS: Readonly<Record<Dap.DataBreakpointAccessType, readonly Trigger[]>> = {
  write: ["write"],
  read: ["read"],
  readWrite: ["read", "write"],
};

/** A bare number stops from that hit on, as `hit` does in the terminal. */
const HIT_TESTS: Readonly<Record<string, (hits: number, count: number) => boolean>> = {
  "": (hits, count) => hits >= count,
  ">=": (hits, count) => hits >= count,
  ">": (hits, count) => hits > count,
  "=": (hits, count) => hits === count,
  "==": (hits, count) => hits === count,
  "<": (hits, count) => hits < count,
  "<=": (hits, count) => hits <= count,
  "%": (hits, count) => hits % count === 0,
};

export function dataIdOf(address: number, size: number): string {
  return `${referenceTo(address)}/${size}`;
}

function hitTestOf(text: string): (hits: number) => boolean {
  const [, operator = "?", count] = /^\s*([<>=%]*)\s*(\d+)\s*$/.exec(text) ?? [];
  const test = HIT_TESTS[operator];
  if (test === undefined) throw refusal(`"${text}" is no count of hits; write one such as 3, =3, >3 or %3`);
  return (hits) => test(hits, Number(count));
}

function placeInSource({ backend, sources }: Program, source: Dap.Source, editorLine: number): Place {
  const names = sources.namesOf(source);
  if (names.length === 0) throw refusal("the program has no code from this file");
  const places = names.flatMap((name) => placeOfLine(backend.map, name, sources.lineNumber(editorLine)) ?? []);
  if (places.length === 0) throw refusal("there is no code from this line on");
  const [addresses, sites] = [places.flatMap((each) => each.addresses), places.flatMap((each) => each.sites)];
  return { addresses, sites, line: places[0]!.line };
}

function placeOf(wanted: Wanted, program: Program): Place {
  switch (wanted.kind) {
    case "line":
      return placeInSource(program, wanted.source, wanted.line);
    case "function":
      return placeOfLabel(program.backend.map, wanted.name, new Expressions(program.backend).address(wanted.name));
    case "instruction":
      return { addresses: [within(addressOf(wanted.instructionReference, wanted.offset), 0, LAST_ADDRESS)] };
    case "data": {
      const [reference = "", size = 1] = wanted.dataId.split("/");
      const length = within(Number(size), 1, MEMORY_SIZE);
      return { addresses: Array.from({ length }, (_, offset) => addressOf(reference, offset) & LAST_ADDRESS) };
    }
  }
}

/** Gives a function that fills in each `{expression}` of a message. */
function messageMaker(message: string, expressions: Expressions, backend: Backend): () => string {
  const parts = message.split(/\{([^{}]*)\}/).map((part, index) => (index % 2 ? expressions.formula(part) : part));
  return () =>
    parts.map((part) => (typeof part === "string" ? part : numberText(evaluate(part, backend.machine)))).join("");
}

export class BreakpointLists {
  private readonly lists = new Map<string, Entry[]>();
  private lastId = 0;
  private program: Program | undefined;

  constructor(
    private readonly print: Print,
    private readonly explain: (thrown: unknown) => string,
  ) {}

  /** A breakpoint that was in the list before stays as it is, with its count of hits. */
  async replace(list: string, all: readonly Wanted[]): Promise<Dap.Breakpoint[]> {
    const old = this.lists.get(list) ?? [];
    const entries: Entry[] = [];
    for (const wanted of all) {
      const index = old.findIndex((each) => JSON.stringify(each.wanted) === JSON.stringify(wanted));
      entries.push(index >= 0 ? old.splice(index, 1)[0]! : await this.placed(++this.lastId, wanted));
    }
    this.lists.set(list, entries);
    await this.program?.backend.removeBreakpoints(old.flatMap(({ number }) => number ?? []));
    return entries.map(({ state }) => state);
  }

  /** Places all breakpoints in a new program, and gives their new states. */
  async moveTo(program: Program): Promise<Dap.Breakpoint[]> {
    this.program = program;
    for (const entries of this.lists.values()) {
      for (const [index, { id, wanted }] of entries.entries()) entries[index] = await this.placed(id, wanted);
    }
    return [...this.lists.values()].flat().map(({ state }) => state);
  }

  withNumber(number: number): Pick<Entry, "id" | "wanted"> | undefined {
    return [...this.lists.values()].flat().find((each) => each.number === number);
  }

  private async placed(id: number, wanted: Wanted): Promise<Entry> {
    const { program } = this;
    if (program === undefined) return { id, wanted, state: { id, verified: false, reason: "pending" } };
    try {
      const point = this.breakpointFor(wanted, program);
      const number = await program.backend.addBreakpoint(point);
      const line = point.line ?? point.sites?.[0]?.line;
      const location = line && program.sources.locate(line);
      const isMoved = wanted.kind === "line" && location?.line !== wanted.line;
      const message = isMoved ? `line ${wanted.line} has no code, so this is at line ${location?.line}` : undefined;
      const instructionReference = wanted.kind === "data" ? undefined : referenceTo(point.addresses[0]!);
      return { id, wanted, number, state: { id, verified: true, ...location, message, instructionReference } };
    } catch (thrown) {
      return { id, wanted, state: { id, verified: false, reason: "failed", message: this.explain(thrown) } };
    }
  }

  private breakpointFor(wanted: Wanted, program: Program): Breakpoint {
    const { backend } = program;
    const place = placeOf(wanted, program);
    const triggers = wanted.kind === "data" ? TRIGGERS[wanted.accessType ?? "write"] : (["execute"] as const);
    if (triggers.includes("read") && !backend.capabilities.canWatchReads)
      throw refusal("this machine cannot stop at a read");
    const expressions = new Expressions(backend, place.sites?.[0]?.step ?? place.addresses[0]);
    const condition = wanted.condition?.trim() ? expressions.formula(wanted.condition) : undefined;
    const isDue = wanted.hitCondition?.trim() ? hitTestOf(wanted.hitCondition) : undefined;
    if (!wanted.logMessage) return { ...place, triggers, condition, stopsAtHit: isDue };
    const message = messageMaker(wanted.logMessage, expressions, backend);
    const log = (hits: number): boolean => {
      if (isDue?.(hits) ?? true) this.print(`${message()}\n`, "console");
      return false;
    };
    return { ...place, triggers, condition, stopsAtHit: log };
  }
}
