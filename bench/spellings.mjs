// How each assembler writes the few things that the generated programs need.

const pointerLines = (value, target) => [` lda #<${value}`, ` sta ${target}`, ` lda #>${value}`, ` sta ${target}+1`];

const atasm = {
  file: "atasm.m65",
  equate: "=",
  bytes: ".byte",
  origin: "*= $1000",
  newBank: [" .bank"],
  accumulator: " a",
  words: (list) => `.word ${list}`,
  group: (text) => `[${text}]`,
  routine: (name, body) => [name, ...body],
  header: [" .macro setptr", ...pointerLines("%1", "%2"), " .endm"],
  setPointer: (value, target) => `setptr ${value},${target}`,
};
const xa = {
  ...atasm,
  file: "xa.s",
  bytes: ".byt",
  newBank: [],
  accumulator: "",
  group: (text) => `(${text})`,
  header: ["#define SETPTR(v,t) lda #<v : sta t : lda #>v : sta t+1"],
  setPointer: (value, target) => `SETPTR(${value},${target})`,
};
const xasm = {
  ...atasm,
  file: "xasm.asx",
  equate: "equ",
  bytes: "dta",
  origin: "org $1000",
  newBank: [],
  accumulator: " @",
  words: (list) => `dta a(${list})`,
  header: [],
  setPointer: (value, target) => `mwa #${value} ${target}`,
};

export const SPELLINGS = [
  atasm,
  { ...atasm, file: "mac65.asm", newBank: [] },
  xa,
  xasm,
  {
    ...xasm,
    file: "mads.asm",
    header: [".macro setptr value,target", ...pointerLines(":value", ":target"), ".endm"],
    setPointer: atasm.setPointer,
    // The labels inside a procedure are its own, and variables that are defined last take further passes.
    routine: (name, body) => [`.proc ${name}`, ...body, ".endp"],
    definesVariablesLast: true,
  },
  {
    ...xa,
    file: "ca65.s",
    bytes: ".byte",
    origin: ".org $1000",
    setPointer: atasm.setPointer,
    header: [".feature labels_without_colons", ".macro setptr v,t", ...pointerLines("v", "t"), ".endmacro"],
  },
  {
    ...xa,
    file: "acme.a",
    bytes: "!byte",
    words: (list) => `!word ${list}`,
    header: ["!macro setptr .v,.t {", ...pointerLines(".v", ".t"), "}"],
    setPointer: (value, target) => `+setptr ${value},${target}`,
  },
  {
    ...xa,
    file: "64tass.asm",
    bytes: ".byte",
    accumulator: " a",
    header: ["setptr .macro", ...pointerLines("\\1", "\\2"), " .endm"],
    setPointer: (value, target) => `#setptr ${value},${target}`,
  },
];
