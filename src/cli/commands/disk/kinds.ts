// Tells a Commodore disk from an Atari disk. The name counts too, so that a damaged D64 gets a message about a D64.

import { isAtr } from "../../../formats/atari/disk/image.js";
import { D64Disk } from "../../../formats/commodore/d64.js";
import { isD64 } from "../../../formats/commodore/d64-image.js";
import type { Disk } from "../../../formats/disk.js";
import { formatOfFile } from "../../../formats/output-formats.js";

export function namesD64(image: string): boolean {
  return formatOfFile(image) === "d64";
}

export function openerFor(image: string, openAtari: (file: Uint8Array) => Disk): (file: Uint8Array) => Disk {
  return (file) => (isD64(file) || (namesD64(image) && !isAtr(file)) ? new D64Disk(file) : openAtari(file));
}
