// Executes the statements that ATasm has and MAC/65 lacks, apart from those that open or close a block.

import { displayText } from "../../../base/text.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Engine } from "../../../engine/engine.js";
import { isKnown, numberOf } from "../../../engine/value.js";
import type { StringNode } from "../../../syntax/expression.js";
import type { CodeWriter } from "../shared/code-writer.js";
import type { MacExpression } from "../shared/syntax.js";
import type { Banks } from "./banks.js";
import { emitReals, emitWave, messageText } from "./computed.js";
import type { Labels } from "./labels.js";
import type { Bank, Message, Own, Switches } from "./syntax.js";

interface Parts {
  readonly engine: Pick<Engine, "emitter" | "position" | "reader" | "report">;
  readonly banks: Banks;
  readonly labels: Labels;
  readonly writer: CodeWriter;
  readonly switches: Switches;
}

/** Gives what the trace shows after the line, if anything. */
export function executeOwn(parts: Parts, statement: Own): string | undefined {
  const { engine, banks, labels } = parts;
  const { position, report } = engine;
  switch (statement.is) {
    case "wave":
      banks.beforeBytes(statement);
      return emitWave(engine.emitter, labels, statement);
    case "reals":
      banks.beforeBytes(statement);
      return emitReals(engine, labels, statement);
    case "fill":
      banks.beforeBytes(statement);
      engine.emitter.fill(labels.requireWord(statement.count, "the count"), numberOf(labels.word(statement.value)));
      break;
    case "binary":
      insert(parts, statement.text);
      break;
    case "align":
      align(parts, statement.value);
      break;
    case "offset": {
      const offset = labels.evaluate(statement.value);
      banks.setOffset(isKnown(offset) ? numberOf(offset) : 0);
      break;
    }
    case "bank":
      openBank(parts, statement);
      break;
    case "vector":
      banks.open();
      banks.setOrigin(statement.address);
      banks.name(statement.name);
      parts.writer.write(statement.data);
      break;
    case "segmentName":
      banks.name(displayText(statement.text.bytes));
      break;
    case "message":
      message(parts, statement);
      break;
    case "warning":
    case "lint":
      report[statement.is === "lint" ? "lint" : "warn"](statement.diagnostic);
      break;
    case "undocumented": {
      if (parts.switches.ill) break;
      const notes = [{ message: "allow it with .OPT ILL, with --cpu 6502x, or with atasm's -u" }];
      const span = position.span(statement);
      report.error(new Diagnostic("unknown-instruction", "this instruction is undocumented", span, notes));
    }
  }
  return undefined;
}

function insert({ engine, banks }: Parts, name: StringNode): void {
  const { bytes } = engine.reader.findBinary(displayText(name.bytes), engine.position.span(name));
  banks.beforeBytes(name);
  engine.emitter.bytes(bytes);
}

function align({ engine, banks, labels }: Parts, value: MacExpression): void {
  const boundary = labels.requireWord(value, "the boundary");
  if (boundary === 0 || (boundary & (boundary - 1)) !== 0) {
    const message = `the boundary is ${boundary}: it must be a power of 2`;
    throw new Diagnostic("out-of-range", message, engine.position.span(value));
  }
  banks.moveTo((banks.here + boundary - 1) & -boundary);
}

/** `.BANK n,0` is read as `.BANK ,n` (bank-with-a-reported-zero-opens-the-next-bank). */
function openBank({ engine, banks, labels }: Parts, statement: Bank): void {
  if (banks.isAutomatic) {
    const message = ".BANK cannot be used while each *= opens a bank";
    throw new Diagnostic("automatic-bank", message, engine.position.span(statement));
  }
  const number = statement.number && labels.requireWord(statement.number, "the number of a bank");
  const reported = statement.reported && labels.requireWord(statement.reported, "the number of a bank");
  if (reported === 0) banks.open(undefined, number ?? 0);
  else banks.open(number, reported);
}

const MESSAGE_CODES = {
  error: "user-error",
  guard: "assertion",
  warn: "user-warning",
  notify: "user-message",
} as const;

function message({ engine: { position, report }, banks, labels }: Parts, statement: Message): void {
  const { type, condition } = statement;
  const test = condition && labels.word(condition);
  if (test !== undefined && (!isKnown(test) || (numberOf(test) !== 0) !== (type === "notify"))) return;
  const text = messageText(position, labels, banks.here, statement);
  const level = type === "warn" || type === "notify" ? "warn" : "error";
  report[level](new Diagnostic(MESSAGE_CODES[type], text, position.span(statement)));
}
