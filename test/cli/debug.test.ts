// The debugger from a pipe, and in a real pseudo-terminal of 80 by 24, whose output a terminal emulator reads.
import { spawn } from "node:child_process";
import xterm from "@xterm/headless";
import { describe, expect, test, vi } from "vitest";
import { folderWith, TOOL_FOLDER } from "../support/command.js";

const FILES = { "spin.asx": " org $600\nmain ldx #$41\n stx $80\nspin inx\n jmp spin\n" };

test("commands come from a pipe, and a wrong one does not end them", async (context) => {
  const result = await folderWith(context, FILES).run(
    "printf 'b spin\\r\\nfly\\nrun\\np x\\nquit\\nstep' | poly65 debug spin.asx",
  );
  expect(result.stdout).toMatch(/^0600 .*\nbreakpoint 1 at \$0604 \(spin\)\nbreakpoint 1 .*\n0604 .*\n65 \(\$41\)\n$/);
  expect(result).toMatchObject({
    status: 0,
    stderr: 'error: there is no command "fly"; help lists the commands (line 2 of the input)\n',
  });
});

test("a line of input that does not end is refused at the limit", async (context) => {
  const result = await folderWith(context, { ...FILES, script: "x".repeat(2 << 20) }).run(
    "poly65 debug spin.asx < script",
  );
  expect(result.stderr).toBe("poly65: error: a line of the input is longer than the limit of 1 MiB\n");
  expect(result.status).toBe(2);
});

test.for([
  ["debug", "poly65 debug spin.asx", ""],
  ["the line editor", "poly65 mac65", "C 600<60\nDDT\n"],
])("a script's bytes are deposited as they are, from %s", async ([, command, start], context) => {
  const script = `${start}deposit $2000 "é"\n`;
  const result = await folderWith(context, { ...FILES, script }).run(`${command} < script`);
  expect(result.stdout).toMatch(/^2000 {2}C3 A9 {2}/m);
});

/** The shell around the debugger notes its process, its status, and the terminal's settings before and after. */
async function openTerminal(context) {
  const folder = folderWith(context, FILES);
  const debug = `sh -c 'echo $$ > pid; exec poly65 debug spin.asx --max-cycles 99999999999'`;
  const shell = `stty rows 24 cols 80; tty > tty; stty -g > before; echo earlier; ${debug}; s=$?; stty -g > after; echo status $s`;
  const env = { PATH: `${TOOL_FOLDER}:${process.env.PATH}`, TERM: "xterm", SHELL: "/bin/sh" };
  const child = spawn("script", ["-qec", shell, "/dev/null"], { cwd: folder.path, env });
  context.onTestFinished(() => child.kill("SIGKILL"));
  const terminal = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  child.stdout.on("data", (chunk) => terminal.write(chunk));
  const screen = () =>
    Array.from({ length: terminal.rows }, (_, row) => terminal.buffer.active.getLine(row).translateToString(true)).join(
      "\n",
    );
  const shows = (pattern) => vi.waitFor(() => expect(screen()).toMatch(pattern), { timeout: 30_000, interval: 10 });
  await shows(/F1 help/);
  return { folder, terminal, shows, type: (keys) => child.stdin.write(keys) };
}

const KEY = { down: "\x1b[B", f1: "\x1bOP", f5: "\x1b[15~", f6: "\x1b[17~", f7: "\x1b[18~", f9: "\x1b[20~" };

// The `script` of other systems takes other arguments.
describe.runIf(process.platform === "linux")("on a terminal", () => {
  test("keys and commands drive the panes", async (context) => {
    const { shows, type, terminal, folder } = await openTerminal(context);
    await shows(/^ spin.asx .* 0 cycles.*\n.*PC 0600 ldx #\$41.*\n > +2 main ldx #\$41/);
    type(KEY.f7);
    await shows(/X 41.*\n > +3 {2}stx \$80/);
    type(KEY.down + KEY.f9 + KEY.f5);
    await shows(/\*> +4 spin inx[\s\S]*breakpoint 1 at \$0604/);
    type("x $81\x7f0 1\r");
    await shows(/memory at \$0080.*\n 0080 {2}41 00/);
    type(`${KEY.f6}\t`);
    await shows(/ >0602 {2}86 80 +stx \$80[\s\S]* 0080 {2}00 00/);
    type("step\r\r\r");
    await shows(/ 10 cycles/);
    type(KEY.f1);
    await shows(/^step, s[\s\S]*quit, q/);
    type("delete\rrun\r");
    await shows(/Running/);
    type("\x03");
    await shows(/interrupted/);
    terminal.resize(100, 30);
    await folder.run('stty rows 30 cols 100 < "$(cat tty)"');
    await shows(/^.{92} cycles ?\n(?:.*\n){28} F1 help/);
  });

  test.for([
    ["quit", "quit\r", 0],
    ["Ctrl-D", "\x04", 0],
    ["Ctrl-C", "\x03", 0],
    ["Ctrl-D after Ctrl-Z", "\x1a\x04", 0],
    ["SIGINT", "", 130],
    ["SIGHUP", "", 129],
    ["SIGQUIT", "", 131],
    ["SIGTERM", "run\r", 143],
  ])("%s gives the terminal back", async ([way, keys, status], context) => {
    const { shows, type, terminal, folder } = await openTerminal(context);
    type(keys);
    if (keys === "run\r") await shows(/Running/);
    if (way.startsWith("SIG")) process.kill(Number(folder.text("pid")), way);
    await shows(new RegExp(`^earlier\nstatus ${status}\n`));
    expect([terminal.buffer.active.type, terminal.modes.wraparoundMode]).toEqual(["normal", true]);
    expect(folder.text("after")).toBe(folder.text("before"));
  });
});

test.for([
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["ATASCII", (text) => Buffer.from(text.replaceAll("\n", "\x9b"), "latin1")],
  ["a byte order mark and padding", (text) => Buffer.from(`\ufeff${text.trim()}\x1a\x1a`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
])("scripts and label files are read in %s", async ([, encode], context) => {
  const folder = folderWith(context, {
    "a.bin": Uint8Array.of(0x60),
    labels: encode("zp = $80\n; a remark\n$2000 main\nwhat is this\n"),
    script: encode("; script\nfly\nprint main+zp\n"),
    edits: encode("10  NOP\nLIST #D:A.LST\n"),
  });
  const { stdout, stderr } = await folder.run("poly65 debug a.bin --load 0x2000 --labels labels < script");
  expect(stdout).toContain("8320 ($2080)");
  expect(stderr).toMatch(/^labels:4: warning: .*\nerror: .*"fly".*line 2 of the input\)\n$/);
  await folder.run("poly65 mac65 < edits");
  expect(folder.text("A.LST")).toContain("NOP");
});

test.for(["voilà là.asx:2", '"voilà là.asx":2', '"./VOILÀ LÀ.asx:2"', "voila\u0300 la\u0300.asx:2"])(
  "a place may be %s",
  async (place, context) => {
    const files = { "voilà là.asx": FILES["spin.asx"], script: `break ${place} if x = 0\nlist ${place}\n` };
    const { stdout, stderr } = await folderWith(context, files).run("poly65 debug *.asx < script");
    expect([stderr, stdout]).toEqual(["", expect.stringContaining("breakpoint 1 at voilà là.asx:2, $0600")]);
  },
);

test("restart assembles the edited source, and keeps the program if that has errors", async (context) => {
  const waitFor = (text) => `until grep -q '${text}' out; do sleep 0.05; done`;
  const script = [
    `echo 'b spin'; ${waitFor("breakpoint 1")}`,
    `printf ' org $600\\n lda gone\\n' > spin.asx; echo restart; ${waitFor("stays as it was")}`,
    "printf ' org $700\\n nop\\nspin jmp spin\\n' > spin.asx; echo restart; echo run",
  ].join("; ");
  const result = await folderWith(context, { ...FILES, out: "" }).run(
    `(${script}) | poly65 debug spin.asx >> out 2>&1; cat out`,
  );
  expect(result.stdout).toMatch(
    /error: spin.asx:2: .*gone[\s\S]*has changed[\s\S]*breakpoint 1 at \$0701 \(spin\)\n0701/,
  );
});
