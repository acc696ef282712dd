// The bare bytes, as they lie in memory: for a ROM, or for a loader that knows the address.

import type { Program } from "../../base/segment.js";
import { memoryImage } from "./memory-image.js";

export function writeRaw(program: Program): Uint8Array {
  return memoryImage(program).bytes;
}
