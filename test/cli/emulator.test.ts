// `poly65 run --emulator`, with scripts in the place of the emulators.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, test } from "vitest";
import { folderWith, TOOL_FOLDER } from "../support/command.js";

const SOURCES = {
  "a.asx": " org $2000\nmain rts\n run main\n",
  "c.a65": ' .word $0801\n * = $0801\n .word $080b, 10\n .byt $9e, "2061", 0, 0, 0\nmain rts\n',
  "bare.a65": " * = $c000\nmain rts\n",
};
/** It prints its name and its arguments, and keeps the files that it was given. */
const MOCK = '#!/bin/sh\nprintf "%s|" "$(/usr/bin/basename "$0")" "$@"\n/bin/cp "$TMPDIR"/*/* "$HOME/got"\n';

function withMocks(context, programs, emulator, script = MOCK) {
  const folder = folderWith(context, { ...SOURCES, "poly65.json": JSON.stringify({ emulator }) });
  for (const name of ["bin", "tmp", "got"]) fs.mkdirSync(`${folder.path}/${name}`);
  for (const name of programs) fs.writeFileSync(`${folder.path}/bin/${name}`, script, { mode: 0o755 });
  const env = { PATH: `${TOOL_FOLDER}:${folder.path}/bin`, TMPDIR: `${folder.path}/tmp` };
  const run = async (args) => {
    const result = await folder.run(`PATH="${env.PATH}" poly65 run ${args}`, { TMPDIR: env.TMPDIR });
    context.expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
    return { ...result, stdout: result.stdout.replaceAll(new RegExp(`${env.TMPDIR}/poly65-\\w+/`, "g"), "") };
  };
  return { folder, env, run };
}

describe.concurrent("run --emulator", () => {
  test.for([
    ["a.asx --emulator --tv ntsc", "atari800|-ntsc|-label-file|a.labels|-run|a.xex|", "ffff0020"],
    ["a.asx --emulator altirra", "Altirra64|a.xex|", "ffff0020"],
    ["c.a65 --emulator", "x64sc|-autostartprgmode|1|-moncommands|c.lbl|-autostart|c.prg|", "01080b08"],
    [
      "bare.a65 --emulator vice",
      String.raw`x64sc|-autostartprgmode|1|-moncommands|bare.lbl|-keybuf|sys49152\n|-autoload|bare.prg|`,
      "00c060",
    ],
    ["bare.a65 --emulator oricutron", "oricutron|--symbols|bare.lbl|--tape|bare.tap|", "161616"],
  ])("%s gives the right file and symbols", async ([args, commandLine, start], context) => {
    const { expect } = context;
    const { folder, run } = withMocks(context, ["atari800", "Altirra64", "x64sc", "oricutron"]);
    expect(await run(args)).toMatchObject({ status: 0, stdout: commandLine, stderr: "" });
    const [symbols, program] = fs.readdirSync(`${folder.path}/got`).sort();
    expect(folder.bytes(`got/${program}`).toString("hex")).toMatch(new RegExp(`^${start}`));
    expect(folder.text(`got/${symbols}`)).toContain("main");
  });

  test("a disk is loaded from where it is", async (context) => {
    const { folder, run } = withMocks(context, ["atari800"]);
    await folder.run("poly65 a.asx -o a.atr");
    context.expect((await run("a.atr --emulator")).stdout).toBe(`atari800|-label-file|a.labels|${folder.path}/a.atr|`);
  });

  test("poly65.json names the program, and no shell reads its arguments", async (context) => {
    const args = ["two words", "$HOME; *", "--load={file}"];
    const { run } = withMocks(context, ["my emu", "x64"], { name: "atari800", program: "bin/my emu", args });
    context.expect((await run("a.asx --emulator")).stdout).toBe("my emu|two words|$HOME; *|--load=a.xex|");
    context.expect((await run("c.a65 --emulator vice")).stdout).toMatch(/^x64\|-autostartprgmode/);
  });

  test.for([
    ["a.asx --emulator", {}, "the PATH has no atari800, Altirra64, Altirra or altirra; install Atari800 or Altirra"],
    ["a.asx --emulator", { program: "gone" }, 'poly65.json: emulator.program is "gone", but there is no such program'],
    ["a.asx --emulator vice", {}, "VICE cannot run a.asx, which is for the atari"],
    ["bare.a65 --emulator", {}, "bare.a65 does not tell which machine it is for"],
    ["a.asx --emulator --trace", {}, "cannot be used with option '--trace'"],
    ["a.asx --watch", {}, "add --emulator"],
  ])("%s with %j is refused", async ([args, emulator, message], context) => {
    const { status, stderr } = await withMocks(context, [], emulator).run(args);
    context.expect({ status, stderr }).toEqual({ status: 2, stderr: context.expect.stringContaining(message) });
  });

  test("an emulator that fails makes the command fail", async (context) => {
    const { run } = withMocks(context, ["atari800"], {}, "#!/bin/sh\nexit 7\n");
    const stderr = "poly65: error: Atari800 ended with status 7\n";
    context.expect(await run("a.asx --emulator")).toMatchObject({ status: 1, stderr });
  });

  test("--watch starts it again after a good build only, and it ends with the command", async (context) => {
    const { expect } = context;
    const { folder, env } = withMocks(context, ["atari800"], {}, '#!/bin/sh\necho "pid $$" >&2\nexec /bin/sleep 50\n');
    const child = spawn(`${TOOL_FOLDER}/poly65`, ["run", "a.asx", "--emulator", "--watch"], { cwd: folder.path, env });
    context.onTestFinished(() => void child.kill());
    let messages = "";
    child.stderr.on("data", (chunk) => {
      messages += chunk;
    });
    const after = async (source, pattern) => {
      messages = "";
      if (source) folder.write("a.asx", source);
      while (!pattern.test(messages)) await once(child.stderr, "data");
      return Number(pattern.exec(messages)[1]);
    };
    const first = await after(undefined, /pid (\d+)\n/);
    await after(" org $2000\n jmp nowhere\n", /nowhere.*waiting/s);
    expect(process.kill(first, 0)).toBe(true);
    const second = await after(" org $2000\n nop\n", /pid (\d+)\n/);
    expect(() => process.kill(first, 0)).toThrow("ESRCH");
    child.kill();
    await once(child, "exit");
    expect(() => process.kill(second, 0)).toThrow("ESRCH");
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
  });
});
