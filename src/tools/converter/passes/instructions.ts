// Makes the target choose the opcode that the source's assembler chose, and finds the CPU that a program needs.

import { CPUS, type Cpu, instructionSet, type Opcode } from "../../../cpu/instruction-set.js";
import { Form } from "../../../cpu/modes.js";
import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { byteNumber, type IrExpression, movedOn, nameOf, symbolsIn } from "../ir/expressions.js";
import { expanded, type IrProgram, opcodeOf, type Statement, sibling, substitute } from "../ir/statements.js";
import { ANY_ADDRESS, type Target } from "../target.js";
import { fallback } from "./fallback.js";
import { type TargetEvaluator, WORD } from "./target-evaluator.js";

type Instruction = Statement<"instruction">;

function runsOn(cpu: Cpu, statement: Statement): boolean {
  if (statement.is === "registerWidth") return cpu === "65816" || statement.bytes === 1;
  const opcode = statement.is === "instruction" ? opcodeOf(statement) : undefined;
  const known = opcode && instructionSet(cpu).decode[opcode.code];
  return opcode === undefined || (known?.mnemonic === opcode.mnemonic && known.mode === opcode.mode);
}

/**
 * The first of the target's CPUs that has all the instructions, if possible also those that are not assembled.
 * Undocumented ones are no obstacle, since their bytes run on any 6502.
 */
export function cpuFor(program: IrProgram, target: Target): Cpu {
  const all = [...expanded(program.body)];
  const live = all.filter(({ assembled, is }) => assembled && is === "instruction");
  const runs = (statements: readonly Statement[]) => (cpu: Cpu) => statements.every((each) => runsOn(cpu, each));
  const cpu = target.cpus.find(runs(all)) ?? target.cpus.find(runs(live)) ?? (runs(live)("6502x") ? "6502" : undefined);
  if (cpu) return cpu;
  const unsupported =
    live.find((each) => !target.cpus.some((own) => runsOn(own, each))) ?? live.find((each) => !runsOn("6502", each))!;
  const needed = CPUS.find((each) => runsOn(each, unsupported));
  const message = `this needs the ${needed}, which ${target.title} does not know`;
  throw new Diagnostic("unconvertible", message, unsupported.sourceLine.span);
}

export interface Operand {
  readonly value: number;
  readonly bytes: number;
}

/** Decodes the single operand of an instruction from its bytes. A branch gives its destination. */
export function storedOperand({ instruction, assembled }: Instruction): Operand | undefined {
  if (assembled === undefined) return undefined;
  const bytes = assembled.bytes.length - 1;
  const stored = assembled.bytes.subarray(1).reduceRight((sum, byte) => sum * 0x100 + byte, 0);
  if (!instruction.isBranch) return { value: stored, bytes };
  const unused = 32 - 8 * bytes;
  return { value: assembled.address + assembled.bytes.length + ((stored << unused) >> unused), bytes: 3 };
}

function widthOf(address: number): number {
  return address >>> 8 === 0 ? 1 : address > WORD ? 3 : 2;
}

export class OpcodeSelector {
  constructor(
    private readonly program: IrProgram,
    private readonly target: Target,
    private readonly cpu: Cpu,
    private readonly evaluator: TargetEvaluator,
  ) {}

  /** The statement's operands must have been legalized. */
  select(statement: Instruction): Statement[] {
    const { spelling, title } = this.target;
    const { instruction, form, values } = statement;
    const [operand] = values;
    const address = operand ? this.evaluator.valueOf(operand) : Number.NaN;
    const opcode = statement.assembled ? opcodeOf(statement) : this.predictedOpcode(statement, address);
    const isWide = form === Form.Immediate && statement.width === 2;
    const isSpelt = opcode && spelling.instruction(opcode, Number.isNaN(address) ? ANY_ADDRESS : address) !== undefined;
    if (opcode === undefined || (isWide && !spelling.registerWidth))
      return fallback(statement, `${title} lacks this instruction`);
    if (!isSpelt || !runsOn(this.cpu, statement))
      return this.asData(statement, opcode, `${title} lacks this instruction`);

    const choices = [1, 2, 3].filter(
      (width) => instruction.exactly(form, width) && (width < 3 || this.cpu === "65816"),
    );
    const isFree = operand === undefined || choices.length < 2 || (Number.isNaN(address) && !statement.width);
    if (isFree || this.defaultOpcode(statement, address) === opcode) return [{ ...statement, width: undefined }];
    if (spelling.widthPrefixes[opcode.width] !== undefined) return [{ ...statement, width: opcode.width }];
    const why = opcode.width === 1 ? "would not know yet that this is in page zero" : "would shorten this to page zero";
    return this.asData(statement, opcode, `${title} ${why}`);
  }

  /** The opcode that the source's assembler would choose if it assembled this statement. */
  private predictedOpcode({ instruction, form, width, values }: Instruction, address: number): Opcode | undefined {
    const [operand] = values;
    const isUnknown =
      Number.isNaN(address) ||
      (operand && this.evaluator.hasForwardReference(operand) && !this.program.shrinksForwardReferences);
    return instruction.nearest(form, width ?? (isUnknown ? 2 : widthOf(address)));
  }

  /** The opcode that the target would choose by itself, or undefined if that cannot be relied on. */
  private defaultOpcode({ instruction, form, values }: Instruction, address: number): Opcode | undefined {
    const operand = values[0]!;
    const { evaluator } = this;
    const rule = this.target.forwardAddresses;
    if (Number.isNaN(address)) return undefined;
    if (!evaluator.hasForwardReference(operand) || rule === "final") return instruction.nearest(form, widthOf(address));
    const isSmall = (value: IrExpression): boolean =>
      !evaluator.hasForwardReference(value) && widthOf(evaluator.valueOf(value)) === 1;
    const isMisled =
      operand.is === "calculation" &&
      (operand.operation.endsWith("Byte") || symbolsIn(operand).map(nameOf).some(isSmall));
    const isUnsure = rule === "unreliable" ? widthOf(address) === 1 : rule === "guessed" && isMisled;
    return isUnsure ? undefined : instruction.nearest(form, 2);
  }

  /** Writes the opcode as a number. The operand can stay symbolic, unless it is a distance. */
  private asData(statement: Instruction, { code, width }: Opcode, fallbackReason: string): Statement[] {
    const { instruction, values, assembled } = statement;
    if (instruction.isBranch || values.length > 1 || width > 2 || !runsOn("6502x", statement))
      return fallback(statement, fallbackReason);
    const operands = values.map((value) => movedOn(value, 1));
    const bytes = [byteNumber(code), ...(width === 1 ? operands : [])];
    const first = substitute(statement, { is: "data", type: "byte", values: bytes }, fallbackReason);
    const word = { ...sibling(statement, { is: "data", type: "word", values: operands }), assembled };
    return width === 2 ? [first, word] : [first];
  }
}
