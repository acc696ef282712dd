// Random xa programs under random switches. Constants lie around $FF, and some are defined last, so that sizes are in
// doubt. A third of the programs are o65 modules, whose values keep to arithmetic that can mostly be relocated.

const EARLY = ["zp", "edge", "over"];
const LATE = ["late_zp", "late_over"];
const ARITHMETIC = "lda adc sbc and ora eor cmp";
const OPERATORS = "+ - * / << >> < > <= =< >= => = == <> >< != & ^ | && ||";
const BLOCKS = [
  [".(", ".)"],
  [".(", ".)"],
  [".block", ".bend"],
  [".proc", ".endproc"],
  [".scope", ".)"],
];
const CHARSETS = ["-OPETSCII", "-OPETSCREEN", "-OHIGH"];
const MACROS = [
  "#define EIGHT 8",
  "#define SUM(a,b) a+b",
  "#define TWICE(v) (SUM(v,v))",
  "#define COPY(from, to) lda from : sta to",
  "#define WAIT(n) .( : ldx #n : spin dex : \\",
  "  bne spin : .)",
];

function switchesOf(random) {
  const isModule = random.chance(0.35);
  const some = (probability, ...choices) => (random.chance(probability) ? [random.pick(choices)] : []);
  const ofModule = () => [
    "-R",
    ...some(0.5, "-c", "-U", "-Lextern"),
    ...some(0.15, "-G"),
    ...some(0.1, "-A8192"),
    ...["-bd2048", "-bb20480", "-bz32"].flatMap((base) => some(0.2, base)),
  ];
  const switches = [
    ...(isModule ? ofModule() : []),
    ...some(0.4, "-w", "-w", "-w", "-C"),
    ...some(0.4, "-XCA65", "-XCA65", "-a", "-XMASM", "-M"),
    ...some(0.25, "-XXA23", "-k"),
    ...some(0.15, "-XC"),
    ...some(0.15, ...CHARSETS),
    ...some(0.2, "-bt256", "-bt49152"),
    ...some(0.2, "-DFLAG", "-DFLAG=2"),
    ...some(0.1, "-p~"),
    ...some(0.3, "-r"),
    ...some(0.15, "-Fhtml"),
  ];
  return [...switches, ...some(switches.includes("-A8192") ? 0 : 0.6, "-Pmain.lst")];
}

/** Makers of values. `names()` gives the labels that may be used at the moment. */
function valuesOf(random, has, names) {
  const literal = (limit) => {
    const value = random.below(limit);
    const inC = has("-XC") ? [`0x${value.toString(16)}`, `0${value.toString(8)}`] : [];
    return random.pick([
      `${value}`,
      `$${value.toString(16)}`,
      `%${value.toString(2)}`,
      `&${value.toString(8)}`,
      ...inC,
    ]);
  };
  const characters = ["'a'", '"Z"', "';'", '":"'];
  const leaf = (known) =>
    random.oneOf(
      () => literal(random.pick([4, 9, 256, 0x10000])),
      () => random.pick(known),
      () => random.pick([...characters, "EIGHT", "XA_MINOR", has("-R") ? "1" : "*"]),
    );
  const expression = (known, size = 2) => {
    if (size === 0 || random.chance(0.3)) return leaf(known);
    const inner = () => expression(known, size - 1);
    if (random.chance(0.25)) return random.pick([`(${inner()})`, `-${leaf(known)}`, `TWICE(${leaf(known)})`]);
    const operator = random.pick(OPERATORS);
    const right = /^(<<|>>|\/)$/.test(operator) ? random.between(1, 7) : inner();
    return [inner(), operator, right].join(random.chance(0.3) || /^[&%]/.test(right) ? " " : "");
  };
  const known = () => expression(EARLY);
  const any = () => expression([...EARLY, ...LATE, ...(has("-R") && random.chance(0.9) ? [] : names())]);
  const place = () => `${random.pick(names())}${random.pick(["", "", "+1", "-2", "+EIGHT"])}`;
  const byte = () => random.pick([literal(256), `255&(${any()})`, `<${any()}`, `${random.pick("< >")}${place()}`]);
  const word = () => random.pick([place(), place(), `$ffff&(${any()})`, `${random.pick(names())}-*`, `2+${place()}`]);
  const pointer = () => random.pick(["zp", "late_zp", literal(255), `<${place()}`]);
  const address = () =>
    random.pick([place(), random.pick([...EARLY, ...LATE]), `!${pointer()}`, `\`${pointer()}`, `$1ff&(${any()})`]);
  const string = () => random.pick(['"Hi, there"', "'a;b:c'", '"EIGHT"', '"^m^^x"', '"a\\\\b"', '"\xe9\t<&>"', '""']);
  return { literal, known, any, place, byte, word, pointer, address, string };
}

function instructionsOf(random, has, { literal, byte, word, pointer, address, place }) {
  const indexed = (...indexes) =>
    `${address()}${random.pick(["", ...indexes.map((index) => `,${index}`)])}`.replace(/^`(?=.*,y)/, "");
  const memory = () => random.pick([indexed("x", "y"), indexed(" X"), `(${pointer()},x)`, `(${pointer()}),y`]);
  const near = () => random.pick(["*", "*+5", "*-100"]);
  const cmos = has("-C") ? 0.02 : 1;
  const native = has("-w") ? 2 : 0.01;
  const one = (...choices) => random.pick(choices);
  const bit = () => `#${random.below(8)},${pointer()}`;
  const long = () => one(`@${place()}`, "$123456", "@zp", "over<<8");
  return {
    implied: [3, () => random.pick("inx dey clc pha rts nop brk txs asl ror")],
    arithmetic: [6, () => `${random.pick(ARITHMETIC)} ${one(`#${byte()}`, memory(), memory())}`],
    shift: [2, () => `${random.pick("asl lsr rol ror inc dec")} ${indexed("x")}`],
    "index register": [
      2,
      () =>
        one(`ldx ${indexed("y", "x")}`, `ldy ${indexed("x")}`, `stx ${pointer()},${one("y", "x")}`, `cpy #${byte()}`),
    ],
    jump: [2, () => one(`jsr ${place()}`, `jmp ${place()}`, `jmp (${place()})`, `bcs ${near()}`)],
    "65C02": [
      cmos,
      () => one("inc", "phx", `stz ${indexed("x")}`, `lda (${pointer()})`, `jmp (${place()},x)`, "bit #1"),
    ],
    "bit instruction": [cmos, () => one(`rmb ${bit()}`, `smb ${bit()}`, `bbr ${bit()},${near()}`)],
    "long address": [native, () => one(`lda ${long()}`, `sta ${long()},x`, `jmp ${long()}`, `jsr ${long()}`)],
    65816: [
      native,
      () =>
        one(
          random.pick("xba xce phb rtl tcd txy wai stp"),
          `${random.pick("rep sep")} #${byte()}`,
          `${random.pick(ARITHMETIC)} ${one("[zp]", "[edge],y", `${literal(9)},s`, "(zp,s),y", "(zp,y)", "[zp,x]")}`,
          `${random.pick("mvn mvp")} ${literal(256)},${literal(256)}`,
          one(`pea ${word()}`, `pei (${pointer()})`, `brl ${near()}`, `per ${near()}`, `jsr (${place()},x)`),
          one(`.al : lda #${word()} : .as`, `.xl : ldy #${word()} : .xs`),
        ),
    ],
  };
}

export function generate(random) {
  const switches = switchesOf(random);
  const has = (...wanted) => wanted.some((each) => switches.includes(each));
  const globals = random.several(1, 4, (index) => `place${index}`);
  const unplaced = [...globals];
  const variables = has("-R") ? ["in_data", "in_bss", "in_zero"] : [];
  const imported = has("-c", "-U", "-Lextern") ? ["extern"] : [];
  const locals = [];
  const part = [];
  let conditionDepth = 0;
  let serial = 0;

  const values = valuesOf(random, has, () => [...globals, ...locals, ...variables, ...imported]);
  const { literal, known, any, place, byte, word, address, string } = values;
  const list = (make) => random.several(1, 4, make).join(random.pick([",", ",", ", ", " ,"]));
  const units = {
    ...instructionsOf(random, has, values),
    bytes: [3, () => `${random.pick(".byt .byte .db .asc")} ${list(() => random.oneOf(byte, byte, string))}`],
    words: [2, () => `${random.pick(".word .dw")} ${list(() => random.oneOf(word, any))}`],
    ".dsb": [1, () => `.dsb 7&(${known()})${random.pick(["", `,${byte()}`])}`],
    ".bin": [0.5, () => `.bin ${random.below(3)},${random.below(4)},"data.bin"`],
    "macro call": [
      2,
      () => random.pick([`COPY(#${byte().replaceAll("TWICE", "")},${address()})`, `WAIT(${literal(9)})`]),
    ],
  };
  const unit = () => random.feature(units);
  const mark = () => (has("-p~") && random.chance(0.5) ? "~" : "#");

  function line(statement, label = random.chance(0.02) ? "10" : "") {
    const blank = () => random.pick([" ", " ", "\t", "  \t"]);
    const remark = random.pick(["; so", "; EIGHT <b>", "// a: b", "/* c */", "; first : nop", '; "a:b"', ":", ": inx"]);
    const whole = `${label}${blank()}${statement}${random.chance(0.2) ? blank() + remark : ""}`;
    return random.chance(0.006) ? random.typo(whole) : whole;
  }

  const nested = () => statements(0, 3);
  const block = () => {
    const [opener, closer] = random.pick(BLOCKS);
    const local = `local${locals.length}`;
    locals.push(local);
    const lines = [line(opener), ...nested(), line(unit(), local), ...nested(), line(closer)];
    locals.pop();
    return lines;
  };
  const label = () => {
    const name = conditionDepth === 0 && unplaced.pop();
    const prefix = locals.length === 0 ? "" : random.pick(["+", "&".repeat(locals.length)]);
    return name ? line(unit(), `${prefix}${name}${random.pick(["", ":", ` also${serial++}`])}`) : [];
  };
  const condition = () => {
    const name = () => random.pick([...globals, ...locals, ...LATE, "zp", "nowhere"]);
    const macro = () => random.pick("FLAG EIGHT SUM OTHER");
    const test = random.pick([
      `if ${known()}`,
      `ifdef ${macro()}`,
      `ifndef ${macro()}`,
      `ifldef ${name()}`,
      `iflused ${name()}`,
    ]);
    conditionDepth++;
    const branches = [nested(), ...random.several(0, 1, () => [`${mark()}else`, ...nested()])].flat();
    conditionDepth--;
    return [`${mark()}${test}`, ...branches, `${mark()}endif`];
  };
  const assignment = () => {
    const name = `value${serial++}`;
    const value = random.pick([any(), `${random.pick(globals)}+1`]);
    return [line(`${random.pick(has("-XCA65") ? ["=", ":="] : ["="])} ${value}`, name), line(`.word ${name}`)];
  };
  const redefinition = () => [
    line(`${random.pick("= += -= *= |= &=")} ${known()}`, random.pick(["-count", "-count", "-&count"])),
    line(random.pick([".word count", "lda #<count"])),
  ];
  const macro = () => [
    `${mark()}define OTHER${random.pick([` ${known()}`, " SUM(1,EIGHT)", " 3 /* three */", "\tzp ; why"])}`,
    line(".word OTHER"),
    ...random.several(0, 1, () => `${mark()}undef OTHER`),
  ];
  const segment = () => [
    line(random.pick(".data .data .bss .zero .zeropage")),
    ...random.several(1, 2, () => line(unit(), `cell${serial++}`)),
    line(random.pick(".text .code")),
  ];
  const origin = () => {
    const lines = [line(`${random.pick("*= .org")} ${random.pick(["$f8", "$c000", "*+3", "over"])}`), line(unit())];
    return has("-R") ? [...lines, line(random.pick("*= .reloc"))] : lines;
  };
  const include = () => {
    if (part.length === 0)
      part.push(" nop", ...random.several(0, 2, () => line(random.pick(["iny", `.byt ${known()}&7`]))));
    const dotted = has(...CHARSETS) ? [] : [' .include "part.s"'];
    return [random.pick([`${mark()}include "part.s"`, "#include <part.s>", ...dotted]), " cli"];
  };
  const cheap = () => {
    const name = `@cheap${serial++}`;
    return [line(`bne ${name}`), line(unit().replace(/^WAIT.*/, "nop"), name), line(`jmp ${name}`)];
  };
  const unnamed = () => [": dex", line("bne :-"), line(`beq :${random.pick("+ ++ -")}`), ": nop", ":", line("jmp :--")];
  const message = () =>
    `${mark()}${random.pick([`print ${known()}`, "echo at EIGHT", "printdef SUM", "printdef EIGHT"])}`;

  function statements(fewest, most) {
    const isShallow = locals.length + conditionDepth < 3;
    const kinds = {
      unit: [20, () => line(unit())],
      "two statements": [2, () => line(`${unit()} : ${unit()}`)],
      text: [
        2,
        () =>
          line(
            random.pick([
              `${random.pick(".asc .aasc .byt")} ${list(() => random.oneOf(string, string, byte))}`,
              "lda #'q'",
            ]),
          ),
      ],
      label: [4, label],
      comment: [2, () => random.pick(["", "; semicolon", "// slashes", "\t", ["/* over", " lines */ nop"]])],
      "joined lines": [0.5, () => [" lda \\", `  #${byte()}`]],
      block: [isShallow ? 3 : 0, block],
      condition: [isShallow ? 3 : 0, condition],
      assignment: [2, assignment],
      redefinition: [2, redefinition],
      "#define": [1, macro],
      "#print, #echo": [0.5, message],
      "cheap label": [has("-XCA65") ? 3 : 0, cheap],
      "unnamed label": [has("-XCA65", "-a") ? 3 : 0, unnamed],
      segment: [has("-R") ? 3 : 0, segment],
      ".align": [has("-R") ? 1 : 0, () => line(`.align ${random.pick("2 4 4 256")}`)],
      ".fopt": [has("-R") && !has("-A8192") ? 0.5 : 0, () => line(`.fopt ${random.below(5)},"text",0`)],
      ".assert": [0.5, () => line('.assert zp<over, "order"')],
      ".listbytes": [0.5, () => line(`.listbytes ${random.pick("2 4 20 unlimited")}`)],
      origin: [1, origin],
      include: [1, include],
      "branch to a label": [0.3, () => line(`bne ${place()}`)],
    };
    return random.several(fewest, most, () => random.feature(kinds)).flat(2);
  }

  const declarations = variables.flatMap((name) => [` .${name.slice(3)}`, `${name} .word 0`, " .text"]);
  const split = 3 * random.below(4);
  const main = [
    " sei",
    ...MACROS,
    "zp = $80",
    `edge = ${random.pick("$fe $ff")}`,
    "over = edge+2",
    "count = 1",
    ...declarations.slice(0, split),
    ...statements(3, 14),
    ...unplaced.map((name) => `${name} rts`),
    ...declarations.slice(split),
    "late_zp = $f0",
    "late_over = $100",
    ...(random.chance(0.05) ? [" nop /* never closed", " inx"] : []),
  ];
  return {
    args: [...switches, "-o", "main.bin", "-l", "main.lab", "-e", "main.err", "main.s"],
    files: { "main.s": main, "part.s": part, "data.bin": ["bytes"] },
  };
}

export function hasFailed(status) {
  return status !== 0;
}

/** A listing without the documented differences: HTML escapes, the bytes of fills, and the first number in a file. */
export function comparable(text, name) {
  if (!name.endsWith(".lst")) return text;
  const entities = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };
  return text
    .replace(/&(lt|gt|amp);/g, (entity) => entities[entity])
    .replace(/^( *\d+ \w:)[ \da-f.]*\n(?:\1[ \da-f.]*\n)*(?=\1.*\.(dsb|bin|align) )/gm, "")
    .replace(/^( *\d+ \w:\w{4}) [ \da-f.]{26}(?=.*\.(dsb|bin|align) )/gm, "$1")
    .replace(
      /^(\S+\.s)\n+(?= *(\d+) )((?: *\2 .*\n)+)\n*/gm,
      (_, file, __, rows) => file + rows.replace(/^ *\d+/gm, ""),
    );
}

/** What a shrunk program looks like, for each row of the table of differences that a random program can reach. */
const DOCUMENTED = {
  "an unclosed quote after an index": /,\s*[xy]\)?['"]/i,
  "a trailing comma in .dsb": /\.dsb .*,\s*(:|;|$)/m,
};

function hasBracketTooMany(line) {
  return line.split(")").length > line.split("(").length && /=|\.dsb|if /.test(line);
}

export function explain(source) {
  if (source.split("\n").some(hasBracketTooMany)) return "names after a bracket too many";
  return Object.keys(DOCUMENTED).find((reason) => DOCUMENTED[reason].test(source));
}
