// Assembles the converted files and compares the result with the source's: every byte, in the order of assembly, with
// the addresses at which it loads and runs. What is wrong is traced back to statements.

import { dollarHex } from "../../base/text.js";
import { wordAt } from "../../base/words.js";
import { locationOf } from "../../diagnostics/presentation.js";
import { build } from "../../driver/build.js";
import type { DialectName } from "../../driver/registry.js";
import type { Settings } from "../../driver/settings.js";
import { type Fragment, type ObjectCode, storedFragments } from "../../engine/object-code.js";
import { XEX_MARKER } from "../../formats/atari/xex.js";
import { bodiesOf, expanded, isContent, printed, type Statement } from "./ir/statements.js";
import type { OutputFile } from "./output-files.js";

/** An error that the target has given for a line of a converted file. */
export interface TargetError {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** Bytes that lie one after another. An address is left out if it is not known, and is then not compared. */
interface BuiltFragment {
  readonly bytes: Uint8Array;
  readonly loadAddress?: number | undefined;
  readonly runAddress?: number | undefined;
  /** The offset of the first byte in the object code. */
  readonly start?: number;
}

export interface SourceFragment extends Fragment {
  readonly bytes: Uint8Array;
}

export type Built =
  | { readonly errors: readonly TargetError[] }
  /** There is no file if its format cannot hold the program. */
  | { readonly fragments: readonly BuiltFragment[]; readonly file: Uint8Array | undefined };

export interface Mismatch {
  /** This is undefined if no statement is to blame. */
  readonly statement: Statement | undefined;
  readonly message: string;
}

export function sourceFragments(code: ObjectCode): SourceFragment[] {
  return storedFragments(code).map((each) => ({ ...each, bytes: code.bytes.subarray(each.start, each.end) }));
}

export function buildWithPoly65(
  files: readonly OutputFile[],
  dialect: DialectName,
  settings: Pick<Settings, "cpu" | "format">,
): Built {
  const byName = new Map(files.map(({ name, bytes }) => [name.toLowerCase(), { path: name, bytes }]));
  const host = { read: (path: string) => byName.get(path.toLowerCase()) };
  const { ok, outcome, diagnostics, output } = build(host.read(files[0]!.name)!, { host, dialect, ...settings });
  if (outcome?.errorCount === 0) return { fragments: sourceFragments(outcome.code), file: ok ? output : undefined };
  const errors = diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ span, frame: innermost, message }) => {
      let place = span;
      for (let frame = innermost; frame; frame = frame.parent) if (frame.kind !== "file") place = frame.call;
      return { file: "", line: 0, ...(place && locationOf(place)), message };
    });
  return { errors };
}

/** Yields each statement that emitted bytes, with the statement that is printed for it. */
function* sourcesOfBytes(
  statements: readonly Statement[],
): Generator<readonly [source: Statement, printed: Statement]> {
  for (const statement of statements) {
    if (statement.is === "include" || statement.is === "condition")
      for (const body of bodiesOf(statement)) yield* sourcesOfBytes(body);
    else for (const part of expanded([statement])) if (part.assembled && isContent(part)) yield [part, statement];
  }
}

/** Yields the statements with includes and the taken branches of conditions in their place. */
function* takenStatements(statements: readonly Statement[]): Generator<Statement> {
  for (const statement of statements) {
    if (statement.is === "include") yield* takenStatements(statement.body);
    else if (statement.is !== "condition") yield statement;
    else yield* takenStatements(statement.branches.find(({ isTaken }) => isTaken)?.body ?? []);
  }
}

/** Takes the headers out of a file whose source has written them as data, as a source for ca65 does. */
export function withoutHeaders(
  file: Uint8Array,
  statements: readonly Statement[],
  expected: readonly SourceFragment[],
): BuiltFragment[] {
  const origins = [...takenStatements(statements)].filter((each) => each.is === "origin");
  const blocks = origins.filter(({ hasHeader, continuity }) => hasHeader && continuity !== "sameBlock");
  const headers = new Set(blocks.map(({ firstByte }) => firstByte));
  const fragments: BuiltFragment[] = [];
  let [position, address, last] = [0, 0, -1];
  for (const { bytes, start } of expected) {
    if (headers.has(start)) {
      if (address <= last) break;
      if (wordAt(file, position) === XEX_MARKER) position += 2;
      [address, last] = [wordAt(file, position), wordAt(file, position + 2)];
      position += 4;
    }
    const loadAddress = address <= last ? address : undefined;
    fragments.push({ bytes: file.subarray(position, position + bytes.length), loadAddress });
    position += bytes.length;
    address += bytes.length;
  }
  return [...fragments, { bytes: file.subarray(position) }];
}

interface Cell {
  readonly byte: number;
  readonly loadAddress: number | undefined;
  readonly runAddress: number | undefined;
  readonly offset: number;
}

function* cellsOf(fragments: readonly BuiltFragment[]): Generator<Cell, undefined> {
  const at = (address: number | undefined, index: number) =>
    address === undefined ? address : (address + index) & 0xffff;
  for (const { bytes, loadAddress, runAddress, start = 0 } of fragments) {
    for (const [index, byte] of bytes.entries())
      yield { byte, loadAddress: at(loadAddress, index), runAddress: at(runAddress, index), offset: start + index };
  }
}

function differenceOf(wanted: Cell, found: Cell | undefined): string | undefined {
  const what = `the byte at ${dollarHex(wanted.runAddress!)}`;
  if (found === undefined) return `${what} is missing`;
  const moved = (["runAddress", "loadAddress"] as const).find(
    (each) => wanted[each] !== undefined && (found[each] ?? wanted[each]) !== wanted[each],
  );
  if (moved)
    return `${what} ${moved === "runAddress" ? "is" : "loads"} at ${dollarHex(found[moved]!)}, not at ${dollarHex(wanted[moved]!)}`;
  return found.byte === wanted.byte ? undefined : `${what} is ${dollarHex(found.byte)}, not ${dollarHex(wanted.byte)}`;
}

/** Returns nothing if the conversion is verified. */
export function findMismatches(
  built: Built,
  expected: readonly BuiltFragment[],
  statements: readonly Statement[],
  files: readonly OutputFile[],
): Mismatch[] {
  if ("errors" in built) {
    const macros = [...printed(statements)].filter(({ is }) => is === "macro");
    const owners = new Map(macros.flatMap((macro) => [...printed([macro])].map((each) => [each, macro] as const)));
    const sources = new Map(files.map(({ name, source }) => [name, source]));
    return built.errors.map(({ file, line, message }) => {
      const statement = sources.get(file)?.statements[line - 1];
      return { statement: statement && (owners.get(statement) ?? statement), message };
    });
  }
  const sources = [...sourcesOfBytes(statements)];
  const mismatches: Mismatch[] = [];
  const cells = cellsOf(built.fragments);
  let index = 0;
  for (const wanted of cellsOf(expected)) {
    const found = cells.next().value;
    const message = differenceOf(wanted, found);
    if (message === undefined) continue;
    while ((sources[index + 1]?.[0].assembled?.offset ?? Number.POSITIVE_INFINITY) <= wanted.offset) index++;
    const [source, statement] = sources[index] ?? [];
    // Another opcode or another place moves labels, which explains all that differs before and after.
    const isOpcode = source?.is === "instruction" && source.assembled!.offset === wanted.offset;
    if (isOpcode || differenceOf(wanted, found && { ...found, byte: wanted.byte })) return [{ statement, message }];
    if (mismatches.at(-1)?.statement !== statement || mismatches.length === 0) mismatches.push({ statement, message });
  }
  return mismatches.length === 0 && cells.next().value
    ? [{ statement: undefined, message: "it has bytes that the source has not" }]
    : mismatches;
}
