// Finds the file system of an image by its content, or says what else the image is.

import { latin1Text } from "../../../base/text.js";
import type { Disk } from "../../disk.js";
import { FormatError } from "../../format-error.js";
import { isDcm, unpackDcm } from "./dcm.js";
import { DosError } from "./dos-error.js";
import { Dos2Disk } from "./dos2/disk.js";
import { whyNotDos2 } from "./dos2/sector-map.js";
import { DiskImage } from "./image.js";
import { SpartaDisk } from "./sparta/disk.js";
import { isSparta } from "./sparta/volume.js";

/** A Commodore image has no header. It shows in its size, and in the number of the directory's track on that track. */
const COMMODORE_IMAGES = [
  { name: "D64", sizes: [174848, 175531, 196608, 197376], offset: 0x16500, track: 18 },
  { name: "D71", sizes: [349696, 351062], offset: 0x16500, track: 18 },
  { name: "D81", sizes: [819200, 822400], offset: 0x61800, track: 40 },
];
const DOS_3 = { directory: 16, markOffset: 15, mark: 0xa5 } as const;
const BOOT_COUNT_OFFSET = 1;

function refuseOtherContainers(file: Uint8Array): void {
  const head = latin1Text(file.subarray(0, 8));
  if (head.startsWith("AT8X")) {
    throw new FormatError("an ATX image, which records a copy-protected disk, is not read; convert it to ATR");
  }
  const commodore = head.startsWith("GCR-15")
    ? "G64"
    : COMMODORE_IMAGES.find(({ sizes, offset, track }) => sizes.includes(file.length) && file[offset] === track)?.name;
  if (commodore)
    throw new FormatError(`a Commodore disk (${commodore}); only Atari disks are read here, and a D64 by poly65 disk`);
}

function describeUnreadable(image: DiskImage, reason: string): string {
  if (image.sectorCount >= DOS_3.directory && image.sectorSize === image.sector(1).length) {
    const directory = image.sector(DOS_3.directory);
    const isDos3 = directory[0] === 0 && directory[1] === 0 && directory[DOS_3.markOffset] === DOS_3.mark;
    if (isDos3) return "a DOS 3 disk, which is not read";
  }
  if (image.excess < 0) return `the image is cut off after sector ${image.sectorCount}`;
  const boots = image.sectorCount > 0 && image.sector(1)[BOOT_COUNT_OFFSET] !== 0;
  return `${boots ? "a boot disk with no files, or with those of an unknown DOS" : "not a DOS disk"}: ${reason}`;
}

export function openDisk(file: Uint8Array): Disk {
  refuseOtherContainers(file);
  const image = new DiskImage(isDcm(file) ? unpackDcm(file) : file);
  if (isSparta(image)) return new SpartaDisk(image.bytes);
  const reason = whyNotDos2(image);
  if (reason !== undefined) throw new FormatError(describeUnreadable(image, reason));
  return new Dos2Disk(image.bytes);
}

/** An archive has no sectors that could be changed in place. */
export function openDiskToChange(file: Uint8Array): Disk {
  if (isDcm(file)) throw new DosError("writeProtected", "a DCM archive can be read, but not changed");
  const disk = openDisk(file);
  if (disk.isWriteProtected) throw new DosError("writeProtected", "its header marks it as write-protected");
  return disk;
}
