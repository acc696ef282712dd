// The Atari's keys by name and by character, and the code that POKEY gives for those that are held down.

const SHIFT = 0x40;
const CONTROL = 0x80;
/** The character of each key code, without and with SHIFT. A dot above stands for a key that has none. */
const PLAIN = "lj;˙˙k+*o˙pu\ni-=v˙c˙˙bxz4˙36˙521, .n˙m/˙r˙ey\ttwq9˙07˙8<>fhd˙˙gsa";
const SHIFTED = "LJ:˙˙K\\^O˙PU˙I_|V˙C˙˙BXZ$˙#&˙%\"![˙]N˙M?˙R˙EY˙TWQ(˙)'˙@˙˙FHD˙˙GSA";

const CODES: ReadonlyMap<string, number> = new Map([
  ...[...PLAIN, ...SHIFTED].map((key, code) => [key, code] as const).filter(([key]) => key !== "˙"),
  ...Object.entries({ return: 0x0c, help: 0x11, escape: 0x1c, space: 0x21, inverse: 0x27, tab: 0x2c }),
  ...Object.entries({ backspace: 0x34, caps: 0x3c, clear: SHIFT | 0x36, insert: CONTROL | 0x37 }),
  ...Object.entries({ delete: CONTROL | 0x34, up: CONTROL | 0x0e, down: CONTROL | 0x0f }),
  ...Object.entries({ left: CONTROL | 0x06, right: CONTROL | 0x07 }),
]);
/** These are not in the matrix. The first three are in the order of their bits in CONSOL. */
const CONSOLE_KEYS = ["start", "select", "option"];
const OTHER_KEYS = ["shift", "control", "break"];

export function isKey(key: string): boolean {
  return CODES.has(key) || CONSOLE_KEYS.includes(key) || OTHER_KEYS.includes(key);
}

export class Keyboard {
  /** A pressed key's bit is 0. */
  consoleKeys = 7;
  /** The keys that are down, with the latest last. */
  private held: string[] = [];

  /** The code of the latest key that is still down. */
  get code(): number | undefined {
    const { held } = this;
    const code = CODES.get(held.findLast((key) => CODES.has(key)) ?? "");
    if (code === undefined) return undefined;
    return code | (held.includes("shift") ? SHIFT : 0) | (held.includes("control") ? CONTROL : 0);
  }

  get isShifted(): boolean {
    return this.held.includes("shift") || ((this.code ?? 0) & SHIFT) !== 0;
  }

  set(key: string, isDown: boolean): void {
    this.held = [...this.held.filter((other) => other !== key), ...(isDown ? [key] : [])];
    this.consoleKeys = CONSOLE_KEYS.reduce((bits, name, bit) => bits | (this.held.includes(name) ? 0 : 1 << bit), 0);
  }
}
