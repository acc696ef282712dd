// The debug adapter, over the real protocol.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { folderWith, ROOT } from "../support/command.js";
import { debugClient, stoppedAtEntry } from "../support/debug-client.js";

/** One program in each dialect, line for line. Line 8 is a comment, and `count` ends as 3. */
function counting(origin, byte, numbered = false) {
  const lines = [
    ` ${origin}$600`,
    "main ldx #3",
    "again jsr bump",
    " dex",
    " bne again",
    " rts",
    `count ${byte} 0`,
    "; adds one",
    "bump inc count",
    " rts",
  ];
  return lines.map((line, index) => `${numbered ? `${10 * index + 10} ` : ""}${line}\n`).join("");
}

const COUNTING = {
  xa: counting("*=", ".byt"),
  xasm: counting("org ", "dta"),
  mads: counting("org ", ".byte"),
  atasm: counting("*=", ".byte"),
  mac65: counting("*=", ".byte", true).toUpperCase(),
};

async function countingAtEntry(context, options) {
  const folder = folderWith(context, { "a.asx": COUNTING.xasm });
  return Object.assign(await stoppedAtEntry(context, folder.path, { program: "a.asx" }, options), { files: folder });
}

test.for(DIALECT_NAMES)(
  "a program in %s is stopped, read, changed, stepped and run to its end",
  async (dialect, context) => {
    const folder = folderWith(context, { "my game/a.s": COUNTING[dialect] });
    const client = await debugClient(context, folder.path);
    await client.request("launch", { program: path.join(folder.path, "my game/a.s"), dialect });
    const [point] = await client.breakAt("my game/a.s", { line: 8, condition: "x = 2" });
    expect(point).toMatchObject({ verified: true, line: 9, message: "line 8 has no code, so this is at line 9" });
    expect(await client.move("configurationDone")).toMatchObject({
      reason: "breakpoint",
      hitBreakpointIds: [point.id],
    });
    expect((await client.stack()).join().toLowerCase()).toBe("bump a.s:9,main a.s:3");
    const name = dialect === "mac65" ? "COUNT" : "count";
    expect(await client.variables("Symbols")).toEqual({ [name]: "1 ($01)" });
    expect(await client.set(["Symbols"], name, "$40")).toBe("64 ($40)");
    const lines = [];
    for (const motion of ["next", "stepOut", "next", "next", "stepIn", "stepBack"]) {
      await client.move(motion);
      lines.push(await client.line());
    }
    expect(lines).toEqual([10, 4, 5, 3, 9, 3]);
    expect(await client.evaluate(name, "hover")).toBe("65 ($41) at $0609");
    expect(await client.move("continue")).toEqual({ exitCode: 0 });
    await client.event("terminated");
    await client.request("disconnect");
    expect([await client.exited, client.stderr]).toEqual([0, ""]);
  },
);

test("in the game: a display list interrupt, the stack below it, a new score, and the frame before", async (context) => {
  const folder = path.join(ROOT, "examples/game");
  const lines = fs.readFileSync(path.join(folder, "starfall.asx"), "utf8").split("\n");
  const dli = lines.findIndex((line) => line.startsWith("dli\t")) + 1;
  const client = await stoppedAtEntry(context, folder, { program: "starfall.asx" });
  await client.breakAt("starfall.asx", { line: dli, hitCondition: "40" });
  await client.move("continue");
  const stack = await client.stack();
  expect([stack[0], stack.at(-1)]).toEqual([
    `dli (NMI) starfall.asx:${dli}`,
    expect.stringMatching(/^main starfall.asx:6[234]$/),
  ]);
  const { frame, "scan line": scanLine } = await client.variables("Registers");

  expect(await client.variables("Symbols", "kind")).toHaveProperty("+2");
  expect(await client.set(["Symbols"], "score", "$42")).toBe("66 ($42)");
  await client.breakAt("starfall.asx", { line: dli, condition: `byte[VCOUNT] = ${scanLine >> 1}` });
  await client.move("continue");
  await client.move("continue");
  expect(await client.evaluate("byte[status+7] & 15")).toBe("4 ($04)");

  await client.move("reverseContinue");
  await client.move("reverseContinue");
  await client.move("reverseContinue");
  expect(await client.variables("Registers")).toMatchObject({ frame: `${frame - 1}`, "scan line": scanLine });
  expect([(await client.stack())[0], await client.evaluate("byte[score]")]).toEqual([stack[0], "0 ($00)"]);
  expect(await client.set(["Chips", "GTIA"], "COLPF1", "$1e")).toBe("30 ($1E)");
});

test("a source with errors fails the launch with them, and wrong settings are named", async (context) => {
  const folder = folderWith(context, { "a.asx": " org $600\n lda scroe\n lda {x}\n" });
  const client = await debugClient(context, folder.path);
  await expect(client.request("launch", { program: "a.asx" })).rejects.toThrow(
    /a.asx:2:6: error: undefined label "scroe"|a.asx:3/,
  );
  expect(client.output("stderr")).toContain("lda {x}");
  await expect(client.request("launch", {})).rejects.toThrow('launch lacks "program"');
  await expect(client.request("launch", { program: "b.asx" })).rejects.toThrow("b.asx");
  await expect(client.request("launch", { program: "a.asx", cwd: "none" })).rejects.toThrow("no such file or folder");
  await expect(client.request("launch", { program: "a.asx", dialect: "xsam" })).rejects.toThrow('"xasm"');
  await expect(client.request("stackTrace")).rejects.toThrow("no program has been launched");
  await expect(client.request("attach")).rejects.toThrow('does not serve the request "attach"');
});

test("the settings of a launch override poly65.json", async (context) => {
  const folder = folderWith(context, {
    "game/poly65.json": '{ "defines": { "ONE": 1, "TWO": 2 }, "hardware": true }',
    "game/a.asx": " org $600\n icl 'part.asx'\n",
    "game/lib/part.asx": " lda #ONE+TWO\n rts\n",
  });
  const settings = { program: "a.asx", cwd: "game", defines: { TWO: 20 }, includePaths: ["lib"], hardware: false };
  const client = await stoppedAtEntry(context, folder.path, settings);
  await client.move("next");
  const { stackFrames } = await client.request("stackTrace");
  expect(stackFrames[0].source.path).toBe(path.join(folder.path, "game/lib/part.asx"));
  expect(await client.variables("Registers")).toEqual(expect.objectContaining({ A: "21 ($15)", cycles: "2" }));
});

test("breakpoints may come before the launch, and a restart places them in the edited source", async (context) => {
  const folder = folderWith(context, { "a.asx": COUNTING.xasm });
  const client = await debugClient(context, folder.path, { editor: { linesStartAt1: false } });
  expect(await client.breakAt("a.asx", 8)).toMatchObject([{ verified: false }]);
  await client.request("configurationDone");
  expect(await client.move("launch", { program: "a.asx" })).toMatchObject({ reason: "breakpoint" });
  expect((await client.event("breakpoint")).breakpoint).toMatchObject({ verified: true, line: 8 });
  folder.write("a.asx", " lda nothing\n");
  await expect(client.request("restart")).rejects.toThrow("a.asx:1");
  expect(await client.evaluate("x")).toBe("3 ($03)");
  folder.write("a.asx", COUNTING.xasm.replace("#3", "#7"));
  await client.move("restart");
  expect([await client.evaluate("x"), await client.line()]).toEqual(["7 ($07)", 8]);
});

test("counts, log points, labels, addresses and data stop the program, in both directions", async (context) => {
  const client = await countingAtEntry(context);
  const refused = await client.breakAt(
    "a.asx",
    11,
    { line: 2, condition: "cuont" },
    { line: 2, hitCondition: "often" },
  );
  expect(refused.map(({ verified, message }) => verified || message)).toEqual([
    "there is no code from this line on",
    expect.stringContaining('"count"'),
    expect.stringContaining("no count of hits"),
  ]);
  expect(await client.breakAt("other.asx", 1)).toMatchObject([{ verified: false }]);
  await client.breakAt("a.asx", { line: 4, logMessage: "x is {x}" }, { line: 5, hitCondition: "=2" });
  await client.move("continue");
  expect([await client.evaluate("x"), client.output("console")]).toEqual(["1 ($01)", "x is 3 ($03)\nx is 2 ($02)\n"]);

  await client.request("setFunctionBreakpoints", { breakpoints: [{ name: "bump" }] });
  expect(await client.move("reverseContinue")).toMatchObject({ reason: "function breakpoint" });
  await client.request("setFunctionBreakpoints", { breakpoints: [] });
  await client.breakAt("a.asx");
  expect(await client.move("reverseContinue")).toMatchObject({ reason: "entry" });

  const { dataId } = await client.request("dataBreakpointInfo", {
    variablesReference: await client.reference("Symbols"),
    name: "count",
  });
  await client.request("setDataBreakpoints", { breakpoints: [{ dataId, condition: "byte[count] = 2" }] });
  expect(await client.move("continue")).toMatchObject({
    reason: "data breakpoint",
    description: "$0609 (count) was $01, is $02",
  });
  await client.request("setInstructionBreakpoints", { breakpoints: [{ instructionReference: "0x0600", offset: 6 }] });
  expect([(await client.move("continue")).reason, await client.line()]).toEqual(["instruction breakpoint", 5]);
  expect(await client.request("dataBreakpointInfo", { name: "x" })).toMatchObject({ dataId: null });
});

test("registers, flags, expressions and memory can be set, and bad values are refused", async (context) => {
  const client = await countingAtEntry(context);
  expect(await client.set(["Registers"], "A", "-1")).toBe("255 ($FF)");
  expect(await client.set(["Registers"], "X", "7 ($00)")).toBe("7 ($07)");
  expect([await client.set(["Flags"], "C", "1"), await client.evaluate("c + x")]).toEqual(["1", "8 ($08)"]);
  expect([await client.set(["Registers"], "PC", "bump"), await client.line()]).toEqual(["1546 ($060A) bump", 9]);
  await client.request("setExpression", { expression: "word[$80]", value: "$1234" });
  await client.request("writeMemory", { memoryReference: "0x80", offset: 2, data: btoa("ab") });
  expect(atob((await client.request("readMemory", { memoryReference: "0x80", count: 4 })).data)).toBe("\x34\x12ab");
  expect(await client.request("readMemory", { memoryReference: "0xFFFF", count: 4 })).toMatchObject({
    unreadableBytes: 3,
  });
  await expect(client.set(["Registers"], "A", "256")).rejects.toThrow("out of range");
  await expect(client.set(["Registers"], "cycles", "1")).rejects.toThrow("cycles cannot be set");
  await expect(client.evaluate("1/0")).rejects.toThrow("division by zero");
  await expect(client.evaluate("1 2")).rejects.toThrow("expected an operator");
  await expect(client.request("writeMemory", { memoryReference: "0xFFFF", data: btoa("ab") })).rejects.toThrow(
    "past the end",
  );
});

test("a disassembly has the rows that were asked for, around data and beyond the memory", async (context) => {
  const client = await countingAtEntry(context);
  const rows = async (memoryReference, instructionOffset, instructionCount) =>
    (await client.request("disassemble", { memoryReference, instructionOffset, instructionCount })).instructions;
  expect(await rows("0x060A", -3, 5)).toMatchObject([
    { address: "0x0606", instruction: "bne again", line: 5 },
    { address: "0x0608", instruction: "rts" },
    { address: "0x0609", symbol: "count" },
    { address: "0x060A", instruction: "inc count", instructionBytes: "EE 09 06", symbol: "bump" },
    { address: "0x060D", instruction: "rts" },
  ]);
  expect((await rows("0x0000", -2, 3)).map((row) => row.presentationHint)).toEqual(["invalid", "invalid", undefined]);
  expect((await rows("0x0600", -9, 2)).length).toBe(2);
  expect(await rows("0x0600", 2, 1)).toMatchObject([{ instruction: "dex" }]);
});

test("a macro is a frame, and a step takes its call whole or by instruction", async (context) => {
  const folder = folderWith(context, {
    "a.asm": " .macro twice\n inx\n inx\n .endm\n *=$600\nmain twice\n twice\n brk\n",
  });
  const client = await stoppedAtEntry(context, folder.path, { program: "a.asm", dialect: "atasm" });
  await client.move("next");
  await client.move("stepIn", { granularity: "instruction" });
  expect((await client.stack()).join().toLowerCase()).toBe("twice (macro) a.asm:3,main a.asm:7");
  expect(await client.move("continue")).toMatchObject({ reason: "exception", text: expect.stringContaining("BRK") });
  await client.move("stepBack");
  expect(await client.line()).toBe(7);
});

test("the console shows what a program prints, and gives it input; a run can be paused", async (context) => {
  const source = " org $1000\nmain jsr $ffcf\n jsr $ffd2\n cmp #13\n bne main\nspin inx\n jmp spin\n";
  const client = await stoppedAtEntry(context, folderWith(context, { "a.asx": source }).path, {
    program: "a.asx",
    machine: "c64",
  });
  await client.request("continue");
  await client.until(() => client.output("console").includes("waits for input"));
  await client.evaluate("42", "repl");
  await client.until(() => client.output("stdout").includes("42\n"));
  await expect(client.request("next")).rejects.toThrow("the program is running");
  expect(await client.move("pause")).toMatchObject({ reason: "pause" });
  expect([6, 7]).toContain(await client.line());
});

test("a tokenized source is sent as text, and takes breakpoints by its reference", async (context) => {
  const folder = folderWith(context, { "a.txt": COUNTING.mac65 });
  await folder.run("poly65 tokenize a.txt -o A.M65");
  const client = await stoppedAtEntry(context, folder.path, { program: "A.M65" });
  const [{ source }] = (await client.request("stackTrace")).stackFrames;
  expect((await client.request("source", { source, ...source })).content.split("\n")[8]).toMatch(/^90 BUMP +INC COUNT/);
  await client.request("setBreakpoints", { source, breakpoints: [{ line: 9 }] });
  await client.move("continue");
  expect(await client.line()).toBe(9);
});

test("with a screen, a key starts the game, and pictures come as they are asked for", async (context) => {
  const client = await stoppedAtEntry(context, path.join(ROOT, "examples/game"), {
    program: "starfall.asx",
    screen: true,
  });
  await client.request("setFunctionBreakpoints", { breakpoints: [{ name: "wait_for_start" }] });
  await client.move("continue");
  await client.request("setFunctionBreakpoints", { breakpoints: [{ name: "steer" }] });
  for (const isDown of [true, false]) await client.request("poly65/input", { kind: "key", key: "start", isDown });
  await client.move("continue");
  expect(await client.evaluate("byte[lives]")).toBe("3 ($03)");
  await client.request("setFunctionBreakpoints", { breakpoints: [] });
  client.unread.length = 0;
  await client.request("continue");
  for (const _ of [1, 2]) {
    await client.request("poly65/nextPicture");
    expect(atob((await client.event("poly65/picture")).png)).toMatch(/^.PNG/);
  }
  await client.request("setFunctionBreakpoints", { breakpoints: [{ name: "update", hitCondition: "5" }] });
  await client.event("stopped");
  // Of those five frames, only the one at the stop was sent.
  expect(client.unread.filter(({ event }) => event === "poly65/picture").length).toBe(1);
  await expect(client.request("poly65/input", { kind: "stick", port: 9 })).rejects.toThrow("no stick");
});

const TESTS = ` org $600
dice lda #1
 rts
test_wrong ldx #4
 inx
 ;; expect x = 6
 rts
test_stubbed
 ;; stub dice a = 9
 jsr dice
 tax
 ;; expect x = 9
 rts
`;

test("a unit test stops where it fails, and passes once the cause is undone and changed", async (context) => {
  const client = await stoppedAtEntry(context, folderWith(context, { "t.asx": TESTS }).path, {
    program: "t.asx",
    test: "test_wrong",
  });
  expect(await client.stack()).toEqual(["test_wrong t.asx:4"]);
  expect(await client.move("continue")).toMatchObject({
    reason: "exception",
    text: expect.stringMatching(/^t.asx:6: .*5/),
  });
  await client.move("stepBack");
  await client.set(["Registers"], "X", "5");
  expect(await client.move("continue")).toEqual({ exitCode: 0 });

  await client.move("restart", { arguments: { program: "t.asx", test: "test_wrong" } });
  expect(await client.move("continue")).toEqual({ exitCode: 1 });
  await expect(client.request("launch", { program: "t.asx", test: "test_wrng" })).rejects.toThrow('"test_wrong"');
});

test("a unit test keeps its stubs and plays its game", async (context) => {
  const client = await stoppedAtEntry(context, folderWith(context, { "t.asx": TESTS }).path, {
    program: "t.asx",
    test: "test_stubbed",
  });
  await client.move("next");
  expect([await client.line(), await client.evaluate("a")]).toEqual([11, "9 ($09)"]);
  await expect(client.request("stepBack")).rejects.toThrow("cannot go back");

  await client.request("setFunctionBreakpoints", { breakpoints: [{ name: "start" }] });
  await client.move("restart", {
    arguments: { program: path.join(ROOT, "examples/game/starfall-test.asx"), test: "test_start_key" },
  });
  expect((await client.stack())[0]).toMatch(/^wait_for_start starfall.asx/);
  expect(await client.move("continue")).toEqual({ exitCode: 0 });
});

test("test --list names the tests that can be launched", async (context) => {
  const { stdout } = await folderWith(context, { "t.asx": TESTS }).run("poly65 test t.asx --list");
  expect(stdout).toBe("t.asx:4: test_wrong\nt.asx:8: test_stubbed\n");
});

test("a screen gives an Atari its chips, unless the project or the launch refuses them", async (context) => {
  const folder = folderWith(context, { "a.asx": COUNTING.xasm });
  const client = await debugClient(context, folder.path);
  const hasChips = async (settings) => {
    await client.request("launch", { program: "a.asx", screen: true, ...settings });
    return (await client.request("scopes")).scopes.some(({ name }) => name === "Chips");
  };
  expect([await hasChips({}), await hasChips({ hardware: false }), await hasChips({ machine: "bare" })]).toEqual([
    true,
    false,
    false,
  ]);
  folder.write("poly65.json", '{ "hardware": false }');
  expect(await hasChips({})).toBe(false);
});
