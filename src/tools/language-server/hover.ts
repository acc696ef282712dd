// What is under the pointer: a name with its value and comment, or a keyword with the bytes and cycles of its line.

import type { Hover, MarkupContent, MarkupKind } from "vscode-languageserver";
import { hexBytes, plural } from "../../base/text.js";
import { instructionText } from "../../cpu/decode.js";
import { MODES } from "../../cpu/modes.js";
import { addressText } from "../../formats/addresses.js";
import type { Range } from "../../source/source.js";
import { cyclesText, type TimedInstruction } from "../timing.js";
import { describeKeyword, describeName } from "./descriptions.js";
import { markup, type Paragraph } from "./markup.js";
import { occurrenceAt } from "./navigation.js";
import { itemAt } from "./positions.js";
import type { Cursor } from "./program.js";
import { type Execution, executionsByRow, instructionsIn, totalCycles } from "./row-code.js";

const MOST_ROWS = 12;
const BYTES_PER_ROW = 8;

function instructionRow(instruction: TimedInstruction, data: Uint8Array): string {
  const { address, start, size } = instruction;
  const bytes = hexBytes(data.subarray(start, start + size));
  return `${addressText(address)}  ${bytes.padEnd(8)}  ${instructionText(instruction).padEnd(12)}  ${cyclesText(instruction)}`;
}

function dataRows(execution: Execution, data: Uint8Array): string[] {
  return execution.slice(0, MOST_ROWS + 1).flatMap(({ address, offset, length }) => {
    const count = Math.min(Math.ceil(length / BYTES_PER_ROW), MOST_ROWS + 1);
    const bytes = data.subarray(offset, offset + length);
    const starts = Array.from({ length: count }, (_, index) => index * BYTES_PER_ROW);
    return starts.map((at) => `${addressText(address + at)}  ${hexBytes(bytes.subarray(at, at + BYTES_PER_ROW))}`);
  });
}

function timingText(instructions: readonly TimedInstruction[]): string {
  const [only] = instructions;
  if (only === undefined || instructions.length > 1) return `${totalCycles(instructions)} cycles`;
  const { opcode, fewestCycles, mostCycles } = only;
  const { title } = MODES[opcode.mode];
  const slower = title.endsWith("relative") ? "the branch is taken" : "the index crosses a page";
  return `${fewestCycles} cycles${mostCycles > fewestCycles ? `, or ${mostCycles} if ${slower}` : ""} (${title})`;
}

/** Describes the code of the line's first execution. */
function describeCode(cursor: Cursor): Paragraph[] {
  const { program, file, offset } = cursor;
  const executions = executionsByRow(cursor).get(file.positions().rowAt(offset)) ?? [];
  const [first] = executions;
  if (first === undefined) return [];
  const data = program.build.outcome!.code.bytes;
  const instructions = instructionsIn(program, first);
  const isCode = instructions.length > 0;
  const rows = isCode ? instructions.map((each) => instructionRow(each, data)) : dataRows(first, data);
  const size = first.reduce((sum, { length }) => sum + length, 0);
  const summary = [plural(size, "byte"), ...(isCode ? [timingText(instructions)] : [])].join(", ");
  return [
    { code: rows.length > MOST_ROWS ? [...rows.slice(0, MOST_ROWS), "..."] : rows },
    executions.length > 1 ? `${summary}; the first of ${executions.length} times that it is assembled` : summary,
  ];
}

function describe(cursor: Cursor): [Range, Paragraph[]] | undefined {
  const { program, file, offset } = cursor;
  const occurrence = occurrenceAt(cursor);
  if (occurrence) {
    const { entry, values, isDefinition } = occurrence;
    const code = entry.kind === "macro" && !isDefinition ? describeCode(cursor) : [];
    return [occurrence, [...describeName(entry, values), ...code]];
  }
  const link = itemAt(file.links(), offset);
  if (link) return [link, [link.path]];
  const token = itemAt(file.tokens(), offset);
  if (token?.kind !== "instruction" && token?.kind !== "directive") return undefined;
  return [token, [...describeKeyword(program, file.textOf(token)), ...describeCode(cursor)]];
}

export function hoverAt(cursor: Cursor, kind: MarkupKind): (Hover & { contents: MarkupContent }) | undefined {
  const [range, paragraphs = []] = describe(cursor) ?? [];
  if (range === undefined || paragraphs.length === 0) return undefined;
  return { range: cursor.file.locationOf(range).range, contents: markup(paragraphs, kind) };
}
