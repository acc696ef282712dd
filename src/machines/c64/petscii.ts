// PETSCII as the terminal's plain text. What a letter means depends on the character set that was last chosen.

import type { Terminal } from "../terminal.js";

export const RETURN = 0x0d;
const SHIFT = 0x80;
const LOWER_CASE_SET = 0x0e;
const UPPER_CASE_SET = 0x8e;
const UNLIKE_ASCII: Readonly<Record<number, string>> = {
  13: "\n",
  92: "£",
  94: "↑",
  95: "←",
  141: "\n",
  160: " ",
  255: "π",
};

const isLetter = (code: number): boolean => code >= 0x41 && code <= 0x5a;

/** Colours and cursor moves print nothing. The graphics on the letter keys print as those letters. */
export function textOf(code: number, isLowerCase: boolean): string {
  const character = String.fromCharCode(code & ~SHIFT);
  if (isLetter(code)) return isLowerCase ? character.toLowerCase() : character;
  if (isLetter(code - SHIFT)) return character;
  if (isLetter(code - 0x20)) return isLowerCase ? character.toUpperCase() : character;
  if (character < " ") return UNLIKE_ASCII[code] ?? "";
  return UNLIKE_ASCII[code] ?? (code < 0x60 ? character : "▒");
}

function keyOf(character: string, isLowerCase: boolean): number {
  if (character === "\n") return RETURN;
  if (character > "~") return "?".charCodeAt(0);
  const isShifted = isLowerCase && isLetter(character.charCodeAt(0));
  return character.toUpperCase().charCodeAt(0) | (isShifted ? SHIFT : 0);
}

export class PetsciiTerminal {
  private isLowerCase = false;

  constructor(private readonly terminal: Terminal) {}

  print(code: number): void {
    if (code === LOWER_CASE_SET || code === UPPER_CASE_SET) this.isLowerCase = code === LOWER_CASE_SET;
    this.terminal.print(textOf(code, this.isLowerCase));
  }

  /** Gives undefined at the end of the input. */
  read(): number | undefined {
    const character = this.terminal.read();
    return character === "" ? undefined : keyOf(character, this.isLowerCase);
  }
}
