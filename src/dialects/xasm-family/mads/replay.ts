// Lets a pass do again only what can have changed. No pass can be left out, because a source may remember the
// addresses of an earlier one, so the saving is made line by line.
//
// From the second pass on, a line that defines one name or emits one unit leaves a record of what it read and what came
// of it. While the same names have the same values, later passes repeat the result without running the statement. A
// plain instruction whose address has only moved gets a new operand.
// Lines that do nothing, such as comments and those of a false branch, are stepped over.

import { Char } from "../../../base/characters.js";
import { reaches } from "../../../cpu/errors.js";
import { BRANCH_LENGTH, JUMP_LENGTH } from "../../../cpu/instruction-set.js";
import { LAST_ADDRESS } from "../../../formats/addresses.js";
import { ExpandedSource } from "../../../source/expanded-source.js";
import { weightOf } from "../../../syntax/lines.js";
import type { LineRecorder, MadsAssembler } from "./assembler.js";
import type { InstructionEmitter } from "./code/instruction-emitter.js";
import type { Layout } from "./output/layout.js";
import { type LineRecord, type MadsLine, NOTHING } from "./statements.js";

const UNCHANGED = -1;

export class Replay implements LineRecorder {
  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
    private readonly code: InstructionEmitter,
  ) {}

  /** An analysis and a listing must see each line. */
  private get isOn(): boolean {
    const { engine, listener } = this.mads;
    return engine.position.pass > 1 && engine.analysis === undefined && listener === undefined;
  }

  /** Whether the meaning of a line depends on nothing but its text, its scope, its address and the names in it. */
  private get isOrdinary(): boolean {
    const { mads, layout } = this;
    const { on } = layout.switches;
    if (on.c || on.r || this.code.loaded.size > 0 || this.code.onAccess || layout.kind !== "dos") return false;
    return mads.labels.hasPlainScopes && mads.rewrite === undefined && mads.section === undefined;
  }

  run(line: MadsLine): void {
    const { labels, engine } = this.mads;
    const { effect } = line.statement!;
    // The calls of a macro share a line, and the record is for one of them.
    const isShared = line.record !== undefined && line.record.scope !== labels.scope;
    if (effect === undefined || isShared || !this.isOn || !this.isOrdinary) return this.mads.runStatement(line);
    const { emitter, evaluator, encoder, report } = engine;
    const { address, length: start } = emitter;
    const { reportCount } = report;
    const { distanceCount } = encoder;
    const { log } = labels;
    const { definitionCount } = log;
    const otherReadCount = evaluator.unstableReadCount - log.readingCount;
    line.record = undefined;
    log.begin();
    try {
      this.mads.runStatement(line);
    } finally {
      log.isOpen = false;
    }
    const definesName = effect !== "bytes" || line.label !== undefined;
    const symbol = definesName ? log.lastDefined : undefined;
    if (report.reportCount !== reportCount || log.definitionCount - definitionCount !== Number(definesName)) return;
    if (evaluator.unstableReadCount - log.readingCount !== otherReadCount) return;
    if ((definesName && symbol === undefined) || emitter.length - start !== emitter.address - address) return;
    line.record = {
      scope: labels.scope,
      outside: labels.outside,
      declarationCount: log.declarationCount,
      readings: log.readings,
      address: encoder.distanceCount === distanceCount ? -1 : address,
      displacement: line.statement!.displacement,
      symbol,
      value: symbol && effect === "name" ? symbol.value : undefined,
      bytes: emitter.data,
      start,
      end: emitter.length,
    };
  }

  replay(lines: readonly MadsLine[], first: number): number {
    if (!this.isOn) return first;
    const { mads } = this;
    const { grammar } = mads;
    const { isLive } = mads.engine.conditionals;
    let isOrdinary: boolean | undefined;
    let weight = 0;
    let index = first;
    for (; index < lines.length; index++) {
      const written = lines[index]!;
      const line = written.rewritten ?? written;
      if (!isLive) {
        if (countsWhenSkipped(line)) break;
      } else if (line.codeEnd === line.start) {
        if (line.parts) break;
      } else if (line.grammar !== grammar) break;
      else if (line.record !== undefined) {
        isOrdinary ??= this.isOrdinary;
        if (!isOrdinary || !this.repeat(line, line.record, written)) break;
      } else if (line.statement !== NOTHING || line.label !== undefined || mads.rewrite) break;
      weight += weightOf(written);
    }
    mads.lineCount += index - first;
    if (index > first) mads.engine.position.line = lines[index - 1]!;
    mads.engine.budget.spend(weight);
    return index;
  }

  /** Gives false, and does nothing, if the record is out of date. */
  private repeat(line: MadsLine, record: LineRecord, written: MadsLine): boolean {
    const { layout } = this;
    const { labels, engine } = this.mads;
    const { emitter, position } = engine;
    const { symbol, bytes, start, end } = record;
    if (!this.findsTheSameNames(record) || (end > start && !layout.blocks.hasOrigin)) return false;
    const operand = isUnchanged(record, emitter.address) ? UNCHANGED : movedOperand(record, emitter.address);
    if (operand === undefined) return false;
    position.line = line;
    if (symbol !== undefined && !labels.defineAgain(symbol, record.value ?? emitter.address)) return false;
    if (end === start) return true;
    const unit = layout.beginUnit();
    emitter.copy(bytes, start, operand === UNCHANGED ? end : start + 1);
    if (operand !== UNCHANGED) emitter.byte(operand);
    if (operand > 0xff) emitter.byte(operand >> 8);
    layout.endUnit(unit);
    const { source } = written;
    if (position.isLastPass) emitter.attribute(source instanceof ExpandedSource ? source.template : written);
    return true;
  }

  private findsTheSameNames(record: LineRecord): boolean {
    const { labels } = this.mads;
    if (record.symbol === undefined && record.readings === undefined) return true;
    if (record.scope !== labels.scope || record.outside !== labels.place.outside) return false;
    for (let reading = record.readings; reading !== undefined; reading = reading.previous) {
      const { symbol } = reading;
      if (!symbol.isPlain || symbol === record.symbol) return false;
      if (labels.log.hasNamesakeSince(symbol.name, record.declarationCount)) return false;
    }
    return true;
  }
}

function isUnchanged(record: LineRecord, address: number): boolean {
  for (let reading = record.readings; reading !== undefined; reading = reading.previous) {
    if (reading.symbol.value !== reading.value) return false;
  }
  return record.address < 0 || record.address === address;
}

/** The new operand of a branch that still reaches, or of an absolute address that is still one. */
function movedOperand(record: LineRecord, address: number): number | undefined {
  const { displacement, readings } = record;
  if (displacement === undefined || readings === undefined) return undefined;
  const target = readings.symbol.value + displacement;
  const length = record.end - record.start;
  if (record.address < 0) return length === JUMP_LENGTH && target > 0xff && target <= LAST_ADDRESS ? target : undefined;
  const distance = target - address - BRANCH_LENGTH;
  return length === BRANCH_LENGTH && reaches(distance) ? distance & 0xff : undefined;
}

/** A line that has not been scanned may count, and so does an anonymous label. */
function countsWhenSkipped({ codeEnd, parts, directive, source, start }: MadsLine): boolean {
  return codeEnd < 0 || parts !== undefined || directive?.countsWhenSkipped === true || source.bytes[start] === Char.At;
}
