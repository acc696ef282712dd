// The real Atari800 and VICE, with the Open ROMs. `npm run test:emulators` runs this, and fails if one is missing.
import { test, vi } from "vitest";
import { debugInVice } from "../../src/cli/commands/emulator/vice.js";
import { placeOfLabel } from "../../src/debug/places.js";
import { folderWith } from "../support/command.js";
import { stoppedAtEntry } from "../support/debug-client.js";
import { launchOf, testDebugging } from "../support/vice.js";

const ROMS = process.env.OPEN_ROMS ?? "/usr/share/open-roms/C64";
const args = [
  "-default",
  "-sounddev",
  "dummy",
  ...["kernal", "basic", "chargen"].flatMap((rom) => [`-${rom}`, `${ROMS}/${rom}`]),
];

async function start(context, source, format) {
  const launch = launchOf(context, { args }, source, format);
  vi.stubEnv("HOME", launch.folder.path);
  return (await debugInVice(launch.target, launch.recipe)).backend;
}

testDebugging(start);

const INTERRUPT = ` .word $c000
 * = $c000
main sei
 lda #<handler
 sta $0314
 lda #>handler
 sta $0315
 cli
 lda #65
call jsr $ffd2
loop nop
 jmp loop
handler inc $d020
 jmp $ea31
`;

test("a program without BASIC starts, and steps pass over the KERNAL and over interrupts", async (context) => {
  const { expect } = context;
  const backend = await start(context, INTERRUPT);
  context.onTestFinished(() => backend.close());
  const { map, machine } = backend;
  const lines = new Set();
  await backend.move({ kind: "into", by: "line", count: 8 });
  expect(machine.pc).toBe(map.lookUp("loop"));
  const handler = placeOfLabel(map, "handler", map.lookUp("handler"));
  const number = await backend.addBreakpoint({ ...handler, triggers: ["execute"] });
  expect(await backend.move({ kind: "run" })).toMatchObject({ kind: "breakpoint" });
  await backend.write(0xd020, [4]);
  await backend.removeBreakpoints([number]);
  await backend.move({ kind: "over", by: "line" });
  expect((await backend.chips())[0].registers[0x20].value & 15).toBe(5);
  for (let step = 0; step < 10; step++) {
    await backend.move({ kind: "over", by: "line" });
    lines.add(backend.callStack()[0].line.number);
  }
  expect([...lines].sort()).toEqual([11, 12]);
});

/** A script between poly65 and VICE notes the emulator's process. */
async function adapterOnVice(context) {
  const { folder } = launchOf(context, {
    program: "sh",
    args: ["-c", 'echo $$ > pid; exec x64sc "$@"', "sh", ...args],
  });
  const settings = { program: "a.a65", emulator: "vice" };
  const client = await stoppedAtEntry(context, folder.path, settings, { env: { HOME: folder.path } });
  return { client, pid: Number(folder.text("pid")) };
}

test("the debug adapter stops at a line in VICE, steps, reads, and ends VICE", async (context) => {
  const { expect } = context;
  const { client, pid } = await adapterOnVice(context);
  expect(await client.event("capabilities")).toEqual({ capabilities: { supportsStepBack: false } });
  await client.breakAt("a.a65", { line: 15, condition: "x = 4" });
  expect(await client.move("continue")).toMatchObject({ reason: "breakpoint" });
  expect(await client.stack()).toEqual(["main a.a65:15"]);
  await client.move("next");
  expect(await client.line()).toBe(16);
  expect(await client.evaluate("a")).toContain("$0A");
  await client.request("disconnect");
  expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});

test("a VICE that dies while it stands still ends the session", async (context) => {
  const { client, pid } = await adapterOnVice(context);
  process.kill(pid, "SIGKILL");
  context.expect(await client.event("exited")).toEqual({ exitCode: 1 });
  context.expect(client.output("stderr")).toContain("VICE was ended by SIGKILL");
});

// VICE's debug cartridge ends the emulator with the status that is written to $D7FF.
test.for([
  ["with", ' .word $0801\n * = $0801\n .word $080b, 10\n .byt $9e, "2061", 0, 0, 0\n'],
  ["without", " .word $c000\n * = $c000\n"],
])("--emulator starts VICE on a program %s a line of BASIC", async ([, header], context) => {
  const folder = folderWith(context, {
    "a.a65": `${header}main lda #42\n sta $d7ff\n rts\n`,
    "poly65.json": JSON.stringify({
      emulator: { args: [...args, "-debugcart", "-logfile", "vice.log"] },
    }),
  });
  const { DISPLAY, XAUTHORITY } = process.env;
  const { stderr } = await folder.run("poly65 run a.a65 --emulator vice", {
    DISPLAY,
    XAUTHORITY,
  });
  context.expect(stderr).toContain("VICE ended with status 42");
  context.expect(folder.text("vice.log")).toMatch(/al 00(080D|C000) \.main/);
});

// Atari800's monitor reads its commands from standard input.
test("--emulator starts Atari800 with the program and its labels", async (context) => {
  const folder = folderWith(context, {
    "a.asx": " org $2000\nmain mva #$5a score\n brk\nscore dta 0\n run main\n",
    "poly65.json": JSON.stringify({ emulator: { args: ["-nosound", "-monitor", "-xl", "-xl-rev", "altirra"] } }),
  });
  const { DISPLAY, XAUTHORITY } = process.env;
  const command = String.raw`printf 'bpc 2005\ncont\nm score\nquit\n' | poly65 run a.asx --emulator`;
  const { stdout } = await folder.run(command, { DISPLAY, XAUTHORITY });
  context.expect(stdout).toContain("2006: 5A");
});

test("a cartridge is stopped at its cold start, and an Ultimax is refused", async (context) => {
  const backend = await start(context, " * = $a000\nmain jmp main\n", "crt");
  context.onTestFinished(() => backend.close());
  context.expect(backend.machine.pc).toBe(0x800f);
  await backend.move({ kind: "run", to: { addresses: [0xa000] } });
  context.expect([backend.machine.pc, backend.machine.peek(0xa000)]).toEqual([0xa000, 0x4c]);
  await context.expect(start(context, " * = $e000\n rts\n", "crt")).rejects.toThrow("Ultimax");
});
