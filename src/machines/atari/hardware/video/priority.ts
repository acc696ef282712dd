// GTIA's priority logic: which colour registers show where players and playfield meet. The chip has no list of layers.
// Each colour has a gate that others can close, and the screen gets the OR of all colours whose gates are open. That is
// why a PRIOR with several or none of its low bits set gives black or mixed colours.

/** The places of the colour registers in their array, which is in the order of their addresses. */
export const COLPM0 = 0;
export const COLPF0 = 4;
export const COLPF1 = 5;
export const COLPF2 = 6;
export const COLPF3 = 7;
export const COLBK = 8;

const OVERLAP_COLORS = 0x20;

/**
 * The colour registers that show, with a bit for each at its place. `players` has a bit for each player that is
 * present, and `playfield` one for each playfield colour.
 */
export function visibleRegisters(prior: number, players: number, playfield: number): number {
  if (players === 0 && playfield === 0) return 1 << COLBK;
  const players01 = (players & 0b0011) !== 0;
  const players23 = (players & 0b1100) !== 0;
  const playfield01 = (playfield & 0b0011) !== 0;
  const playfield23 = (playfield & 0b1100) !== 0;

  let open = players | (playfield << COLPF0);
  if ((prior & OVERLAP_COLORS) === 0) open &= ~((players & 0b0101) << 1);
  if ((playfield01 && prior & 0b1100) || (playfield23 && prior & 0b0100)) open &= ~0b0011;
  if (players01 || (playfield23 && prior & 0b0110) || (playfield01 && !(prior & 0b0001))) open &= ~0b1100;
  if ((players23 && prior & 0b0001) || (players01 && prior & 0b0011)) open &= ~(0b0011 << COLPF0);
  if ((players23 && prior & 0b1001) || (players01 && !(prior & 0b0100))) open &= ~(0b1100 << COLPF0);
  // Only the fifth player can bring COLPF3 together with another playfield colour, and it wins.
  if (open & (1 << COLPF3)) open &= ~(0b0111 << COLPF0);
  return open;
}

/** The colour that comes out when the registers of a `visibleRegisters` mask all drive the output. */
export function mixColors(colors: Uint8Array, registers: number): number {
  let color = 0;
  for (let rest = registers; rest !== 0; rest &= rest - 1) color |= colors[31 - Math.clz32(rest & -rest)]!;
  return color;
}
