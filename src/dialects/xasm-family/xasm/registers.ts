// The shorthand `^CR` for register R of Atari chip C: GTIA's two rows of sixteen, POKEY, PIA and ANTIC.

const COMPUTER = [0xd000, 0xd010, 0xd200, 0xd300, 0xd400];
/** The 5200, chosen by `opt g+`, has no PIA. */
const CONSOLE = [0xc000, 0xc010, 0xe800, undefined, 0xd400];

export function registerAddress(shorthand: number, isConsole: boolean): number | undefined {
  const chip = (isConsole ? CONSOLE : COMPUTER)[shorthand >> 4];
  return chip === undefined ? undefined : chip + (shorthand & 15);
}
