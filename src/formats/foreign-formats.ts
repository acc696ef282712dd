// The files of other machines and emulators that poly65 cannot write. A source can still make one, by writing its
// header as data, so a name with such an extension is wrong only if the bytes are not that kind of file.

import { extensionOf } from "../base/paths.js";
import { latin1Text } from "../base/text.js";

interface ForeignFormat {
  readonly extensions: readonly string[];
  readonly description: string;
  /** How every such file begins, if the format has a mark. */
  readonly mark?: RegExp;
}

const LONGEST_MARK = 16;

const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  { extensions: [".nes"], description: "an NES cartridge", mark: /^NES/ },
  { extensions: [".nsf"], description: "NES music", mark: /^NESM/ },
  { extensions: [".fds"], description: "a Famicom disk" },
  { extensions: [".sfc", ".smc"], description: "an SNES cartridge" },
  { extensions: [".pce"], description: "a PC Engine cartridge" },
  { extensions: [".a26"], description: "an Atari 2600 cartridge" },
  { extensions: [".a52"], description: "an Atari 5200 cartridge" },
  { extensions: [".a78"], description: "an Atari 7800 cartridge", mark: /^.ATARI7800/s },
  { extensions: [".lnx"], description: "a Lynx cartridge", mark: /^LYNX/ },
  { extensions: [".cas"], description: "an Atari tape" },
  { extensions: [".sap"], description: "Atari music", mark: /^SAP\r/ },
  { extensions: [".xfd", ".atx", ".dcm"], description: "an Atari disk" },
  { extensions: [".d71", ".d81", ".g64"], description: "a Commodore disk" },
  { extensions: [".t64"], description: "a Commodore tape", mark: /^C64/ },
  { extensions: [".p00"], description: "a Commodore file with its name", mark: /^C64File/ },
  { extensions: [".sid"], description: "Commodore music", mark: /^[PR]SID/ },
  { extensions: [".dsk", ".do", ".po", ".2mg", ".woz", ".ssd", ".dsd"], description: "a disk image" },
  { extensions: [".uef"], description: "an Acorn tape" },
  { extensions: [".srec", ".s19", ".s28", ".s37", ".mot"], description: "a file of S-records", mark: /^S\d/ },
  { extensions: [".elf"], description: "an ELF executable", mark: /^.ELF/s },
];

/** Whether the file begins with the header of one of these formats. */
export function hasForeignHeader(file: Uint8Array): boolean {
  const head = latin1Text(file.subarray(0, LONGEST_MARK));
  return FOREIGN_FORMATS.some(({ mark }) => mark?.test(head));
}

/** Describes the format that the path's extension promises, if the file is surely not of that format. */
export function mismatchedFormat(path: string, file: Uint8Array, isExecutable: boolean): string | undefined {
  const extension = extensionOf(path).toLowerCase();
  const format = FOREIGN_FORMATS.find(({ extensions }) => extensions.includes(extension));
  const isWrong = format?.mark ? !format.mark.test(latin1Text(file.subarray(0, LONGEST_MARK))) : isExecutable;
  return isWrong ? format?.description : undefined;
}
