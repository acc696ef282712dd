// Executes the statements that ATasm has and MAC/65 lacks.

import { displayText } from "../../../base/text.js";
import type { Code } from "../../../diagnostics/codes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { strayEnd } from "../../../engine/errors.js";
import type { StringNode } from "../../../syntax/expression.js";
import type { MacExpression } from "../shared/syntax.js";
import type { AtasmAssembler } from "./assembler.js";
import { emitReals, emitWave, messageText } from "./computed.js";
import { emitLongBranch } from "./long-branches.js";
import { repeat } from "./repeats.js";
import type { Bank, Fill, LongBranch, Message, Own, Reals, Wave } from "./syntax.js";

export function runOwn(assembler: AtasmAssembler, statement: Own): void {
  const { banks } = assembler;
  switch (statement.is) {
    case "repeat":
      return repeat(assembler, statement, statement.count);
    case "endRepeat":
      throw strayEnd(assembler.span(statement), ".ENDR", ".REPT");
    case "procedure":
      return assembler.beginProcedure(statement.label, statement);
    case "endProcedure":
      return assembler.endProcedure(statement);
    case "longBranch":
    case "fill":
    case "wave":
    case "reals":
      banks.beforeBytes(statement);
      return emit(assembler, statement);
    case "binary":
      return insert(assembler, statement.text);
    case "align":
      return align(assembler, statement.value);
    case "offset":
      return banks.setOffset(assembler.evaluate(statement.value) * (assembler.isUnknown ? 0 : 1));
    case "bank":
      return openBank(assembler, statement);
    case "vector":
      banks.open();
      banks.setOrigin(statement.address);
      banks.name(statement.name);
      return assembler.data(statement.data);
    case "segmentName":
      return banks.name(displayText(statement.text.bytes));
    case "options":
      return assembler.setSwitches(statement.switches);
    case "message":
      return message(assembler, statement);
    case "warning":
      return assembler.warn(statement.diagnostic);
    case "lint":
      return assembler.lint(statement.diagnostic);
    case "ignored":
      return;
    case "undocumented":
      if (assembler.switches.ill) return;
      return assembler.error(
        new Diagnostic("unknown-instruction", "this instruction is undocumented", assembler.span(statement), [
          { message: "allow it with .OPT ILL, with --cpu 6502x, or with atasm's -u" },
        ]),
      );
  }
}

function emit(assembler: AtasmAssembler, statement: LongBranch | Fill | Wave | Reals): void {
  if (statement.is === "longBranch") return emitLongBranch(assembler, statement);
  if (statement.is === "fill") {
    return assembler.emitter.fill(assembler.early(statement.count, "the count"), assembler.word(statement.value));
  }
  const result = statement.is === "wave" ? emitWave(assembler, statement) : emitReals(assembler, statement);
  if (assembler.lister) assembler.lister.result = result;
}

function insert(assembler: AtasmAssembler, name: StringNode): void {
  const { bytes } = assembler.binaryNamed(displayText(name.bytes), assembler.span(name));
  assembler.banks.beforeBytes(name);
  assembler.emitter.bytes(bytes);
}

function align(assembler: AtasmAssembler, value: MacExpression): void {
  const boundary = assembler.early(value, "the boundary");
  if (boundary === 0 || (boundary & (boundary - 1)) !== 0) {
    throw new Diagnostic("out-of-range", `the boundary is ${boundary}: it must be a power of 2`, assembler.span(value));
  }
  assembler.banks.moveTo((assembler.here + boundary - 1) & -boundary);
}

/** `.BANK n,0` is read as `.BANK ,n` (bank-with-a-reported-zero-opens-the-next-bank). */
function openBank(assembler: AtasmAssembler, statement: Bank): void {
  if (assembler.options.autoBank) {
    throw new Diagnostic(
      "automatic-bank",
      ".BANK cannot be used while each *= opens a bank",
      assembler.span(statement),
    );
  }
  const number = statement.number && assembler.early(statement.number, "the number of a bank");
  const reported = statement.reported && assembler.early(statement.reported, "the number of a bank");
  if (reported === 0) assembler.banks.open(undefined, number ?? 0);
  else assembler.banks.open(number, reported);
}

function message(assembler: AtasmAssembler, statement: Message): void {
  const { type, condition } = statement;
  if (condition) {
    const isTrue = assembler.word(condition) !== 0;
    if (assembler.isUnknown || isTrue !== (type === "notify")) return;
  }
  const diagnostic = (code: Code) => new Diagnostic(code, messageText(assembler, statement), assembler.span(statement));
  if (type === "warn") assembler.warn(diagnostic("user-warning"));
  else if (type === "notify") assembler.notify(diagnostic("user-message"));
  else assembler.error(diagnostic(type === "guard" ? "assertion" : "user-error"));
}

/** The code of what `.NOTIFY` prints. */
