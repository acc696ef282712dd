// `-x` and `-m`: the object on a disk image, and the program in an emulator's state. Where one cannot be made, ATasm
// says why and still succeeds, since the object file has been written.

import { withExtension } from "../../../base/paths.js";
import { printable } from "../../../base/text.js";
import type { Block } from "../../../dialects/mac-family/atasm/object-file.js";
import { addObjectFile } from "../../../formats/atari/disk/atasm-disk.js";
import { Dos2Disk } from "../../../formats/atari/disk/dos2/disk.js";
import { withProgramInState } from "../../../formats/atari/emulator-state/emulator-state.js";
import { aboutFile, CommandError, recovering } from "../../system/command-error.js";
import { changeDisk } from "../../system/disk-file.js";
import { isSameFile, readInput } from "../../system/files.js";
import { printError } from "../../system/streams.js";
import { Writer } from "../../system/writer.js";

function warn(text: string): void {
  printError(printable(`Warning: ${text}`));
}

function orWarn(consequence: string, work: () => void): void {
  recovering(work, ({ message }) => warn(`${message}; ${consequence}`));
}

export function saveToDisk(image: string, objectFile: string, object: Uint8Array): void {
  orWarn("the image is unchanged", () => {
    const open = (file: Uint8Array): Dos2Disk => new Dos2Disk(file);
    aboutFile(image, () => changeDisk(image, open, (disk) => addObjectFile(disk, objectFile, object)));
    printError(printable(`Binary file '${objectFile}' saved to the image '${image}'`));
  });
}

/** The state is named after the source, whatever the object file is called. */
export function saveState(template: string, source: string, blocks: readonly Block[], kept: readonly string[]): void {
  orWarn("no state is written", () => {
    if (blocks.some(({ bank }) => bank !== blocks[0]!.bank)) {
      throw new CommandError("the program has more than one bank");
    }
    const { bytes, extension, warnings } = aboutFile(template, () => withProgramInState(readInput(template), blocks));
    const name = withExtension(source, extension);
    if (isSameFile(name, template)) throw new CommandError(`${name} is the template itself`);
    for (const warning of warnings) warn(warning);
    new Writer(kept).write([{ path: name, content: bytes }]);
    printError(printable(`Compiled to state file '${name}'`));
  });
}
