// poly65 disk: the options of list, extract, add and new. Their work is in disk/.

import { type Command, Option } from "commander";
import { DENSITIES, MOST_SECTORS } from "../../formats/atari/disk/image.js";
import { aboutFile } from "../system/command-error.js";
import { addFiles, newDisk } from "./disk/add.js";
import { extractFiles } from "./disk/extract.js";
import { listFiles } from "./disk/list.js";
import { defineCommand, numberUpTo, runCommand } from "./shared/arguments.js";

const NAMES = "files or folders, such as GAME.M65, '*.M65' or LIB/IO.M65; all if none is given";
const TEXT_TO_ATASCII = "turn line ends and tabs into ATASCII";

export function run(args: string[]): number | Promise<number> {
  const command = defineCommand(
    "disk",
    "poly65 disk list old.atr",
    "poly65 disk extract old.atr '*.M65' --text -o src",
    "poly65 disk add dos.atr game.xex --name AUTORUN.SYS",
    "poly65 disk new work.atr --density enhanced",
    "poly65 disk new game.d64 game.prg level1.prg",
  );
  let chosen: () => number;
  const action = <Options>(
    name: string,
    summary: string,
    act: (image: string, names: string[], options: Options) => number,
  ): Command =>
    command
      .command(name)
      .description(summary)
      .argument("<image>", "an ATR, XFD, DCM or D64 file")
      .action((image: string, names: string[], options: Options) => {
        chosen = () => aboutFile(image, () => act(image, names, options));
      });

  action("list", "show the files on a disk", listFiles).argument("[names...]", NAMES);
  action("extract", "copy files from a disk", extractFiles)
    .argument("[names...]", NAMES)
    .option("-o, --output <dir>", "the folder to write to; it is made if it is missing", ".")
    .option("--text", "turn ATASCII text and tokenized MAC/65 source into plain text")
    .option("--force", "replace files that exist");
  action("add", "copy files to a disk, replacing those of the same name", addFiles)
    .argument("<files...>", "the files to copy")
    .option("--name <name>", "the name on the disk, for one file")
    .option("--folder <path>", "the MyDOS or SpartaDOS folder to write to; it is made if it is missing")
    .option("--text", TEXT_TO_ATASCII)
    .option("--force", "replace locked files too");
  action("new", "make an empty disk, without DOS itself", newDisk)
    .argument("[files...]", "files to copy to it")
    .addOption(new Option("--density <name>", "the density").choices(Object.keys(DENSITIES)).default("single"))
    .option("--mydos", "format it for MyDOS, which has folders")
    .addOption(new Option("--sparta", "format it for SpartaDOS and BW-DOS, which have folders").conflicts("mydos"))
    .option("--sectors <count>", "another size, for MyDOS or SpartaDOS", numberUpTo(MOST_SECTORS))
    .option("--text", TEXT_TO_ATASCII)
    .option("--force", "replace the image if it exists");
  return runCommand(command, args, () => chosen());
}
