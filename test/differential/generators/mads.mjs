// Random MADS programs. Constants lie around $FF, and some are defined last, so that sizes are in doubt. The same few
// names are defined in many scopes, so that each way of finding one decides bytes.

const EARLY = ["zp", "edge", "over"];
const LATE = ["late_zp", "late_over"];
const SHADOWED = ["one", "two"];
const CONDITIONS = "eq ne cc cs pl mi vc vs";
const ARITHMETIC = "lda adc sbc and ora eor cmp add sub";
const OPERATORS = "+ + - - * * / % & | ^ << >> = == <> != < > <= >= && ||";

/** Values, operands and single statements. `names` gives what may be named where the line will stand. */
function phrases(random, names) {
  const literal = (limit) => {
    const value = random.below(limit);
    return random.pick([`${value}`, `${value}`, `$${value.toString(16)}`, `%${value.toString(2)}`]);
  };
  const leaf = (known) =>
    random.oneOf(
      () => literal(random.pick([4, 9, 256])),
      () => literal(20),
      () => random.pick(known),
      () => random.pick(known),
      () => random.pick(["['a']", '["A"]', "[*]", "{lda #}", "[.def one]", "[.def absent]", ".lo(over)", ".hi(over)"]),
    );
  const expression = (known, size = 2) => {
    if (size === 0 || random.chance(0.25)) return leaf(known);
    const inner = () => expression(known, size - 1);
    if (random.chance(0.2))
      return random.pick([`[${inner()}]`, `(${inner()})`, `[${random.pick("- ~ < > !")}${inner()}]`]);
    const operator = random.pick(OPERATORS);
    return `${inner()}${operator}${/^(<<|>>|\/|%)$/.test(operator) ? random.between(2, 7) : inner()}`;
  };
  const name = () => random.pick(names());
  const masked = (mask) => `${mask}&[${expression(names())}]`;
  const byte = () =>
    random.oneOf(
      () => literal(256),
      () => masked("$ff"),
      () => `<${name()}`,
      () => `>${name()}`,
    );
  const word = () =>
    random.oneOf(
      name,
      () => masked("$ffff"),
      () => random.pick("$101 $102 $201 $ff00 $ff 0 1"),
    );
  const pointer = () => random.pick(["zp", "late_zp", literal(255)]);
  const place = () =>
    random.oneOf(
      name,
      name,
      () => `${name()}${random.pick("+1 +2")}`,
      () => masked("$1ff"),
    );
  const address = () => (random.chance(0.1) ? `${random.pick("a: z:")}${pointer()}` : place());
  const step = () => random.pick(["", "", "", "+", "-"]);
  const immediate = () => random.pick([`#${byte()}`, `#${byte()}`, `<${word()}`, `>${word()}`]);
  const memory = () =>
    random.oneOf(
      address,
      address,
      () => `${address()},${random.pick("x y")}${step()}`,
      () => random.pick([`(${pointer()},x)`, `(${pointer()}),y${step()}`]),
    );
  const indexed = (index) => `${place()}${random.pick(["", "", `,${index}`])}`;
  const wide = () =>
    random.oneOf(
      place,
      place,
      () => indexed(random.pick("x y")),
      () => `(${pointer()}),y`,
    );
  const wideSource = () => random.oneOf(wide, () => `#${word()}`);
  const list = (make, separator = ",") => random.several(1, 3, make).join(separator);
  const text = () => random.pick(["'Hi, there'", "'it'", '"a;b"', "'x//y'"]);
  const item = () =>
    random.oneOf(
      byte,
      () => `${random.pick("a l h t f m g")}(${list(word)})`,
      () => `${random.pick(["c", "d", ""])}${text()}${random.pick(["", "*"])}`,
      () => `b(sin(${random.between(0, 128)},${random.between(1, 120)},${random.pick("4 12 24")}))`,
    );
  const units = {
    implied: [2, () => random.pick("inx dey clc pha rts nop asl phr plr")],
    arithmetic: [7, () => `${random.pick(ARITHMETIC)} ${random.oneOf(immediate, memory, memory)}`],
    "index register": [2, () => random.pick([`ldx ${indexed("y")}`, `ldy ${indexed("x")}`, `cpy ${immediate()}`])],
    undocumented: [0.5, () => `${random.pick("lax dcp isb rln")} ${place()}`],
    "size suffix": [0.5, () => `${random.pick("lda sta inc")}.${random.pick("b z w a")} ${pointer()}`],
    jump: [2, () => `${random.pick("jsr jmp")} ${name()}`],
    "j??": [2, () => `j${random.pick(CONDITIONS)} ${random.pick([name(), name(), `*+${random.between(126, 132)}`])}`],
    "in?, de?": [1, () => `${random.pick("inw inl ind dew del ded")} ${indexed("x")}`],
    "mv?": [2, () => `mva ${random.oneOf(immediate, memory)} ${memory()}`],
    "mw?": [2, () => random.pick([`mwa ${wideSource()} ${wide()}`, `mw${random.pick("x y")} #${word()} ${place()}`])],
    "ad?, sb?": [
      2,
      () =>
        `${random.pick("adw sbw adb sbb")} ${wide()} ${random.oneOf(wide, () => `#${byte()}`)} ${random.pick(["", place()])}`,
    ],
    "cp?": [
      1,
      () =>
        `${random.pick("cpw cpl cpd")} ${name()}${random.pick(["", ",x"])} ${random.pick([name(), `#${name()}`, "#$100"])}`,
    ],
    dta: [3, () => `dta ${list(item)}`],
    ".byte": [
      2,
      () => random.pick([`.byte ${list(byte)},${text()}`, `${random.pick(".word .long .dword .dbyte")} ${list(word)}`]),
    ],
    "odd arithmetic": [3, () => `.dword $ffffffff&[${expression(names(), 3)}]`],
    ".by": [1, () => `${random.pick(".by .sb .cb")} ${list(() => random.oneOf(text, () => literal(128)), " ")}`],
    ".he": [0.5, () => random.pick([".he 1f 00 a", `.wo ${random.pick(LATE)} 5`, ".fl 1.5 -20"])],
    ins: [0.5, () => `ins 'data.bin'${random.pick(["", ",2", ",-3,2", "+1,0,1", "*"])}`],
    pair: [1, () => `${random.several(2, 3, () => random.pick(ARITHMETIC)).join(":")} ${memory()}`],
  };
  const comparison = () => {
    const [size, right] = random.pick([
      [".byte", `#${literal(256)}`],
      [".word", `#${random.pick("0 1 $100 $1234")}`],
    ]);
    return `${size} ${name()}${random.pick("= <> < > <= >=")}${random.pick([right, name()])}`;
  };
  return { expression, byte, word, place, comparison, unit: () => random.feature(units) };
}

export function generate(random) {
  const unplaced = random.several(1, 4, (index) => `place${index}`);
  /** What can be named from anywhere, and what can be called. Both grow as definitions are made. */
  const globals = [...EARLY, ...LATE, ...SHADOWED, ...unplaced];
  const calls = [];
  const last = [];
  const part = [];
  /** MADS loses a variable that a procedure declares after an inner one. */
  const nesting = new Set();
  let where = { depth: 0, path: "", names: [], unshadowed: [], isOnce: true, isPlain: true };
  let serial = 0;
  const start = random.pick([0xe0, 0x600, 0x2000, 0x2000]);
  let origin = start;

  const { expression, byte, word, place, comparison, unit } = phrases(random, () => [
    ...globals,
    ...where.names,
    ...where.names,
  ]);
  const fresh = (stem) => `${stem}${serial++}x`;
  const line = (statement, label = "") => {
    const text = random.chance(0.1) && !/['"]/.test(statement) ? statement.toUpperCase() : statement;
    return `${label}${random.pick([" ", "\t"])}${text}${random.chance(0.1) ? random.pick([" ; so", " // so", " /* so */"]) : ""}`;
  };
  const inside = (changes, most = 4) => {
    const outer = where;
    where = { ...outer, depth: outer.depth + 1, ...changes };
    const lines = statements(1, most);
    where = outer;
    return lines;
  };
  /** Lets later lines name what is defined here, if the line is sure to be assembled once. */
  const publish = (...names) => {
    if (where.isOnce && where.isPlain) globals.push(...names.map((name) => name.replace("~", where.path)));
  };
  /** A definition stands here, or else at the end of the source. */
  const hereOrLast = (lines) => {
    if (where.depth > 0 || random.chance(0.6)) return lines;
    last.push(...lines);
    return [];
  };

  const scope = (name, changes) => inside({ path: `${where.path}${name}.`, unshadowed: [...SHADOWED], ...changes });
  const local = () => {
    const name = fresh("area");
    const lines = [random.pick([` .local ${name}`, `${name} .local`]), ...scope(name), " .endl"];
    publish(`~${name}`, `.len(~${name})`);
    return [...lines, ...(where.path === "" && random.chance(0.2) ? [` .use ${name}`] : [])];
  };
  const procedure = () => {
    const name = fresh("sub");
    const [signature, variables, args] = random.pick([
      ["", [], () => ""],
      ["", [], () => ""],
      ["(.byte x,y) .reg", [], () => ` #${random.below(256)},${random.pick(EARLY)}`],
      ["(.word ax) .reg", [], () => ` #${random.pick(EARLY)}`],
      ["(.byte low .word both) .var", [" .var low .byte", " .var both .word"], () => ` #1 ${random.pick(EARLY)}`],
    ]);
    const path = where.procedure ?? where.path;
    if (where.procedure) nesting.add(where.procedure);
    const body = scope(name, { path: `${path}${name}.`, procedure: `${path}${name}.` });
    const lines = [` .proc ${name} ${signature}`, ...variables, ...body, " rts", " .endp"];
    publish(path + name, `.len(${path}${name})`);
    if (where.isPlain) calls.push(() => `${path}${name}${args()}`);
    return variables.length > 0 ? lines : hereOrLast(lines);
  };
  const macro = () => {
    const name = fresh("mac");
    const [parameters, names] = random.pick([
      ["", [":1", ":2", ":0"]],
      [" first,second", [":first", "%%second"]],
    ]);
    const body = inside({ names, unshadowed: [...SHADOWED], isOnce: false, isMacro: true });
    const exit = random.chance(0.2) ? [` .if ${names[0]}>$ff`, " .exitm", " .endif", " nop"] : [];
    calls.push(
      () => `${name} ${random.pick(globals)}${random.pick([",", " ", ", "])}${random.pick([...globals, "7"])}`,
    );
    return hereOrLast([` .macro ${name}${parameters}`, ...body, ...exit, " .endm"]);
  };
  const repeat = () => {
    const hasArguments = !where.isMacro && random.chance(0.5);
    const names = ["[#]", ...(hasArguments ? [":1"] : [])];
    const body = inside({ names, unshadowed: [], isOnce: false }, 3);
    return [` .rept ${random.pick("0 1 2 3 late_zp/80")}${hasArguments ? ",#*2+254" : ""}`, ...body, " .endr"];
  };
  const condition = () => {
    // MADS garbles a procedure or a struct that its first pass has not met.
    const looksAhead = random.chance(0.5);
    const known = looksAhead ? [...EARLY, ...LATE] : EARLY;
    const test = () => expression([...known, ...where.names.filter((name) => name !== ":0")]);
    const branch = () => inside({ isPlain: false, isOnce: where.isOnce && !looksAhead, unshadowed: [] }, 3);
    const [open, elseIf, otherwise, close] = random.pick(["ift eli els eif", ".if .elseif .else .endif"]).split(" ");
    return [
      line(
        random.chance(0.2)
          ? `${random.pick(".ifdef .ifndef")} ${random.pick([...known, "absent"])}`
          : `${open} ${test()}`,
      ),
      ...branch(),
      ...random.several(0, 1, () => [line(`${elseIf} ${test()}`), ...branch()]).flat(),
      ...random.several(0, 1, () => [line(otherwise), ...branch()]).flat(),
      line(close),
    ];
  };
  const flow = () => {
    const test = random.several(1, 2, comparison).join(random.pick([" .and ", " .or "]));
    // MADS loses a variable that is declared in the body.
    const body = () => inside({ isInFlow: true }, 2);
    // A pseudo command's own branch would also jump over the test that follows it.
    if (random.chance(0.3)) return [" nop", ` #while ${test}`, ...body(), " nop", " #end"];
    return [
      " nop",
      ` #if ${test}`,
      ...body(),
      ...(random.chance(0.4) ? [" nop", " #else", ...body()] : []),
      " nop",
      " #end",
    ];
  };
  const struct = () => {
    const [type, name] = [fresh("type"), fresh("record")];
    const field = () => random.pick(".byte .word .long .dword");
    publish(`~${type}.second`, `.len(~${type})`, `~${name}.second`);
    const instance = random.pick([
      [`${name} ${type}`],
      [`${name} dta ${type} [1] (1,${byte()})`],
      // In a .local within a procedure, MADS crashes on a variable of a struct.
      [where.path === "" ? ` .var ${name} ${type}` : `${name} ${type}`],
    ]);
    return [` .struct ${type}`, `first ${field()}`, `second ${field()}`, " .ends", ...instance];
  };
  const enumeration = () => {
    const name = fresh("kind");
    publish(`~${name}.red`, `~${name}.blue`);
    return [` .enum ${name}`, ` red${random.pick(["", "=254"])}`, " green, blue", " .ende"];
  };
  const array = () => {
    const name = fresh("table");
    const header = ` .array ${name} ${random.pick(["[6]", where.procedure ? "[8]" : ""])} ${random.pick(".byte .word")}${random.pick(["", " = $ff"])}`;
    const rows = [` 1,${random.below(256)}`, ...random.several(0, 1, () => ` [4] = ${random.pick(EARLY)}&$ff`)];
    publish(`~${name}`, `~${name}[1]`, `.len(~${name})`);
    return [header, ...rows, " .enda"];
  };
  const variable = () => {
    const name = fresh("cell");
    publish(`~${name}`);
    const type = random.pick(".byte .word .dword");
    return random.pick([
      ` .var ${name} ${type}`,
      ` .var ${name}=${random.below(99)} ${type}`,
      ` .zpvar ${name} ${type}`,
    ]);
  };
  const label = () => {
    const name = where.depth === 0 ? unplaced.pop() : where.unshadowed.pop();
    if (name === undefined) return [];
    if (where.depth > 0) publish(`~${name}`);
    return random.chance(0.7)
      ? line(unit(), name)
      : `${name} ${random.pick("= equ")} ${random.pick("$fe $ff $100 late_zp *")}`;
  };
  const anonymous = () => [
    line(unit(), "@"),
    line(`j${random.pick(CONDITIONS)} ${random.pick("@- @+")}`),
    line(unit()),
    "@",
  ];
  const temporary = () => [
    `?t = ${word()}`,
    line(`lda ?t`),
    random.pick(["?t += 1", "?t ++", "?t = ?t/2"]),
    line("dta a(?t)"),
  ];
  const operandLabel = () => {
    const name = fresh("operand");
    publish(`~${name}`);
    return line(`lda ${name}:${random.pick([`#${byte()}`, place()])}`);
  };
  const newOrigin = () => {
    origin += random.pick([0x400, 0x800]);
    return [line(`org ${random.pick([`${origin}`, `${origin}`, "*", "*+3"])}`), line("nop")];
  };
  const include = () => {
    if (part.length === 0) part.push(...random.several(1, 3, () => line(unit())));
    return line("icl 'part.asm'");
  };

  function statements(fewest, most) {
    const nests = where.depth < 3 ? 1 : 0;
    const once = where.isOnce ? 1 : 0;
    const top = where.depth === 0 ? 1 : 0;
    const kinds = () => ({
      unit: [16, () => line(unit())],
      label: [5, label],
      call: [calls.length > 0 ? 7 : 0, () => line(random.pick(calls)())],
      comment: [1, () => random.pick(["", "* star", " ; semicolon", "// slashes", "\t"])],
      "divided line": [1, () => ` ${unit()} \\ ${unit()}`],
      ":count": [
        1,
        () =>
          line(`:${random.pick(where.isOnce ? "0 3 4" : "+0 +3")} ${random.pick([unit(), "dta #*2", "lda edge+#"])}`),
      ],
      "s??": [1, () => [line(`s${random.pick(CONDITIONS)}`), line(`lda ${place()}`), line("nop")]],
      "r??": [1, () => [line("dey"), line(`mwa #${word()} zp`), line(`r${random.pick(CONDITIONS)}`)]],
      "anonymous label": [2, anonymous],
      "temporary label": [1, temporary],
      "operand label": [once, operandLabel],
      ".local": [2 * nests * once, local],
      ".proc": [3 * nests * once, procedure],
      ".macro": [4 * top, macro],
      ".rept": [1.5 * nests, repeat],
      ".if": [2 * nests, condition],
      "#if, #while": [1.5 * nests, flow],
      ".struct": [where.isInFlow ? 0 : once, struct],
      ".enum": [0.5 * once, enumeration],
      ".array": [where.isPlain && !where.isInFlow ? once : 0, array],
      ".var": [where.isInFlow || nesting.has(where.procedure) ? 0 : 1.5 * once, variable],
      ".ds, .align": [
        0.7 * top,
        () => [line(random.pick([".ds 3", ".ds 120", ".align 16", ".align 8,$ea"])), line("nop")],
      ],
      org: [top, newOrigin],
      "run, ini": [0.5 * top, () => line(`${random.pick("run ini")} place0`)],
      "opt r": [0.3 * top, () => line(`opt ${random.pick("r+ r-")}`)],
      icl: [0.5 * top, include],
    });
    return random.several(fewest, most, () => random.feature(kinds())).flat();
  }

  const body = statements(3, 14);
  const main = [
    "zp equ $80",
    `edge equ ${random.pick("$fe $ff")}`,
    "over = edge+2",
    ` org ${start}`,
    "one sei",
    ...body,
    ...last,
    ...[...unplaced, "two"].map((name) => `${name} rts`),
    "late_zp equ $f0",
    "late_over equ late_zp+$10",
  ];
  return {
    args: ["main.asm", "-o:main.obx", ...["-x"].filter(() => random.chance(0.3))],
    files: { "main.asm": main, "part.asm": part, "data.bin": ["bytes"] },
  };
}

export const speaksOnStdout = true;

export function hasFailed(status) {
  return status > 0;
}

export function explain(_, said) {
  if (/ORA#0.*Value out of range/.test(said.replaceAll("\n", "")))
    return "a compound test in a procedure that is left out";
  return undefined;
}
