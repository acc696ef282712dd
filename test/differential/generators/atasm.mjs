// Random ATasm programs. They keep clear of the faults that docs/atasm.md lists, as far as a generator can.

const EARLY = ["zp", "edge", "over", "io.port", "GIVEN"];
const CONDITIONS = "eq ne cc cs pl mi vc vs";
const ARITHMETIC = "lda adc sbc and ora eor cmp LDA";
const IMPLIED = "brk clc cld cli clv dex dey inx iny nop pha php pla plp rti rts sec sed sei tax tay tsx txa txs TYA";
const SHIFTS = "asl lsr rol ror";
const UNDOCUMENTED_CHANGES = "dcp isb rla rra slo sre";
// biome-ignore format: a list
const UNDOCUMENTED = [
  "jam", "lax zp", "lax zp,y", "lax over,y", "lax (zp,x)", "sax over", "sax zp,y", "las over,y", "ax7 over,y",
  "ax7 (zp),y", "sxa over,y", "sya over,x", "xas over,y",
];
// biome-ignore format: a list
const MISTAKES = [
  "stx over,y", "lda (over),y", "bne *+200", "jmp #1", "lda absent", ".align 3", '.error "stop"', ".endr", ".endm",
  "start nop", "over = 5", "zp .= 1", '.guard 0,"never"', ".include absent", ".word [1", "inc a", ".ds late_zp",
];
const OPERATORS = "+ - * & | ! ^ << >> = <> < > <= >= .and .OR";

export function generate(random) {
  const labels = random.several(1, 5, (index) => `place${index}`);
  const unplaced = [...labels];
  const macros = [];
  const part = [];
  const isMae = random.chance(0.1);
  const isAutoBank = random.chance(0.1);
  const hasSymbolFiles = random.chance(0.7);
  // An extra pass spoils ATasm's asm-symbols.json.
  const wantsJson = hasSymbolFiles && random.chance(0.3);
  const lateZeroPage = wantsJson ? "zp" : "late_zp";
  const isListed = random.chance(0.5);
  let depth = 0;
  let serial = 0;
  let origin = random.pick([0x600, 0x2000, 0x9f80]);

  const hex = (value) => `$${value.toString(16)}`;
  const literal = (limit) => {
    const value = random.below(limit);
    return random.pick([
      `${value}`,
      hex(value),
      `$0${value.toString(16).toUpperCase()}`,
      `${depth === 0 ? random.pick("~ %") : "~"}${value.toString(2)}`,
    ]);
  };
  const expression = (names, blank = "", levels = 2) => {
    const inner = () => expression(names, blank, levels - 1);
    if (levels === 0 || random.chance(0.35)) {
      return random.pick([literal(random.pick([4, 9, 256, 70000])), random.pick(names), random.pick("'a '0 [*] v")]);
    }
    return random.oneOf(
      () => `[${inner()}]${blank}${random.pick(OPERATORS)}${blank}[${inner()}]`,
      () => `${inner()}${blank}${random.pick("+ - * & | ^ = <>")}${blank}${inner()}`,
      () => `${inner()}${random.pick("/ %%")}${random.between(1, 9)}`,
      () => `[${inner()}].mod[${random.between(1, 9)}]`,
      () => `1*(${inner()})`,
      () => `[${random.between(1, 9)}$${random.below(99)}]`,
      () => `[${inner()}]${random.several(2, 3, () => `${random.pick(OPERATORS)}[${literal(9)}]`).join("")}`,
      () => `${random.pick("< > - .not")}[${inner()}]`,
    );
  };
  const known = (blank) => expression(EARLY, blank);
  const any = (blank) => expression([...EARLY, ...labels, lateZeroPage, "late_over"], blank);
  const spaced = () => random.pick(["", " "]);
  const address = () =>
    random.oneOf(
      () => `0+${known(spaced())}`,
      () => random.pick([...EARLY, ...labels, "late_over"]) + random.pick(["", "+1", "-1"]),
      () => (depth === 0 ? lateZeroPage : "zp"),
    );
  const list = (item) => random.several(1, 7, item).join(random.pick([",", ",", ", ", " ,"]));
  const text = () => `"${random.several(0, 9, () => random.pick([..."aZ 0,'!"])).join("")}"`;
  const real = () => `${random.between(1, 10 ** random.below(7))}${random.pick(["", `.${random.below(100000)}`])}`;
  const line = (statement) => `${random.pick([" ", "\t", "10 "])}${statement}${random.pick(["", "", " ; note"])}`;
  const nested = (make) => {
    depth++;
    const lines = make();
    depth--;
    return lines;
  };

  const instruction = () =>
    random.oneOf(
      () => random.pick(IMPLIED),
      () => `${random.pick(SHIFTS)}${random.pick(["", " a", " A", ` ${address()}`, ` ${address()},x`])}`,
      () => `${random.pick("ldx ldy cpx cpy anc arr asr atx axs axe xea")} #${literal(256)}`,
      () => random.pick(["stx zp,y", "sty zp,x", `ldx ${address()},y`, `ldy ${address()},x`, "jmp (over)"]),
      () => random.pick(UNDOCUMENTED),
      () => `${random.pick(UNDOCUMENTED_CHANGES)} ${random.pick("zp zp,x over over,x over,y (zp,x) (zp),y")}`,
      () => `${random.pick(ARITHMETIC)} #${any(spaced())}`,
      () => `${random.pick(ARITHMETIC)} ${address()}${random.pick(["", ",x", ",y", " , X"])}`,
      () => `${random.pick(ARITHMETIC)} ${random.pick(["(zp),y", "(zp+2,x)", "(zp)+1,y", `(${lateZeroPage}),Y`])}`,
      () => `${random.pick("jmp jsr ldx ldy sta stx sty cpx cpy inc dec bit")} ${address()}`,
      () => `b${random.pick(`${CONDITIONS} ge lt`)} ${random.pick(["*", "*+9", "3"])}`,
    );
  const data = () =>
    random.oneOf(
      () =>
        `.${random.pick("byte sbyte cbyte")} ${random.pick(["", "", "+$80,", "+1, "])}${list(() => random.oneOf(any, text))}`,
      () => `.${random.pick("word dbyte")} ${random.pick(["", "", "+3,"])}${list(() => any())}`,
      () => `.byte .banknum ${random.pick(labels)}`,
      () => `.float ${list(() => random.pick(["0", "0.01", "123456789012", real(), `-${real()}`]))}`,
      () => `.dc ${random.below(7)} ${random.pick(EARLY)}+${literal(300)}`,
      () =>
        `.${random.pick("sin cos")} ${random.pick(["", "<,", ">,"])}${literal(400)},${random.pick("7 256 360")},${literal(5000)}`,
      () =>
        `.float2${random.pick("u8 u16lh u16hl")} ${list(() => `${random.pick(["v", "zp", "1000", real()])}${random.pick("+ - * /")}${random.pick("3 0.7 edge")}`)}`,
    );
  const newOrigin = () => {
    origin += random.pick([0x300, 0x400]);
    const name = random.pick(["", "", ' "Named"']);
    const naming = random.chance(0.2) ? [line('.name "Part two"')] : [];
    return [line(`${random.pick(["*=", "*= ", "* = "])}${hex(origin)}${name}`), ...naming];
  };
  const question = () =>
    random.pick([
      ".if .def zp",
      ".if .not .def absent",
      ".if .ref start",
      ...(depth === 0 ? [".ifdef over", ".ifdef absent", ".ifndef zp", ".ifndef absent"] : []),
    ]);
  const condition = () => [
    line(random.chance(0.5) ? `.if ${known(spaced())}` : question()),
    ...nested(() => statements(0, 3)),
    ...(random.chance(0.3) ? [line(`.elseif ${known()}`), ...nested(() => statements(0, 2))] : []),
    ...(random.chance(0.5) ? [line(".else"), ...nested(() => statements(0, 2))] : []),
    line(".endif"),
  ];
  const blockEnd = (word) => (random.chance(0.1) ? `${word} after${serial++}` : word);
  const macro = () => {
    const name = `macro${serial++}`;
    const uses = [
      ["lda #%1"],
      [".word %1*2,%0"],
      [".byte %$0"],
      ["t .= %2", ".word t"],
      ["sta %2+$300,x"],
      [".byte %$3,%3"],
      [".word %(TWO)", ".sbyte %$(THREE)"],
      [".if %0>3", ".word [%4]%%7", ".else", "v .= v+1", ".endif"],
      [".rept %3+1", ".dbyte %2+v", "v .= v+%3", ".endr"],
    ].flatMap((lines) => (random.chance(0.3) ? lines : []));
    const loop = random.chance(0.5) ? [`in${name} dex`, ` bne in${name}`, ` beq @out${name}`, `@out${name}`] : [];
    const body = [...uses.map(line), ...loop, ...nested(() => statements(0, 2)), ...(random.chance(0.3) ? call() : [])];
    macros.push(name);
    return [line(`.macro ${name}`), ...body, line(blockEnd(".endm"))];
  };
  const argument = () => random.pick([nested(() => literal(300)), "zp+1", "over", "'x", '"ab c"', random.pick(labels)]);
  const call = () => {
    const args = [argument(), argument(), text(), ...random.several(0, 1, argument)];
    return macros.length > 0 ? [line(`${random.pick(macros)} ${args.join(random.pick([",", " ", ", "]))}`)] : [];
  };
  const recursion = () => {
    const name = `deeper${serial++}`;
    const body = [".if %1>0", ".byte %1", `${name} %1-1`, ".endif"];
    return [`.macro ${name}`, ...body, ".endm", `${name} ${random.below(4)}`].map(line);
  };
  const repeat = () => [
    line(`.rept ${random.between(1, 4)}`),
    ...nested(() => statements(1, 3)),
    ...(random.chance(0.3) ? call() : []),
    line(blockEnd(".endr")),
  ];
  const redefinition = () => {
    const name = `again${serial++}`;
    const [first, second] = random.pick([
      [`${name} = ${literal(256)}`, `${name} = 7`],
      ...(hasSymbolFiles ? [] : [[`${name}: = ${literal(999)}`, `${name}: = 7`]]),
      [`${name}: nop`, `${name}: nop`],
    ]);
    return [first, second, line(`.word ${name}`)];
  };
  const message = () =>
    random.pick([
      '.warn "at {{*}}"',
      '.guard over>zp,"never"',
      `.notify ${known()},"{{%1}} and {{%2}}",zp,over`,
      `.opt ${random.pick(["err", "no err", "symdump", "no symdump", "ill", "xref"])}`,
      ...[".set 1,2", '.title "Title"', '.page "Page"', ".tab 8,12,20", ".end"],
    ]);
  const region = () => {
    const opening = isMae ? `outer${serial++}` : random.pick([" .local", ` .proc outer${serial++}`]);
    const closing = opening.includes(".proc") ? [" .endp"] : [];
    return [
      opening,
      "?back dex",
      ...(random.chance(0.3) ? [`?size = ${literal(300)}`, line("lda ?size")] : []),
      line("bne ?back"),
      line("jmp ?on"),
      ...nested(() => statements(0, 2)),
      "?on",
      ...closing,
    ];
  };
  const include = () => {
    if (part.length === 0) part.push(...nested(() => statements(1, 3)));
    return line(random.pick([".include part.asm", '.incbin "data.bin"']));
  };
  const bank = () => [
    ` ${isAutoBank ? ".init zp" : random.pick([".run over", ".init zp", ".bank", ".bank 3", ".bank ,5", ".bank 2,7"])}`,
    ...newOrigin(),
  ];

  function statements(fewest, most) {
    const top = depth === 0 ? 1 : 0;
    const kinds = {
      instruction: [8, () => line(instruction())],
      data: [5, () => line(data())],
      variable: [1, () => `v .= ${known(spaced())}`],
      condition: [depth < 2 ? 1 : 0, condition],
      label: [3 * top, () => unplaced.splice(0, 1).map((name) => name + random.pick(["", ":", " nop"]))],
      equate: [top, () => [`k${serial} = ${any(spaced())}`, line(`.word k${serial++}`)]],
      circle: [top / 4, () => [`c${serial} = d${serial}`, `d${serial} = c${serial}`, line(`.word c${serial++}`)]],
      longBranch: [2 * top, () => line(`j${random.pick(CONDITIONS)} ${random.pick([...labels, "over", "*-120"])}`)],
      macro: [top, macro],
      call: [2 * top, call],
      repeat: [top, repeat],
      recursion: [top / 2, recursion],
      redefinition: [top / 2, redefinition],
      message: [top, () => line(message())],
      comment: [top, () => random.pick([[""], ["; alone"], ["  ;##TRACE"], [" /* lda #1", " inx", " */"]])],
      severalWords: [top / 2, () => line(`one${serial} two${serial++} ${instruction()}`)],
      overlap: [top / 4, () => [line(".byte 1,2,3"), line("*= [*-2]"), line("nop"), line(".ds 1")]],
      unlisted: [isListed ? 0 : top / 2, () => [line(".opt no list"), line("nop"), line(".opt list")]],
      mistake: [top / 10, () => line(random.pick(MISTAKES))],
      region: [top, region],
      origin: [top, newOrigin],
      gap: [1, () => line(random.pick([".ds 3", "*=*+2", ".align 4"]))],
      bank: [top, bank],
      offset: [top / 2, () => [line(".set 6,$4000"), ...nested(() => statements(1, 2)), line(".set 6,0")]],
      lastingOffset: [top / 4, () => line(`.set 6,${random.pick("$1000 $2000")}`)],
      noObject: [top / 2, () => [line(".opt no obj"), ...nested(() => statements(1, 2)), line(".opt obj")]],
      include: [top / 2, include],
    };
    return random.several(fewest, most, () => random.feature(kinds)).flat();
  }

  const body = statements(3, 16);
  const main = [
    "zp = $80",
    `edge = ${random.pick("$fe $ff")}`,
    "over = edge+2",
    "io.port = $d301",
    "two = 2",
    "three = 3",
    "v .= 1",
    ` *= ${hex(0x400)}`,
    "start sei",
    ...(random.chance(0.5) ? [" jsr start"] : []),
    ...body,
    ...unplaced.map((name) => `${name} rts`),
    "late_zp = $f0",
    "late_over = $1f0",
  ];
  const switches = [...(isMae ? ["-mae"] : []), ...(isAutoBank ? ["-a"] : [])];
  if (random.chance(0.1)) switches.push("-r", ...random.pick([[], ["-f0"], ["-f$ea"]]));
  const reports = ["-v", ...(hasSymbolFiles ? ["-lmain.lab", "-ha", "-hc", "-s"] : [])].filter(() =>
    random.chance(0.5),
  );
  if (isListed) reports.push("-gmain.lst");
  if (wantsJson) reports.push(random.pick("-hv -hvcLm -hvlm -hvc"));
  const lineEnd = random.chance(0.1) ? "\r" : "";
  return {
    args: ["main.asm", "-u", `-DGIVEN${random.pick(["", "=", "=$40", "=3+4"])}`, ...switches, ...reports],
    files: { "main.asm": main.map((each) => each + lineEnd), "part.asm": part, "data.bin": ["bytes"] },
  };
}

export function hasFailed(status) {
  return status > 0;
}

export function printed(stdout, stderr) {
  return { stdout, "memory map": stderr.match(/^(\$\w+-\$.*|.* --> .*|\t.*)/gm)?.join("\n") };
}

/**
 * ATasm puts names of equal value in no order that can be told, and its ditto marks follow that order.
 * Its C header garbles the names of local constants.
 */
export function comparable(text, name) {
  if (!/\.(inc|h|json)$/.test(name)) return text;
  const rows = text
    .replace(/^#define MAIN_=.*\n/gm, "")
    .split("\n")
    .map((row) => row.replace(/,$|(;|\/\*) \S+ @| +(?= 0x)/g, ""));
  return rows.sort().join("\n");
}

export function explain(source, said) {
  if (/\.endr after/.test(source) && said.includes("Error")) return "a line of a repeat that is refused by accident";
  if (said.includes("No image written")) return "a raw image that stops at an empty bank";
  if (/\.proc.*^\w+:/ms.test(source)) return "a label with a colon taken for a procedure";
  return undefined;
}
