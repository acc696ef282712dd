// What a debugger must be able to do in VICE. These tests run against a mock in `npm test`, and against the real one.
import { test } from "vitest";
import { recipeFinder } from "../../src/cli/commands/project/recipes.js";
import { assembleTarget } from "../../src/cli/commands/simulation/targets.js";
import { placeOfLine } from "../../src/debug/places.js";
import { folderWith } from "./command.js";

export const PROGRAM = `#define TWICE inx : inx
 .word $0801
 * = $0801
 .word basic, 10
 .byt $9e, "2061", 0
basic .word 0
main ldx #0
 lda #7
 sta score
 jsr slow
 jsr skip
 .byt 2
 TWICE
loop inc score
 lda score
 inx
 jmp loop
slow ldy #0
inner dex
 bne inner
 dey
 bne inner
 rts
skip pla
 clc
 adc #1
 pha
 rts
score .byt 0
`;

/** Builds the source in a folder that has this `emulator` in its poly65.json. */
export function launchOf(context, emulator, source = PROGRAM, format = undefined) {
  const folder = folderWith(context, {
    "a.a65": source,
    "poly65.json": JSON.stringify({ emulator, ...(format && { sources: [{ source: "a.a65", format }] }) }),
  });
  const path = `${folder.path}/a.a65`;
  const [, target] = assembleTarget({ path, bytes: folder.bytes("a.a65") }, { maxCycles: 1 });
  return { folder, target, recipe: recipeFinder({})(path)[0] };
}

const lineOf = (text) => PROGRAM.split("\n").findIndex((line) => line.includes(text)) + 1;
const RUN = { kind: "run" };

/** `start` gives a backend on PROGRAM. */
export function testDebugging(start) {
  const debugging = async (context) => {
    const backend = await start(context);
    context.onTestFinished(() => backend.close());
    const { map } = backend;
    const text = () => PROGRAM.split("\n")[backend.callStack()[0].line.number - 1].trim();
    return {
      backend,
      text,
      score: map.lookUp("score"),
      breakAt: (line, more = {}) => {
        const place = placeOfLine(map, map.sites[0].line.source.name, lineOf(line));
        return backend.addBreakpoint({ ...place, triggers: ["execute"], ...more });
      },
      linesAfter: async (...kinds) => {
        const lines = [];
        for (const kind of kinds) lines.push((await backend.move({ kind, by: "line" })).kind === "done" && text());
        return lines;
      },
    };
  };

  test("a program is stopped at a line, read, and stepped over calls", async (context) => {
    const { expect } = context;
    const { backend, text, score, breakAt, linesAfter } = await debugging(context);
    expect(text()).toBe("main ldx #0");
    expect(backend.capabilities).toMatchObject({ canReverse: false, canFollowBeam: false, canType: false });
    const number = await breakAt("sta score");
    expect(await backend.move({ kind: "start" })).toMatchObject({ kind: "breakpoint", number });
    expect([text(), backend.machine.a, backend.machine.peek(score)]).toEqual(["sta score", 7, 0]);
    await backend.setRegister("a", 42);
    expect(await linesAfter("over", "over", "over", "over")).toEqual([
      "jsr slow",
      "jsr skip",
      "TWICE",
      "loop inc score",
    ]);
    expect([backend.machine.x, backend.machine.peek(score)]).toEqual([2, 42]);
    await backend.move({ kind: "into", by: "instruction", count: 2 });
    expect([text(), backend.machine.a]).toEqual(["inx", 43]);
  });

  test("a step goes into a routine and out of it, and the stack shows its caller", async (context) => {
    const { expect } = context;
    const { backend, text, linesAfter } = await debugging(context);
    await backend.move({ kind: "run", to: { addresses: [backend.map.lookUp("main") + 7] } });
    expect(text()).toBe("jsr slow");
    expect(await linesAfter("into", "into")).toEqual(["slow ldy #0", "inner dex"]);
    expect(backend.callStack().map(({ name, line }) => [name, line.number])).toEqual([
      ["slow", lineOf("inner dex")],
      ["main", lineOf("jsr slow")],
    ]);
    expect(await linesAfter("out")).toEqual(["jsr skip"]);
  });

  test("counts and watchpoints stop the program", async (context) => {
    const { expect } = context;
    const { backend, text, score, breakAt } = await debugging(context);
    const counted = await breakAt("jmp loop", { stopsAtHit: (count) => count === 3 });
    await backend.move(RUN);
    expect(backend.machine.peek(score)).toBe(10);
    await backend.removeBreakpoints([counted]);
    const written = await backend.addBreakpoint({ addresses: [score], triggers: ["write"] });
    await backend.write(score, [100]);
    expect(await backend.move(RUN)).toMatchObject({ kind: "watchpoint", access: "write", oldValue: 100, value: 101 });
    expect(text()).toBe("lda score");
    await backend.removeBreakpoints([written]);
    await backend.addBreakpoint({ addresses: [score], triggers: ["read"] });
    expect(await backend.move(RUN)).toMatchObject({ kind: "watchpoint", access: "read", value: 101 });
    expect(text()).toBe("inx");
  });

  test("a running program can be paused, and takes a new breakpoint", async (context) => {
    const { expect } = context;
    const { backend, text, breakAt } = await debugging(context);
    const whileRunning = async (act) => {
      const motion = backend.move(RUN);
      await new Promise((resolve) => setTimeout(resolve, 50));
      await act();
      return (await motion).kind;
    };
    expect(await whileRunning(() => backend.pause())).toBe("paused");
    const { moment } = backend.machine;
    await backend.move({ kind: "into", by: "instruction" });
    expect(backend.machine.moment).not.toBe(moment);
    expect(await whileRunning(() => breakAt("jmp loop"))).toBe("breakpoint");
    expect(text()).toBe("jmp loop");
  });

  test("a jam is a halt, and stays one", async (context) => {
    const { backend } = await debugging(context);
    await backend.write(backend.map.lookUp("slow"), [2]);
    for (const _ of [1, 2]) context.expect(await backend.move(RUN)).toMatchObject({ kind: "halt", stop: "jam" });
  });
}
