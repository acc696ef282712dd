// An assembled program goes in, and its tests and expectations come out.
//
// An expectation stands at the address where its line ends. Several places in the text can share that address, as in
//
//             ldx #3
//             ;; expect x = 3
//     loop    dex
//
// and a jump to `loop` does not pass the comment. So an expectation knows the labels that follow it there.

import { append, grouped } from "../../base/groups.js";
import { wordAt } from "../../base/words.js";
import { type SourceMap, writtenLine } from "../../debug/source-map.js";
import { Diagnostic, isWithin, withSeverity } from "../../diagnostics/diagnostic.js";
import type { Analysis, Reference, Step } from "../../engine/analysis.js";
import type { ProgramSymbol } from "../../engine/symbols.js";
import { OPCODE } from "../../machines/cpu/chip.js";
import { type Line, locationKey, textOf, writtenSpan } from "../../source/source.js";
import type { Token } from "../../syntax/tokens.js";
import { actionIn, expectationIn, type NearMiss, nearMissIn, type TestComment } from "./comments.js";

export interface PlacedComment extends TestComment {
  readonly address: number;
  readonly step: Step;
  /** The labels that have the expectation's address, but stand after it in the text. */
  readonly laterLabels: readonly ProgramSymbol[];
  /** The steps that refer to one of `laterLabels`. */
  readonly bypasses: ReadonlySet<Step>;
}

export interface Test {
  readonly label: ProgramSymbol;
  /** The expectations and actions in the test's own text, all of which it has to reach. */
  readonly comments: readonly PlacedComment[];
}

export interface Suite {
  readonly tests: readonly Test[];
  /** All comments by address, with the expectations in subroutines, which any test may reach. */
  readonly comments: ReadonlyMap<number, readonly PlacedComment[]>;
  /** The near misses of an expectation that fail no test. */
  readonly warnings: readonly Diagnostic[];
}

/** The steps of a test's own text. */
interface Body {
  readonly label: ProgramSymbol;
  readonly start: number;
  readonly end: number;
}

const TEST_NAME = /^test[_.]/i;
const STRAY_ACTION = "this does nothing here, since only the text of a test can play, wait, stub or give input";
const ENDS_ROUTINE: readonly number[] = [OPCODE.rts, OPCODE.rti, OPCODE.jmp, OPCODE.jmpIndirect, OPCODE.brk];

function isLocal({ scope }: ProgramSymbol): boolean {
  return scope.parent !== undefined;
}

function stepsOf({ start, end }: Body): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

class SuiteReader {
  private readonly analysis: Analysis;
  /** The definitions of labels, in order. */
  private readonly labels: Reference[];
  private readonly labelsAt: ReadonlyMap<number, Reference[]>;
  private readonly uses = new Map<ProgramSymbol, Step[]>();
  /** For each address, the steps that jump there. A call counts as coming from step -1. */
  private readonly entrances = new Map<number, number[]>();
  /** The addresses into which the instruction before them runs on. */
  private readonly fallenInto = new Set<number>();
  /** The keys of these maps are indexes of steps. */
  private readonly checks = new Map<number, TestComment>();
  private readonly nearMisses = new Map<number, NearMiss>();
  private readonly actions = new Map<number, TestComment | NearMiss>();

  constructor(private readonly map: SourceMap) {
    this.analysis = map.result!.analysis!;
    const { references, steps } = this.analysis;
    this.labels = references.filter(({ isDefinition, symbol }) => isDefinition && symbol.kind === "label");
    this.labelsAt = grouped(this.labels, ({ value }) => value);
    for (const { symbol, step, isDefinition } of references) if (!isDefinition) append(this.uses, symbol, steps[step]!);
    this.readFlow();
    this.readComments();
  }

  read(): Suite {
    const bodies = this.bodies();
    const stepsInTests = new Set(bodies.flatMap(stepsOf));
    const warnings = [...this.classifyActions(stepsInTests), ...this.classifyNearMisses(stepsInTests)];
    const byStep = new Map(
      [...this.checks]
        .sort(([first], [second]) => first - second)
        .map(([index, check]) => [index, { ...check, ...this.positionAfter(index) }]),
    );
    const tests = bodies.map((body) => ({
      label: body.label,
      comments: stepsOf(body).flatMap((index) => byStep.get(index) ?? []),
    }));
    return { tests, comments: grouped(byStep.values(), ({ address }) => address), warnings };
  }

  /** Games have local labels such as `test_fire`, so a local label starts a test only if it expects something. */
  private bodies(): Body[] {
    const { labels, checks, nearMisses } = this;
    const candidates = labels.filter(
      (label) => TEST_NAME.test(textOf(label.symbol)) && !(isLocal(label.symbol) && this.isInsideRoutine(label)),
    );
    const expects = (body: Body): boolean => stepsOf(body).some((index) => checks.has(index) || nearMisses.has(index));
    const tests = this.bodiesFrom(candidates).filter((body) => !isLocal(body.label) || expects(body));
    const kept = new Set(tests.map(({ label }) => label));
    return this.bodiesFrom(candidates.filter(({ symbol }) => kept.has(symbol)));
  }

  /** Whether the code above runs on into the label, or branches to it. */
  private isInsideRoutine({ symbol, value, step }: Reference): boolean {
    if (this.fallenInto.has(value)) return true;
    const isCalled = this.entrances.get(value)?.includes(-1);
    return !isCalled && (this.uses.get(symbol) ?? []).some((use) => this.map.indexOf(use) < step);
  }

  /** A body ends at the next test, or at a label that is called or is jumped to from outside the body. */
  private bodiesFrom(testLabels: readonly Reference[]): Body[] {
    const { labels, entrances } = this;
    const starts = new Set(testLabels);
    const firsts = labels.flatMap((label, index) => (starts.has(label) ? index : []));
    return firsts.map((first, index) => {
      const { symbol: label, step: start, value: address } = labels[first]!;
      const after = firsts[index + 1] ?? labels.length;
      const end = labels[after]?.step ?? this.analysis.steps.length;
      const isEntered = ({ value }: Reference): boolean =>
        value !== address && (entrances.get(value) ?? []).some((step) => step < start || step >= end);
      return { label, start, end: labels.slice(first, after).find(isEntered)?.step ?? end };
    });
  }

  private readFlow(): void {
    for (const { step, address, bytes, instructions } of this.map.sites) {
      const offsets = instructions.map((start) => start - address);
      for (const offset of offsets) {
        if (bytes[offset] === OPCODE.jsr) append(this.entrances, wordAt(bytes, offset + 1), -1);
        if (bytes[offset] === OPCODE.jmp) append(this.entrances, wordAt(bytes, offset + 1), this.map.indexOf(step));
      }
      const last = offsets.at(-1);
      if (last !== undefined && !ENDS_ROUTINE.includes(bytes[last]!)) this.fallenInto.add(address + bytes.length);
    }
  }

  private readComments(): void {
    const { tokens, steps } = this.analysis;
    const byLine = new Map<Line, Token[]>();
    // xa parses a line with macros or C comments as a text of its own, which is not the step's line.
    const byWrittenLine = new Map<string, Token[]>();
    const places = new Set<string>();
    const keyOf = ({ source, start }: Line): string => `${source.name}:${start}`;
    for (const token of tokens.filter(({ kind }) => kind === "comment")) {
      append(byLine, token.line, token);
      if (!places.has(locationKey(token))) append(byWrittenLine, keyOf(writtenSpan(token).line), token);
      places.add(locationKey(token));
    }
    for (const [index, step] of steps.entries()) {
      if (!step.isLive) continue;
      for (const comment of byLine.get(step.line) ?? byWrittenLine.get(keyOf(writtenLine(step.line))) ?? []) {
        const check = expectationIn(comment, this.map, step);
        const nearMiss = nearMissIn(comment, this.map, step);
        const action = actionIn(comment, this.map, step);
        if (action) this.actions.set(index, action);
        if (check) this.checks.set(index, check);
        if (nearMiss) this.nearMisses.set(index, nearMiss);
      }
    }
  }

  /** An action counts only in a test. Elsewhere its words may well describe the code. */
  private classifyActions(stepsInTests: ReadonlySet<number>): Diagnostic[] {
    const warnings: Diagnostic[] = [];
    for (const [index, action] of this.actions) {
      if ("diagnostic" in action) {
        if (stepsInTests.has(index)) this.nearMisses.set(index, action);
      } else if (stepsInTests.has(index)) this.checks.set(index, action);
      else warnings.push(withSeverity(new Diagnostic("stray-action", STRAY_ACTION, action.span), "warning"));
    }
    return warnings;
  }

  /** In a test, a clear near miss is a check that fails. Outside, an unclear one is prose. The rest are warnings. */
  private classifyNearMisses(stepsInTests: ReadonlySet<number>): Diagnostic[] {
    const warnings: Diagnostic[] = [];
    for (const [index, { diagnostic, isClear }] of this.nearMisses) {
      const isInTest = stepsInTests.has(index);
      if (isClear && isInTest) this.checks.set(index, { span: diagnostic.span!, statement: diagnostic });
      else if (isClear || isInTest) warnings.push(withSeverity(diagnostic, "warning"));
    }
    return warnings;
  }

  /** A line that calls a macro ends where the macro does. */
  private positionAfter(index: number): Omit<PlacedComment, keyof TestComment> {
    const { steps } = this.analysis;
    let last = index;
    while (isWithin(steps[last + 1]?.frame.parent, steps[index]!.frame)) last++;
    const address = steps[last]!.address + steps[last]!.length;
    const laterLabels = (this.labelsAt.get(address) ?? [])
      .filter(({ step }) => step > last)
      .map(({ symbol }) => symbol);
    const bypasses = new Set(laterLabels.flatMap((label) => this.uses.get(label) ?? []));
    return { address, step: steps[index]!, laterLabels, bypasses };
  }
}

/** The map must come from a source, not from a binary. */
export function readSuite(map: SourceMap): Suite {
  return new SuiteReader(map).read();
}
