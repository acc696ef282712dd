import fs from "node:fs";
import { gunzipSync } from "node:zlib";
import { DENSITIES, DiskImage } from "../../src/formats/atari/disk/image.js";

export function kindOfDisk(name) {
  return gunzipSync(fs.readFileSync(new URL(`../conformance/disks/fixtures/${name}.gz`, import.meta.url)));
}

/** OLD.TXT has 260 bytes, in sectors 2 to 4. */
export function dos1Image() {
  const image = DiskImage.blank(DENSITIES.single, "atr");
  image.sector(360).set([1, 0xc5, 2]);
  image.sector(361).set([0x40, 3, 0, 2, 0, ...Buffer.from("OLD     TXT")]);
  image.sector(2).fill(0x41).set([0, 3, 0], 125);
  image.sector(3).fill(0x42).set([0, 4, 1], 125);
  image.sector(4).fill(0x43).set([0, 0, 0x8a], 125);
  return image.bytes;
}
