// A misspelt word and the words that would be right go in, and the likeliest of those comes out.

import leven from "leven";
import { UNKNOWN_NAME } from "./codes.js";
import type { Diagnostic, Note, Notes } from "./diagnostic.js";

const LONGEST_COMPARED = 64;
/** Long names often share a long prefix, and are no more alike for that. */
const MOST_EDITS = 3;

/** Whether two neighbouring letters have changed places, and nothing else. */
function isSwap(word: string, other: string): boolean {
  const at = [...word].findIndex((letter, index) => letter !== other[index]);
  return other === word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2);
}

/** A swap of two letters costs a little less than any other edit. */
function editDistance(wanted: string, candidate: string): number {
  const distance = leven(wanted, candidate);
  return distance === 2 && isSwap(wanted, candidate) ? 0.9 : distance;
}

/** A note that names the candidate most like a misspelt word, if any is near enough. */
export function didYouMean(word: string, candidates: Iterable<string>): Note[] {
  if (word.length > LONGEST_COMPARED) return [];
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let fewest = Math.min(Math.floor(word.length / 3), MOST_EDITS) + 0.5;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > fewest) continue;
    const count = editDistance(wanted, candidate.toLowerCase());
    if (count < fewest) [best, fewest] = [candidate, count];
  }
  return best === undefined ? [] : [{ message: `did you mean "${best}"?`, replacement: best }];
}

/** The first mistakes get their guess however large the program is. */
const FEWEST_SEARCHES = 3;
const MOST_NAMES_SEARCHED = 1_000_000;

/** A guess at a name searches all the names of the program, so a huge program gets a guess for its first mistakes only. */
export class GuessBudget {
  private searches = 0;

  /** The list of names may still grow. */
  constructor(private readonly names: readonly unknown[]) {}

  /** Gives the diagnostic's notes. If they need a search, it is made once at most. */
  notesOf({ code, notes }: Diagnostic): Notes {
    if (typeof notes !== "function" || !UNKNOWN_NAME.includes(code)) return notes;
    let found: readonly Note[] | undefined;
    return () => {
      found ??= ++this.searches <= Math.max(FEWEST_SEARCHES, MOST_NAMES_SEARCHED / this.names.length) ? notes() : [];
      return found;
    };
  }
}
