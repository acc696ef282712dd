// A source that was written for one of its original's switches fails in many places without it. This tries those
// switches, and names the one with which the source assembles. Only the first error is then shown.

import type { FoundFile } from "../../engine/files.js";
import { type Attempt, attemptUntilError, firstError, withNoteOnFirstError } from "../attempt.js";
import { dialectNamed } from "../registry.js";
import type { Settings } from "../settings.js";

export function withOptionSuggested(failure: Attempt, file: FoundFile, settings: Settings): Attempt {
  const { dialect, outcome } = failure;
  if (!outcome?.errorCount || firstError(failure)?.code === "limit") return failure;
  const option = Object.entries(dialectNamed(dialect).options).find(([name, { changesSyntax }]) => {
    if (!changesSyntax || settings.dialectOptions?.[name] !== undefined) return false;
    const dialectOptions = { ...settings.dialectOptions, [name]: true };
    return attemptUntilError(dialect, file, { ...settings, dialectOptions }).output !== undefined;
  });
  if (option === undefined) return failure;
  const [name, { help }] = option;
  return withSuggestion(failure, name, help);
}

export function withSuggestion(failure: Attempt, option: string, help: string): Attempt {
  const firstAlone = { ...failure, diagnostics: [firstError(failure)!] };
  return withNoteOnFirstError(firstAlone, `the source assembles with --option ${option}: ${help}`);
}
