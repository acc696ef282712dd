// Sources that pass a limit, and sources that grow in one way, for the tests and for bench/limits.mjs.
// Each is a function that gives files by name; the one named `main` is assembled.

const MEBIBYTE = 1 << 20;
const DEEP = 300;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

const MAC_FAMILY = {
  origin: (address) => ` *= ${address}\n`,
  bytes: " .byte ",
  text: (text) => ` .byte "${text}"\n`,
  constant: (name, value) => `${name} = ${value}\n`,
  brackets: ["[", "]"],
  condition: [" .if 1\n", " .endif\n"],
  macro: (name, body) => ` .macro ${name}\n${body} .endm\n`,
  call: (name) => ` ${name}\n`,
};

/** How each dialect says the few things that are needed. */
const PHRASES = {
  xasm: {
    origin: (address) => ` org ${address}\n`,
    bytes: " dta ",
    text: (text) => ` dta c"${text}"\n`,
    constant: (name, value) => `${name} equ ${value}\n`,
    brackets: ["[", "]"],
    condition: [" ift 1\n", " eif\n"],
    include: (name) => ` icl '${name}.inc'\n`,
    binary: (name) => ` ins '${name}'\n`,
  },
  xa: {
    origin: (address) => ` *= ${address}\n`,
    bytes: " .byt ",
    text: (text) => ` .byt "${text}"\n`,
    constant: (name, value) => `${name} = ${value}\n`,
    brackets: ["(", ")"],
    condition: ["#if 1\n", "#endif\n"],
    include: (name) => `#include "${name}.inc"\n`,
    binary: (name) => ` .bin 0,0,"${name}"\n`,
    macro: (name, body) => `#define ${name} ${body.trim().replaceAll("\n", " :")}\n`,
    call: (name) => ` ${name}\n`,
  },
  atasm: { ...MAC_FAMILY, include: (name) => ` .include "${name}.inc"\n`, binary: (name) => ` .incbin "${name}"\n` },
  mac65: { ...MAC_FAMILY, include: (name) => ` .include #D:${name}.inc\n` },
};

PHRASES.mads = { ...MAC_FAMILY, ...PHRASES.xasm };

/** Forty files, each of which includes the next twice. */
function includeBomb({ origin, include }, last) {
  const files = Array.from({ length: 40 }, (_, level) => [`F${level}.inc`, include(`F${level + 1}`).repeat(2)]);
  return { main: origin(4096) + include("F0"), ...Object.fromEntries(files), "F40.inc": last };
}

function macroBomb({ origin, macro, call }, last) {
  const levels = times(40, (level) => macro(`M${level + 1}Q`, call(`M${level}Q`).repeat(2)));
  return { main: `${origin(4096)}${macro("M0Q", last)}${levels}${call("M40Q")}` };
}

/** `limit` is a pattern for the message. A dialect that lacks what a row `needs` is spared it. `isSlow` rows take long to write or to refuse. */
const PAST_A_LIMIT = [
  {
    name: "a huge source",
    isSlow: true,
    limit: /64 MiB/,
    files: () => ({ main: Buffer.alloc(65 * MEBIBYTE, "; 6502\n") }),
  },
  {
    name: "a huge binary",
    isSlow: true,
    needs: "binary",
    limit: /64 MiB/,
    files: ({ origin, binary }) => ({ main: origin(0) + binary("big"), big: Buffer.alloc(65 * MEBIBYTE) }),
  },
  {
    name: "a huge output",
    isSlow: true,
    limit: /64 MiB|million statements/,
    files: (say) => includeBomb(say, say.origin(4096) + say.text("x".repeat(120)).repeat(100)),
  },
  { name: "a long line", limit: /1 MiB/, files: ({ bytes }) => ({ main: `${bytes}${"1,".repeat(MEBIBYTE)}1\n` }) },
  {
    name: "many empty lines",
    isSlow: true,
    limit: /million/,
    files: () => ({ main: `${"\n".repeat(60 * MEBIBYTE)} nop\n` }),
  },
  {
    name: "many instructions",
    isSlow: true,
    limit: /million/,
    files: ({ origin }) => ({ main: (origin(0) + " nop\n".repeat(50_000)).repeat(250) }),
  },
  { name: "includes that double", isSlow: true, limit: /million/, files: (say) => includeBomb(say, "") },
  {
    name: "includes that double a long sum",
    isSlow: true,
    limit: /million/,
    files: (say) => includeBomb(say, `${say.origin(4096)}${say.bytes}${"0+".repeat(1000)}0\n`),
  },
  {
    name: "includes that double a forward reference",
    isSlow: true,
    limit: /million/,
    files: (say) => includeBomb(say, `${say.origin(4096)}${" lda later\n".repeat(100)}`),
  },
  {
    name: "macros that double",
    isSlow: true,
    needs: "macro",
    limit: /million|1 MiB|500000 macro calls/,
    files: (say) => macroBomb(say, say.origin(4096)),
  },
  {
    name: "macros that double a long comment",
    needs: "macro",
    limit: /million|1 MiB/,
    files: (say) => macroBomb(say, `${say.origin(4096).trimEnd()} ;${"x%1".repeat(100_000)}\n`),
  },
  {
    name: "a file that includes itself",
    limit: /256/,
    files: ({ include }) => ({ main: include("A"), "A.inc": include("A") }),
  },
  {
    name: "nested conditions",
    limit: /256/,
    files: ({ condition: [open, close] }) => ({ main: open.repeat(DEEP) + close.repeat(DEEP) }),
  },
  {
    name: "nested brackets",
    limit: /256/,
    files: ({ origin, bytes, brackets: [open, close] }) => ({
      main: `${origin(0)}${bytes}0+${open.repeat(100_000)}1${close.repeat(100_000)}\n`,
    }),
  },
  {
    name: "many operators",
    limit: /2048/,
    files: ({ origin, bytes }) => ({ main: `${origin(0)}${bytes}${"0+".repeat(100_000)}0\n` }),
  },
  {
    name: "many signs",
    limit: /2048|256/,
    files: ({ origin, bytes }) => ({ main: `${origin(0)}${bytes}${"-".repeat(100_000)}0\n` }),
  },
  {
    name: "many errors",
    isSlow: true,
    limit: /limit of 100 shown/,
    files: ({ origin, constant }) => ({
      main: origin(0) + times(15_000, (index) => `${constant(`known${index}`, 1)} jmp unknown${index}\n`),
    }),
  },
];

const ENDLESS_MACRO = {
  name: "a macro that calls itself",
  limit: /256/,
  files: ({ origin, macro, call }) => ({ main: origin(0) + macro("MQ", call("MQ")) + call("MQ") }),
};

const OWN_LIMITS = {
  xasm: [
    {
      name: "many repeats",
      limit: /million/,
      files: () => ({ main: ` opt h-\n${" org 0\n:60000 nop\n".repeat(200)}` }),
    },
  ],
  xa: [{ name: "nested blocks", limit: /256/, files: () => ({ main: " .(\n".repeat(DEEP) + " .)\n".repeat(DEEP) }) }],
  atasm: [
    ENDLESS_MACRO,
    {
      name: "nested repeats",
      isSlow: true,
      limit: /million/,
      files: ({ macro }) => ({ main: `${macro("inner", " .rept 60000\n .endr\n")} .rept 60000\n inner\n .endr\n` }),
    },
    {
      name: "macros that double a label",
      isSlow: true,
      limit: /500000 macro calls/,
      files: (say) => macroBomb(say, "here\n"),
    },
    {
      name: "a size that never settles",
      limit: /32 passes/,
      files: () => ({ main: " *= $fc\n lda $1fe-later\nlater\n" }),
    },
  ],
  mac65: [ENDLESS_MACRO],
  mads: [
    ENDLESS_MACRO,
    {
      name: "nested repeats",
      isSlow: true,
      limit: /million/,
      files: () => ({ main: " .rept 60000\n .rept 60000\n .endr\n .endr\n" }),
    },
    {
      name: "macros that double a label",
      isSlow: true,
      limit: /500000 macro calls/,
      files: (say) => macroBomb(say, "here\n"),
    },
    {
      name: "nested blocks",
      limit: /256/,
      files: () => ({ main: " .local\n".repeat(DEEP) + " .endl\n".repeat(DEEP) }),
    },
    { name: "a .define that names itself", limit: /256/, files: () => ({ main: " .define it it+1\n dta it\n" }) },
    {
      name: "a size that never settles",
      limit: /32 passes/,
      files: () => ({ main: " org $fc\n lda $1fe-later\nlater\n" }),
    },
  ],
};

/** Each takes the count of what it is named after. */
const GROWING = [
  {
    name: "lines",
    files: ({ origin }, count) => ({ main: (origin(4096) + " lda $1234,x\n".repeat(1000)).repeat(count / 1000) }),
  },
  {
    name: "labels",
    files: ({ origin }, count) => ({
      main: `${times(count, (index) => `${index % 1000 ? "" : origin(4096)}L${index} jmp L${index + 1}\n`)}L${count}\n`,
    }),
  },
  {
    name: "macros",
    needs: "macro",
    files: ({ origin, macro, call }, count) => ({
      main: times(
        count,
        (index) => (index % 1000 ? "" : origin(4096)) + macro(`M${index}Q`, " nop\n") + call(`M${index}Q`),
      ),
    }),
  },
  {
    name: "includes",
    files: ({ origin, include }, count) => ({
      main: origin(4096) + times(count / 10, (index) => include(`F${index}`)),
      ...Object.fromEntries(Array.from({ length: count / 10 }, (_, index) => [`F${index}.inc`, " nop\n"])),
    }),
  },
  {
    name: "segments",
    files: ({ origin }, count) => ({ main: times(count, (index) => `${origin(4096 + ((index * 2) % 2000))} nop\n`) }),
  },
];

const withValue = ({ origin, constant, bytes }, text) => `${origin(4096)}${constant("z", 0)}${bytes}${text}\n`;

/** Each is just within the limits. */
const LONG_EXPRESSIONS = [
  { name: "signs", files: (say) => ({ main: withValue(say, `${"-".repeat(2046)}z`) }) },
  {
    name: "brackets",
    files: (say) => ({ main: withValue(say, `${`z+${say.brackets[0]}`.repeat(255)}1${say.brackets[1].repeat(255)}`) }),
  },
  {
    name: "a sum in nested conditions",
    files: (say) => ({
      main: say.condition[0].repeat(250) + withValue(say, `${"z+".repeat(2047)}1`) + say.condition[1].repeat(250),
    }),
  },
];

function spokenIn(dialect, rows) {
  const phrases = PHRASES[dialect];
  const spoken = rows.filter(({ needs }) => needs === undefined || needs in phrases);
  return spoken.map((row) => ({ ...row, files: (count) => row.files(phrases, count) }));
}

export const pastALimit = (dialect) => spokenIn(dialect, [...PAST_A_LIMIT, ...OWN_LIMITS[dialect]]);
export const growing = (dialect) => spokenIn(dialect, GROWING);
export const longExpressions = (dialect) => spokenIn(dialect, LONG_EXPRESSIONS);
