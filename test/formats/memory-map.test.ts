import { expect, test } from "vitest";
import { drawMemoryMap } from "../../src/formats/generic/memory-map.js";
import { pattern, segment } from "./fixtures.js";

const draw = (segments, more = {}) => drawMemoryMap({ segments, start: undefined, inits: [], ...more });

test("shows segments, gaps, overlaps and free bytes", () => {
  const segments = [
    segment(0x2000, pattern(0x280), { name: "code" }),
    segment(0x600, pattern(16), { runAddress: 0x80 }),
    segment(0x4000, pattern(0x200)),
    segment(0x41f0, pattern(0x20)),
  ];
  expect(draw(segments, { start: 0x2000, inits: [0x600] })).toBe(`\
$0000  ......a.........................BBb.............................
$4000  C!d.............................................................
$8000  ................................................................
$C000  ................................................................

   $0000-$05FF   1536  free
A  $0600-$060F     16  runs at $0080
   $0610-$1FFF   6640  free
B  $2000-$227F    640  code
   $2280-$3FFF   7552  free
C  $4000-$41FF    512
D  $41F0-$420F     32  overlaps at $41F0-$41FF
   $4210-$FFFF  48624  free

1184 bytes used in 4 segments, 64352 free
Init at $0600
Start at $2000
One character is a page of 256 bytes: A full, a partly used, . free, ! overlapping.
`);
});

test("banks share addresses without overlapping", () => {
  const map = draw([1, 2].map((bank) => segment(0x4000, [1], { bank })));
  expect(map.match(/^Bank \d|overlaps/gm)).toEqual(["Bank 1", "Bank 2"]);
});

test("above 64 KiB only the rows in use are drawn", () => {
  expect(draw([segment(0x28000, [1])]).match(/^ ?\$\w+(?= {2}[a.])/gm)).toEqual([
    " $0000",
    " $4000",
    " $8000",
    " $C000",
    "$28000",
  ]);
});

test("an empty program leaves everything free", () => {
  expect(draw([])).toContain("0 bytes used in 0 segments, 65536 free");
});
