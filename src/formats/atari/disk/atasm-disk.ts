// What `atasm -x` does to an image. It is `Disk.write`, on only those disks that ATasm accepts.

import { FormatError } from "../../format-error.js";
import type { Dos2Disk } from "./dos2/disk.js";

/** Puts the object file in the main directory, named after `objectPath`. */
export function addObjectFile(disk: Dos2Disk, objectPath: string, object: Uint8Array): void {
  const { density, excess } = disk.image;
  if (excess !== 0) throw new FormatError("the size in its ATR header is not that of the file");
  if (density !== "single" && density !== "enhanced") {
    throw new FormatError("not a single or enhanced density image; poly65 disk add writes to other sizes");
  }
  disk.write([objectPath], object);
}
