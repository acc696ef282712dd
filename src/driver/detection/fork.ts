// Recognises a source that was written for a fork of its dialect's original. What the original assembles keeps its
// bytes. What it refuses is assembled by the fork's rules if the text proves it to be the fork's; if the fork merely
// accepts it, the first error names the option.

import { latin1Text } from "../../base/text.js";
import { Diagnostic, withSeverity } from "../../diagnostics/diagnostic.js";
import type { FoundFile } from "../../engine/files.js";
import { type Attempt, attempt, attemptUntilError, firstError } from "../attempt.js";
import { dialectNamed } from "../registry.js";
import type { Settings } from "../settings.js";
import { firstDifference } from "./code-comparison.js";
import { withSuggestion } from "./missing-option.js";

/** `suggest` tries the dialect's other switches, which are likelier than a fork that nothing proves. */
export function withForkRecognised(
  first: Attempt,
  file: FoundFile,
  settings: Settings,
  suggest: (failure: Attempt) => Attempt,
): Attempt {
  const { dialect, outcome, files } = first;
  const { fork } = dialectNamed(dialect);
  if (!fork || !outcome || firstError(first)?.code === "limit") return suggest(first);
  const [name, value] = fork.option;
  if (settings.dialectOptions?.[name] !== undefined) return suggest(first);
  const forFork = { ...settings, dialectOptions: { ...settings.dialectOptions, [name]: value } };
  const shows = (sign: RegExp) => files.allSources.some(({ bytes }) => sign.test(latin1Text(bytes)));
  const isTape = settings.format === "tap";

  if (outcome.errorCount === 0) {
    const isInDoubt =
      isTape || (first.diagnostics.some(({ code }) => code === "comment-or-operand") && shows(fork.proof));
    const rival = isInDoubt ? attemptUntilError(dialect, file, forFork) : undefined;
    if (!rival?.output || firstDifference(outcome.program, rival.outcome!.program) === undefined) return first;
    const message = `${fork.name} gives this source other code or another address; --option ${name} settles it`;
    const notes = [{ message: `--option ${name}=${value} follows ${fork.name}` }];
    const warning = withSeverity(new Diagnostic("ambiguous-dialect", message, undefined, notes), "warning");
    return { ...first, diagnostics: [warning, ...first.diagnostics] };
  }

  if (isTape || shows(fork.proof)) {
    const second = attempt(dialect, file, forFork);
    if (second.outcome && (second.outcome.errorCount < outcome.errorCount || gotFurther(second, first))) return second;
  }
  const suggested = suggest(first);
  if (suggested !== first || !(settings.suggestsOptions || shows(fork.hint))) return suggested;
  const { output, diagnostics } = attemptUntilError(dialect, file, forFork);
  // A mistake that the fork only warns of is no reason to switch to it.
  const isSameMistake = diagnostics.some(({ message }) => message === firstError(first)?.message);
  if (output === undefined || isSameMistake) return first;
  return withSuggestion(first, `${name}=${value}`, `follow ${fork.name}`);
}

/** An error that ends the assembly is counted once, however much is wrong below it. */
function gotFurther(second: Attempt, first: Attempt): boolean {
  return second.files.paths.length > first.files.paths.length;
}
