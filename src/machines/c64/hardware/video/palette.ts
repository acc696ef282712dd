// The 16 colours. The chip makes each from one of nine levels of brightness and one of 16 phases of the colour signal.

/** The brightness in 32nds, and the phase in 16ths of a turn. A grey has no phase. */
// biome-ignore format: eight colours to a line
const COLOURS: readonly (readonly [number, number?])[] = [
  [0], [32], [10, 4], [20, 12], [12, 2], [16, 10], [8, 15], [24, 7],
  [12, 5], [8, 6], [16, 4], [10], [15], [24, 10], [15, 15], [20],
];
const SATURATION = 0.17;

export function buildPalette(): Uint8Array {
  const channels = COLOURS.flatMap(([brightness, phase]) => {
    const y = brightness / 32;
    const angle = (((phase ?? 0) + 0.5) * Math.PI) / 8;
    const [u, v] = phase === undefined ? [0, 0] : [SATURATION * Math.cos(angle), SATURATION * Math.sin(angle)];
    return [y + 1.14 * v, y - 0.395 * u - 0.581 * v, y + 2.032 * u];
  });
  return Uint8Array.from(channels, (level) => Math.round(255 * Math.max(0, Math.min(1, level))));
}
