// Random programs for the OSDK's xa, which $ORIGINALS holds under the name osdk. They mix what the fork has of its own:
// comments in every combination, its preprocessor, its directives, segments and symbol files.

export const dropIn = "xa";
export const environment = { POLY65_XA: "osdk" };
export { hasFailed } from "./xa.mjs";

const OPERATORS = "+ - * / << >> < > <= =< >= => = <> >< & ^ | && ||";
const HEAD = [
  "#define EIGHT 8 ; a comment",
  "#define LATER SOON+1",
  "#define SOON 2 // another",
  "#define COPY(from,to) lda from : sta to",
  "#define WAIT(n) .( : ldx #n : spin dex : \\",
  "  bne spin : .)",
  "zp = $80",
  "over = $101",
  "count = 1",
];
const REMARKS = [
  ...["; so: nop", "; don't", '; "a', "// a: b", "/* c */", "/* a /* b */ c */", "; a \\", ";// EIGHT"],
  ...["; a /* b */ ", "/* a ; b */ ", "/* // */", '; "/*"', "; */", "//* a"],
];

function switchesOf(random) {
  const some = (probability, ...choices) => (random.chance(probability) ? random.pick(choices).split(" ") : []);
  return [
    ...some(0.6, "-bt $600", "-bt0x500", "-bt 49152", "-bt $f8"),
    ...some(0.2, "-bz $50", "-bb 0x9800", "-bd 2048"),
    ...some(0.4, "-W -C", "-W -C", "-w"),
    ...some(0.3, "-DFLAG", "-DFLAG=2"),
    ...some(0.4, "-E main.equ", "-E main.equ -P pl", "-E main.equ -X known.sym"),
  ];
}

export function generate(random) {
  const switches = switchesOf(random);
  const one = (...choices) => random.pick(choices);
  const globals = random.several(1, 4, (index) => `place${index}`);
  const locals = [];
  const part = [];
  let depth = 0;
  let serial = 0;

  const literal = (limit) => {
    const value = random.below(limit);
    return one(`${value}`, `$${value.toString(16)}`, `%${value.toString(2)}`, `&${value.toString(8)}`);
  };
  const expression = (names, size = 2) => {
    const leaf = () =>
      one(literal(one(9, 256, 0x10000, 2 ** 31)), random.pick(names), random.pick('"a" ";" "^" EIGHT LATER *'));
    if (size === 0 || random.chance(0.3)) return leaf();
    if (random.chance(0.25)) return one(`(${expression(names, size - 1)})`, `-${leaf()}`);
    const operator = random.pick(OPERATORS);
    const right = /^(<<|>>|\/)$/.test(operator) ? random.between(1, 7) : expression(names, size - 1);
    return `${expression(names, size - 1)} ${operator} ${right}`;
  };
  const known = () => expression(["zp", "over", "count"]);
  const any = () => expression(["zp", "late", ...globals, ...locals]);
  const place = () => `${random.pick([...globals, ...locals])}${one("", "", "+1", "+EIGHT")}`;
  const byte = () => one(literal(256), `255&(${any()})`, `${one("<", ">")}${any()}`, `^$ffffff&(${any()})`);
  const pointer = () => one("zp", "late", literal(255));
  const address = () => one(place(), pointer(), "over", `!${pointer()}`, `$1ff&(${any()})`);
  const string = () =>
    one('"Hi, there"', '"a;b:c"', '"EIGHT"', '"^m^^"', '"C\\"', '"/*//"', '"\xe9\t\'"', '""', "str(EIGHT)");
  const list = (make) => random.several(1, 4, make).join(one(",", ", "));
  const memory = () => one(`${address()}${one("", ",x", ",y", ", X")}`, `(${pointer()},x)`, `(${pointer()}),y`);
  const units = {
    implied: [3, () => random.pick("inx dey clc PHA rts nop brk asl")],
    arithmetic: [6, () => `${random.pick("lda adc sbc and ora eor cmp")} ${one(`#${byte()}`, memory())}`],
    "index register": [
      2,
      () => one(`ldx ${address()},y`, `ldy ${address()},x`, `stx ${pointer()},y`, `inc ${address()}`),
    ],
    jump: [2, () => one(`jsr ${place()}`, `jmp (${place()})`, "bcs *+5", "bne *-100")],
    "65C02": [switches.includes("-C") ? 0.02 : 1, () => one("inc", "phx", `stz ${address()}`, `lda (${pointer()})`)],
    bytes: [3, () => `${random.pick(".byt .byte .db .asc .psc .scr")} ${list(() => random.oneOf(byte, string))}`],
    words: [2, () => one(`${one(".word", ".dw")} ${list(any)}`, `.long ${list(() => `0+(${known()})`)}`)],
    ".dsb": [1, () => `.dsb ${one("-1", `7&(${known()})`, `7&(${known()})`)}${one("", `,${byte()}`)}`],
    ".align": [1, () => `.align ${random.pick("1 2 8 32")}${one("", `,${literal(256)}`)}`],
    ".bin": [0.5, () => `.bin ${random.below(3)},${random.below(4)},"known.sym"`],
    assertion: [0.5, () => one('.assert zp<over,"order"', '.asserteq EIGHT,8,"eight"')],
    "of later releases": [0.05, () => one("lda #'a'", ".byt 1==1", "lda `zp", '.aasc "ab"', ".byt 0x1f", ".org 5")],
  };
  const unit = () => random.feature(units);
  const remark = () => (random.chance(0.25) ? ` ${random.pick(REMARKS)}` : "");
  const line = (statement, label = "") => `${label}${one(" ", "\t")}${statement}${remark()}`;
  const directive = (text) => `${one("", "", "  ", "\t")}#${text}${remark()}`;

  const nested = () => {
    depth++;
    const lines = statements(0, 3);
    depth--;
    return lines;
  };
  const block = () => {
    const local = `local${serial++}`;
    locals.push(local);
    const lines = [
      line(".("),
      ...nested(),
      line(unit(), local),
      line("nop", `${one("+", "&")}up${serial++}`),
      line(".)"),
    ];
    locals.pop();
    return lines;
  };
  const condition = () => {
    const macro = () => random.pick("FLAG EIGHT COPY OTHER NONE");
    const label = random.pick([...globals, "zp", "nowhere"]);
    const defined = () => `defined${one("(", " ( ")}${macro()})${one("", "", " && 0")}`;
    const test = one(
      `if ${known().replaceAll("LATER", "SOON")}`,
      `if ${defined()}`,
      `ifdef ${macro()}`,
      `IFNDEF ${macro()}`,
      `ifldef ${label}`,
      `iflused ${label}`,
    );
    const branches = [
      ...random.several(0, 2, () => [directive(`elif ${one(defined(), macro(), "1")}`), nested()]),
      ...random.several(0, 1, () => [directive("else"), nested()]),
    ];
    return [directive(test), nested(), branches, directive("endif")];
  };
  const segment = () => [
    line(random.pick(".data .bss .zero")),
    random.several(0, 1, () => line(`*= ${one("$50", "$c000")}`)),
    random.several(1, 2, () => line(`.dsb ${literal(4)}`, `cell${serial++}`)),
    line(".text"),
  ];
  const cheap = (name = `@cheap${serial++}`) => [line(`bne ${name}`), line(unit(), name), line(`jmp ${name}`)];
  const include = () => {
    if (part.length === 0) part.push(" nop", line(`.byt 7&(${known()})`));
    return directive(one('include "part.s"', "include <part.s>"));
  };

  function statements(fewest, most) {
    const kinds = {
      unit: [20, () => line(unit())],
      "two statements": [2, () => line(`${unit()} : ${unit()}`)],
      "macro call": [2, () => line(one(`COPY(#${literal(256)},${pointer()})`, `WAIT(${literal(9)})`))],
      comment: [2, () => one("", remark(), ["/* over ; more", " lines */ nop"], ["; opens /*", " inx */"])],
      "hidden line": [0.5, () => [one(" nop ; a /* b */", "/* a ; b */"), " inx"]],
      block: [depth < 3 ? 3 : 0, block],
      condition: [depth < 3 ? 3 : 0, condition],
      assignment: [2, () => line(`= ${any()}`, `value${serial++}`)],
      redefinition: [1, () => [line(`${random.pick("= += -= |=")} ${known()}`, "-count"), line(".word count")]],
      "#define": [1, () => [directive(`define OTHER ${known()}`), line(".word OTHER,1"), directive("undef OTHER")]],
      "#print, #echo": [0.5, () => directive(one("print size = over+EIGHT", "print zp", "echo at EIGHT"))],
      "#file": [0.5, () => '#file "other.s"'],
      "cheap label": [2, () => cheap()],
      segment: [2, segment],
      origin: [1, () => line(`*= ${random.pick("$f8 $c000 *+3 over")}`)],
      include: [1, include],
    };
    return random.several(fewest, most, () => random.feature(kinds)).flat(9);
  }

  const body = globals.flatMap((name) => [...statements(1, 5), line(unit(), `${name}${one("", ":")}`)]);
  return {
    args: [...switches, "-o", "main.bin", "-l", "main.sym", "main.s"],
    files: { "main.s": [...HEAD, ...body, "late = $f0"], "part.s": part, "known.sym": ["0080 zp", "1000 place0"] },
  };
}

export function printed(_, stderr) {
  return { stderr };
}

export function explain() {
  return undefined;
}
