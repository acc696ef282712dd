// The C64's keys by name and by character, and the matrix in which they join the lines of CIA 1's two ports.

/** A row is a line of port A, and a column one of port B. */
const MATRIX = [
  "delete return right f7 f1 f3 f5 down",
  "3 w a 4 z s e shift",
  "5 r d 6 c f t x",
  "7 y g 8 b h u v",
  "9 i j 0 m k o n",
  "+ p l - . : @ ,",
  "£ * ; home rightshift = ↑ /",
  "1 ← control 2 space commodore q stop",
].flatMap((row) => row.split(" "));
const SHIFT = MATRIX.indexOf("shift");

/** Each of these is the key beside it, with SHIFT. */
const SHIFTED: readonly (readonly [string, string])[] = [
  ...[..."abcdefghijklmnopqrstuvwxyz"].map((letter) => [letter.toUpperCase(), letter] as const),
  ...[...`!"#$%&'()[]<>?`].map((sign, index) => [sign, "123456789:;,./"[index]!] as const),
  ...Object.entries({ insert: "delete", clear: "home", left: "right", up: "down" }),
  ...Object.entries({ f2: "f1", f4: "f3", f6: "f5", f8: "f7" }),
];
const OTHER_NAMES = { " ": "space", "\n": "return", "^": "↑", _: "←", "\\": "£", backspace: "delete" };

/** The places in the matrix that each key closes. RESTORE has none, for it is wired to NMI. */
const PLACES: ReadonlyMap<string, readonly number[]> = new Map<string, readonly number[]>([
  ...MATRIX.map((key, place) => [key, [place]] as const),
  ...SHIFTED.map(([key, plain]) => [key, [MATRIX.indexOf(plain), SHIFT]] as const),
  ...Object.entries(OTHER_NAMES).map(([key, usual]) => [key, [MATRIX.indexOf(usual)]] as const),
  ["restore", []],
]);

export function isKey(key: string): boolean {
  return PLACES.has(key);
}

export class Keyboard {
  private held: string[] = [];
  /** For each line of port A, the lines of port B that a key joins it to. */
  private readonly rows = new Uint8Array(8);

  set(key: string, isDown: boolean): void {
    this.held = [...this.held.filter((other) => other !== key), ...(isDown ? [key] : [])];
    this.rows.fill(0);
    for (const place of this.held.flatMap((each) => PLACES.get(each) ?? [])) this.rows[place >> 3]! |= 1 << (place & 7);
  }

  /**
   * Takes and gives the levels of port A in the low byte and of port B in the high one. A low line pulls down every
   * line that keys join it to, so three keys at the corners of a rectangle also show the fourth.
   */
  join(levels: number): number {
    if (this.held.length === 0) return levels;
    let joined = levels;
    for (let row = 0; row < 8; row++) {
      const lines = (1 << row) | (this.rows[row]! << 8);
      if (~joined & lines) joined &= ~lines;
    }
    return joined === levels ? levels : this.join(joined);
  }
}
