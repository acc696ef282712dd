// Every directive that starts with a dot: its names, how its operands are read, and a line of help.

/** `converted` follows the character set; `plain` has no carets either; `raw` has no escapes at all. */
export type Quoting = "converted" | "plain" | "raw";

export interface DirectiveRow {
  /** The first name stands for the directive in the code, and in a listing. */
  readonly names: readonly string[];
  /** `items` may be strings too. `ignored` are not even read. Operands past the `most` must only be known. */
  readonly operands: "items" | "values" | "ignored" | Operands;
  readonly help: string;
  readonly quoting?: Quoting;
  /** The operand that names a file. */
  readonly nameAt?: number;
  /** The operand that may be a string. */
  readonly textAt?: number;
  /** A word that stands for 0. */
  readonly zeroWord?: string;
}

interface Operands {
  readonly least: number;
  readonly most: number;
  readonly pattern: string;
}

export const BLOCK_OPENERS = [".(", ".block", ".proc", ".scope"];
export const BLOCK_CLOSERS = [".)", ".bend", ".endproc", ".endscope"];
export const SEGMENT_DIRECTIVES = { ".text": "text", ".data": "data", ".bss": "bss", ".zero": "zero" } as const;
/** The byte that `.align` pads with. */
export const NOP = 0xea;

function takes(least: number, most = least, pattern = ""): Operands {
  return { least, most, pattern };
}

function row(
  names: string[],
  operands: DirectiveRow["operands"],
  help: string,
  more?: Partial<DirectiveRow>,
): DirectiveRow {
  return { names, operands, help, ...more };
}

export const ORIGIN = row(
  ["*=", ".org", ".reloc"],
  takes(0, 1),
  "Set the address of what follows; it writes and pads nothing. With no address, go back to relocatable code.",
  { textAt: 0 },
);

export const DIRECTIVES: readonly DirectiveRow[] = [
  row([".byt", ".byte", ".db"], "items", "Emit bytes and strings."),
  row([".asc"], "items", "Emit strings and bytes."),
  row([".aasc"], "items", "Emit strings in ASCII, whatever the character set, and bytes.", { quoting: "plain" }),
  row([".word", ".dw"], "values", "Emit each value as two bytes, low first."),
  row([".dsb", ".dupb", ".blkb"], takes(1, 2, ".dsb LENGTH[,BYTE]"), "Emit LENGTH times a byte, by default 0."),
  row(
    [".bin"],
    takes(3, 3, '.bin OFFSET,LENGTH,"FILE"'),
    "Emit LENGTH bytes of a file from OFFSET on; a length of 0 takes the rest.",
    { quoting: "plain", nameAt: 2 },
  ),
  row([".include"], takes(1, 1, '.include "FILE"'), "Assemble another file after this line.", { nameAt: 0 }),
  ORIGIN,
  row([".align"], takes(1, 1, ".align 256"), "Pad with $EA up to a multiple of 1, 2, 4 or 256."),
  row([".assert"], takes(2, 2, '.assert CONDITION,"MESSAGE"'), "Fail with the message if the condition is 0.", {
    textAt: 1,
  }),
  row(BLOCK_OPENERS, takes(0), "Open a block, whose labels cannot be seen from outside it."),
  row(BLOCK_CLOSERS, takes(0), "Close the block."),
  row([".as"], takes(0), "Give immediate operands for the accumulator 8 bits. It emits no rep or sep."),
  row([".al"], takes(0), "Give immediate operands for the accumulator 16 bits. It emits no rep or sep."),
  row([".xs"], takes(0), "Give immediate operands for X and Y 8 bits. It emits no rep or sep."),
  row([".xl"], takes(0), "Give immediate operands for X and Y 16 bits. It emits no rep or sep."),
  row([".text", ".code"], takes(0), "Go on in the segment of code."),
  row([".data"], takes(0), "Go on in the segment of data, which only a module stores."),
  row([".bss"], takes(0), "Go on in the segment of variables, which only reserves room."),
  row([".zero", ".zeropage"], takes(0), "Go on in the segment of page zero, which only reserves room."),
  row([".fopt"], "items", "Add a type and bytes to the header of the module."),
  row([".import"], "values", "Name labels of other modules."),
  row([".importzp"], "values", "Name labels of other modules that are in page zero."),
  row(
    [".listbytes"],
    takes(1, 1, ".listbytes COUNT or .listbytes unlimited"),
    "Set how many bytes of a statement the listing shows.",
    { zeroWord: "unlimited" },
  ),
  row([".list"], "ignored", "Accepted, and does nothing."),
  row([".xlist"], "ignored", "Accepted, and does nothing."),
  row([".end"], "ignored", "Accepted, and does nothing: the lines after it are assembled too."),
];

/** The directives that xa has gained since the OSDK forked it, and those that the fork reads in its own way. */
const NOT_IN_OSDK =
  ".aasc .include .org .reloc .proc .endproc .scope .endscope .code .zeropage .import .importzp .listbytes .asc .align";

export const OSDK_DIRECTIVES: readonly DirectiveRow[] = [
  ...DIRECTIVES.flatMap((each) => {
    const names = each.names.filter((name) => !NOT_IN_OSDK.split(" ").includes(name));
    return names.length > 0 ? { ...each, names } : [];
  }),
  row([".asc", ".psc", ".scr"], "items", "Emit strings in ASCII, and bytes. The OSDK's xa converts nothing."),
  row([".long"], "values", "Emit each value as four bytes, low first. Only the OSDK's xa has it."),
  row(
    [".align"],
    takes(1, 2, ".align 256[,BYTE]"),
    "Pad with a byte, by default 0, up to a multiple of a power of two.",
  ),
  row(
    [".asserteq"],
    takes(3, 3, '.asserteq VALUE,VALUE,"MESSAGE"'),
    "Fail with the message if the values differ. Only the OSDK's xa has it.",
    { textAt: 2 },
  ),
];
