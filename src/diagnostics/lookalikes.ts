// Word processors and web pages put characters of their own in place of plain ones, and add some that cannot be seen.
// The source then looks right, so a message has to name them.

import { hex } from "../base/text.js";
import { type Span, textOf } from "../source/source.js";
import type { Note } from "./diagnostic.js";

/** Windows-1252 has its typographic characters where Latin-1 has control codes. */
const IN_WINDOWS_1252: Readonly<Record<string, string>> = {
  "\x91": "\u2018",
  "\x92": "\u2019",
  "\x93": "\u201c",
  "\x94": "\u201d",
  "\x96": "\u2013",
  "\x97": "\u2014",
};

const PLAIN_FORMS: readonly (readonly [RegExp, string])[] = [
  [/[\u2018\u2019\u201a\u2032]/, "'"],
  [/[\u201c-\u201e\u2033]/, '"'],
  [/[\u2010-\u2014\u2212]/, "-"],
  [/[\u2000-\u200a\u202f\u3000]/, " "],
  [/\p{Cf}/u, ""],
];

/** Spells a character for a message. One that cannot be seen is given by its code point. */
export function characterName(character: string): string {
  return /[\p{C}\p{Z}]/u.test(character) ? `U+${hex(character.codePointAt(0)!, 4)}` : `"${character}"`;
}

function explanation(character: string, plain: string): string {
  if (plain === "") return `${characterName(character)} cannot be seen, but is there: delete it`;
  if (plain === " ") return `${characterName(character)} only looks like a blank: type a plain one`;
  return `${character} is typographic: type a plain ${plain}`;
}

/** Gives a note on the first lookalike in the span, if it has one. */
export function lookalikeIn(span: Span): Note[] {
  const text = textOf(span);
  for (const [typed] of text.matchAll(/[^\0-\x7f]/gu)) {
    const character = IN_WINDOWS_1252[typed] ?? typed;
    const plain = PLAIN_FORMS.find(([pattern]) => pattern.test(character))?.[1];
    if (plain !== undefined)
      return [{ message: explanation(character, plain), replacement: text.replace(typed, plain) }];
  }
  return [];
}
