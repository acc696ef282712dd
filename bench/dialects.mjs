// How each assembler is called on its generated source.

export const OUTPUT = "out.bin";

/** The drop-in and its original take the same arguments. `listing` adds those that ask for one. */
export const DIALECTS = [
  {
    name: "xasm",
    title: "xasm",
    source: "xasm.asx",
    original: "xasm",
    options: ["-q", "-o", OUTPUT],
    listing: ["-l", "out.lst"],
  },
  { name: "xa", title: "xa", source: "xa.s", original: "xa", options: ["-o", OUTPUT], listing: ["-P", "out.lst"] },
  {
    name: "atasm",
    title: "ATasm",
    source: "atasm.m65",
    original: "atasm",
    options: [`-o${OUTPUT}`],
    listing: ["-gout.lst"],
  },
  {
    name: "mac65",
    title: "MAC/65",
    source: "mac65.asm",
    relative: "atasm",
    positional: (source, wantsListing) => [source, wantsListing ? "out.lst" : "-", OUTPUT],
  },
  {
    name: "mads",
    title: "MADS",
    source: "xasm.asx",
    original: "mads",
    options: ["-s", `-o:${OUTPUT}`],
    listing: ["-l:out.lst"],
  },
];

/** Assemblers that poly65 does not replace. Each writes the bytes that the xa dialect does. */
export const OTHERS = [
  { name: "ca65 and ld65", program: "cl65", args: ["-t", "none", "-C", "flat.cfg", "-o", OUTPUT, "ca65.s"] },
  { name: "ACME", program: "acme", args: ["-f", "plain", "-o", OUTPUT, "acme.a"] },
  { name: "64tass", program: "64tass", args: ["-q", "--nostart", "-o", OUTPUT, "64tass.asm"] },
];

export const LD65_CONFIG = "MEMORY { ALL: start = $1000, size = $F000; }\nSEGMENTS { CODE: load = ALL; }\n";
