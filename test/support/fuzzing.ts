// Damages good files at random. `FUZZ_SEED` and `FUZZ_ROUNDS` in the environment make another run, or a longer one.
import { expect } from "vitest";
import { Random } from "../differential/random.mjs";

const FIRST_SEED = Number(process.env.FUZZ_SEED ?? 1);
const EDGES = "0 1 -1 127 128 255 256 65535 65536 $7fffffff $80000000 $ffffffff 99999999999999999999 1e99";
const ODD_TEXT = [
  ..."\"'()[]{}<>,:;#*%$&@?.\\/=!^|~+- \t\n\r\0\x1a\x7f\x9b\xa0\xff",
  "/*",
  "*/",
  "\\\n",
  "%1",
  "%$1",
  "\xe2\x80",
];
const PIECES = /\w+|\s+|./gs;

/** Calls `attempt` with a generator for each seed. Whatever it throws fails the test, with the seed. */
export function forSeeds(rounds, attempt) {
  const failures = new Map();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + Number(process.env.FUZZ_ROUNDS ?? rounds); seed++) {
    try {
      attempt(new Random(seed));
    } catch (thrown) {
      const place = thrown?.stack?.split("\n    at ")[1];
      if (!failures.has(place)) failures.set(place, `seed ${seed}: ${thrown?.message ?? thrown} at ${place}`);
    }
  }
  expect([...failures.values()]).toEqual([]);
}

/**
 * The same for damaged input. `attempt` tells whether its input was accepted, and more than `leastShare` of them have
 * to be, or a tool that refused everything would pass.
 */
export function forDamagedInputs(rounds, leastShare, attempt) {
  const verdicts = [];
  forSeeds(rounds, (random) => verdicts.push(attempt(random)));
  expect(verdicts.filter(Boolean).length / verdicts.length, "the share that was accepted").toBeGreaterThan(leastShare);
}

function spliced(random, list, others) {
  const at = random.below(list.length + 1);
  const from = random.below(list.length);
  return random.oneOf(
    () => list.toSpliced(at, random.between(1, 3)),
    () => list.toSpliced(at, 0, ...list.slice(from, from + random.between(1, 4))),
    () => list.toSpliced(at, random.below(2), others()),
    () => list.toSpliced(at, random.below(2), others()),
  );
}

/** With words and lines dropped, doubled, or taken from the `stock` of other texts. */
export function damagedText(random, text, stock) {
  const piecesOf = (whole) => whole.match(PIECES) ?? [""];
  const withPiece = (piece) => (whole) => spliced(random, piecesOf(whole), piece).join("");
  const changes = [
    withPiece(() => random.pick(piecesOf(random.pick(stock)))),
    withPiece(() => random.pick(ODD_TEXT)),
    withPiece(() => random.pick(EDGES)),
    (whole) => whole.replace(/\$?\b\d\w*/g, (number) => (random.chance(0.2) ? random.pick(EDGES) : number)),
    (whole) => spliced(random, whole.split("\n"), () => random.pick(random.pick(stock).split("\n"))).join("\n"),
  ];
  const changed = random.several(1, 4, () => random.pick(changes)).reduce((whole, change) => change(whole), text);
  return random.chance(0.1) ? changed.slice(0, random.below(changed.length)) : changed;
}

/** Most changes go where the file is not just zeros, since its structure is there. */
export function damagedBytes(random, file) {
  const copy = Uint8Array.from(file);
  for (let count = random.between(1, 4); count > 0; count--) {
    let at = random.below(random.pick([32, 256, copy.length, copy.length]));
    while (at < copy.length - 1 && copy[at] === 0 && copy[at + 1] === 0 && at > 32) at++;
    copy[at] = random.pick([0, 1, 0x7f, 0x80, 0xff, copy[at] + 1, copy[at] - 1, random.below(256)]);
  }
  return random.chance(0.2) ? copy.subarray(0, random.below(copy.length)) : copy;
}
