// Finds the dialect of a source that names none. Clues say which dialects know most of its lines. If that is one, the
// syntax has decided; if it is several, each assembles the source, and a warning tells when their code differs.

import { extensionOf } from "../../base/paths.js";
import { type Code, UNKNOWN_NAME } from "../../diagnostics/codes.js";
import { Diagnostic, type Note, withSeverity } from "../../diagnostics/diagnostic.js";
import type { FoundFile, Host } from "../../engine/files.js";
import { emittedLines } from "../../engine/object-code.js";
import { addressText } from "../../formats/addresses.js";
import { type Source, spanOf } from "../../source/source.js";
import {
  directivesOf,
  habitsAndSpellingsIn,
  habitsIn,
  knownIn,
  LARGEST_SAMPLE,
  type Sample,
  sampleOf,
} from "../../syntax/clues.js";
import { type Attempt, attempt, attemptUntilError, firstError, withNoteOnFirstError } from "../attempt.js";
import { DIALECT_NAMES, DIALECTS, type DialectName } from "../registry.js";
import type { Settings } from "../settings.js";
import { firstDifference } from "./code-comparison.js";
import { otherAssembler } from "./other-assemblers.js";

/** Detection first reads a short head of the source, and then a long one. The sizes are in bytes. */
const HEAD = { short: 1024, long: 8192 };

const HOW_TO_CHOOSE = "name the dialect with --dialect, or with a comment at the top";

interface Candidate {
  readonly name: DialectName;
  readonly known: number;
  readonly habits: number;
  readonly hasExtension: number;
}

function isLastResort(name: DialectName): boolean {
  return DIALECTS[name].clues.isLastResort === true;
}

function firstChoices(): DialectName[] {
  return DIALECT_NAMES.filter((name) => !isLastResort(name));
}

/** The dialects that know most of the samples, the likeliest first. */
function leadersIn(
  samples: readonly Sample[],
  mainFile: string,
  habits = habitsIn,
  among = firstChoices(),
): Candidate[] {
  const total = (count: typeof knownIn, name: DialectName): number =>
    samples.reduce((sum, sample) => sum + count(sample, DIALECTS[name].clues), 0);
  const counts = among.map((name) => total(knownIn, name));
  const known = Math.max(...counts);
  const names = among.filter((_, index) => counts[index] === known);
  const extension = extensionOf(mainFile).toLowerCase();
  const candidates = names.map((name) => ({
    name,
    known,
    habits: names.length > 1 ? total(habits, name) : 0,
    hasExtension: Number(DIALECTS[name].extensions.includes(extension)),
  }));
  return candidates.sort((first, second) => second.habits - first.habits || second.hasExtension - first.hasExtension);
}

/** The source is read further only while several dialects are tied. */
function leaders(main: Source): Candidate[] {
  const first = leadersIn([sampleOf(main, HEAD.short)], main.name);
  if (first.length === 1 || main.bytes.length <= HEAD.short) return first;
  const head = sampleOf(main, HEAD.long);
  const second = leadersIn([head], main.name);
  if (second.length === 1 || main.bytes.length <= HEAD.long) return second;
  return leadersIn([head, directivesOf(main)], main.name);
}

/** Such a source is not worth assembling in full in another dialect. A short one costs too little to ask. */
function isPlainlyForLastResort(main: Source): boolean {
  if (main.bytes.length <= HEAD.long) return false;
  const all = leadersIn([sampleOf(main, HEAD.short)], main.name, habitsIn, DIALECT_NAMES);
  return all.every(({ name }) => isLastResort(name));
}

/** Asks for each file once, however many dialects want it. */
function cachingHost(host: Host): Host {
  const cached = (method: keyof Host): Host["read"] => {
    const answers = new Map<string, FoundFile | undefined>();
    return (path) => {
      if (!answers.has(path)) answers.set(path, host[method]?.(path));
      return answers.get(path);
    };
  };
  return { ...host, read: cached("read"), readSimilar: cached("readSimilar") };
}

/** ATasm makes a number of xa's `'^^'`, but that is no reason to take the source for ATasm's. */
function isAccepted({ outcome, diagnostics }: Attempt): boolean {
  return outcome?.errorCount === 0 && !diagnostics.some(({ code }) => code === "joined-literals");
}

function withAmbiguity(chosen: Attempt, reason: string, notes: readonly Note[]): Attempt {
  const howToChoose = { message: `${HOW_TO_CHOOSE}: ; poly65 dialect=${chosen.dialect}` };
  const message = `assembled as ${chosen.dialect}, but ${reason}; --dialect settles it`;
  const diagnostic = new Diagnostic("ambiguous-dialect", message, undefined, [...notes, howToChoose]);
  return { ...chosen, diagnostics: [withSeverity(diagnostic, "warning"), ...chosen.diagnostics] };
}

/** These errors come of reading a source in the wrong dialect. Any other is more likely a mistake in the source. */
// biome-ignore format: a list
const SIGNS_OF_ANOTHER_DIALECT: readonly Code[] = [
  ...UNKNOWN_NAME, "syntax", "needs-65816", "needs-cmos", "addressing-mode", "no-origin", "reserved-name",
];

/** Many dialects use `.asm` and `.s`, so those extensions count only if the error is not about syntax. */
function looksMoreLike(favourite: Candidate, other: Candidate, mainFile: string, error: Diagnostic): boolean {
  const isOwn = DIALECTS[favourite.name].extensions[0] === extensionOf(mainFile).toLowerCase();
  const isTelling = isOwn || !SIGNS_OF_ANOTHER_DIALECT.includes(error.code);
  return favourite.habits > other.habits || (favourite.hasExtension > other.hasExtension && isTelling);
}

/** Warns if another dialect gives other code, or if the source looks more like one that refuses it. */
function withWarningIfAmbiguous(
  chosen: Attempt,
  attempts: readonly Attempt[],
  candidates: readonly Candidate[],
): Attempt {
  const { program, code } = chosen.outcome!;
  for (const rival of attempts.filter((each) => each !== chosen && isAccepted(each))) {
    const address = firstDifference(program, rival.outcome!.program);
    if (address === undefined) continue;
    const line = emittedLines(code).find(
      (each) => each.address <= address && address < each.address + each.length,
    )?.line;
    const note = { message: `they first differ at ${addressText(address)}`, span: line && spanOf(line) };
    return withAmbiguity(chosen, `${rival.dialect} accepts this source too and gives different code`, [note]);
  }
  const [favourite] = candidates;
  const error = isAccepted(attempts[0]!) ? undefined : firstError(attempts[0]!);
  const own = candidates.find(({ name }) => name === chosen.dialect);
  if (error === undefined || error.code === "bad-setting") return chosen;
  if (own && !looksMoreLike(favourite!, own, chosen.files.paths[0]!, error)) return chosen;
  const note = { message: `${favourite!.name} says: ${error.message}`, span: error.span };
  return withAmbiguity(chosen, `it looks more like ${favourite!.name}, which refuses it`, [note]);
}

/** Strings hold control characters now and then, but a file full of them, or of a ROM's $FF, is a program or a picture. */
function notText({ text }: Sample, { known }: Candidate): Diagnostic | undefined {
  const controls = text.replace(/[\t\n\r -\xfe]+/g, "").length;
  if (known === Infinity || !text.includes("\0") || controls < text.length / 10) return undefined;
  const notes = [{ message: "poly65 disasm turns a program into source, and poly65 disk opens a disk image" }];
  return new Diagnostic("not-source", "this is a binary file, not assembler source", undefined, notes);
}

/**
 * When no first choice accepts a source, a last resort that knows it as well as they do is tried. Otherwise the errors
 * shown are those of the dialect that knows most of its files.
 */
function afterRefusals(attempts: readonly Attempt[], inFull: (name: DialectName) => Attempt): Attempt {
  const first = attempts[0]!;
  const sources = new Map(attempts.flatMap(({ files }) => files.allSources.map((source) => [source.name, source])));
  const samples = [...sources.values()].map((source) => sampleOf(source, LARGEST_SAMPLE));
  const mainFile = first.files.paths[0]!;
  const all = leadersIn(samples, mainFile, habitsAndSpellingsIn, DIALECT_NAMES);
  const lastResort = all.find(({ name }) => isLastResort(name));
  const others = leadersIn(samples, mainFile, habitsAndSpellingsIn);
  const isNamedForOther = DIALECTS[others[0]!.name].extensions[0] === extensionOf(mainFile).toLowerCase();
  const isOutrun = lastResort !== undefined && lastResort.known > others[0]!.known;
  const [best, second] = isOutrun && !isNamedForOther ? all : others;
  const failure = inFull(best!.name);
  const rescue = lastResort && lastResort.known > 0 ? inFull(lastResort.name) : undefined;
  if (rescue && isAccepted(rescue)) {
    return isNamedForOther ? withWarningIfAmbiguous(rescue, [failure], [best!]) : rescue;
  }
  const foreign =
    notText(samples[0]!, best!) ?? otherAssembler(samples, DIALECTS[failure.dialect].clues, failure.diagnostics);
  if (foreign) return { ...failure, diagnostics: [foreign] };
  if (second === undefined) return failure;
  return withNoteOnFirstError(failure, `the source was read as ${failure.dialect}; if it is not, ${HOW_TO_CHOOSE}`);
}

/** The likeliest dialect assembles in full. The others stop at their first error, which is enough to rule them out. */
export function attemptDetected(file: FoundFile, main: Source, given: Settings): Attempt {
  const settings = { ...given, host: cachingHost(given.host) };
  const finished = new Map<DialectName, Attempt>();
  const inFull = (name: DialectName): Attempt => {
    if (!finished.has(name)) finished.set(name, attempt(name, file, settings));
    return finished.get(name)!;
  };
  const untilError = (name: DialectName): Attempt => attemptUntilError(name, file, settings);
  if (isPlainlyForLastResort(main)) {
    const refusals = firstChoices().map(untilError);
    if (!refusals.some(isAccepted)) return afterRefusals(refusals, inFull);
  }
  const candidates = leaders(main);
  const names = candidates.map(({ name }) => name);
  const first = inFull(names[0]!);
  // A source that runs into a limit would do so in each dialect, and take as long again.
  if (firstError(first)?.code === "limit") return first;
  const attempts = [first, ...names.slice(1).map(untilError)];
  // Clues can mislead, as text under a false condition does.
  if (!attempts.some(isAccepted)) {
    attempts.push(
      ...firstChoices()
        .filter((name) => !names.includes(name))
        .map(untilError),
    );
  }
  const canRelocate = ({ outcome, output }: Attempt) =>
    output && settings.format === "o65" && outcome?.format === "o65";
  const accepted = attempts.filter(isAccepted);
  const chosen = accepted.find(canRelocate) ?? accepted.find(({ output }) => output) ?? accepted[0];
  return chosen ? withWarningIfAmbiguous(chosen, attempts, candidates) : afterRefusals(attempts, inFull);
}
