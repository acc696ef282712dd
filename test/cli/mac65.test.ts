import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, test } from "vitest";
import { folderWith, POLY65, ROOT, runShell } from "../support/command.js";

const MAIN = "10  *= $3000\n20  .INCLUDE #D2:PART.M65\n30  RTS\n";
const OBJECT = "ffff00300030e80130013060";

/** A folder with one.atr, which holds MAIN.M65, and two.atr, which holds PART.M65. */
async function withDisks(context) {
  const folder = folderWith(context, { "src/main.asm": MAIN, "src/part.asm": " INX\n" });
  await folder.run("poly65 tokenize src/main.asm && poly65 disk new one.atr src/main.m65");
  await folder.run("poly65 tokenize src/part.asm && poly65 disk new two.atr src/part.m65");
  return folder;
}

const DRIVES = "--drive D1=one.atr --drive D2=two.atr";

describe.concurrent("old disks", () => {
  test("build reads the source and its includes from images, and depends on those", async (context) => {
    const { expect } = context;
    const folder = await withDisks(context);
    const { stdout, status } = await folder.run(`poly65 build D1:MAIN.M65 ${DRIVES} --deps -`);
    expect([status, stdout.replace(/\s*\\\n\s*/g, " ").split("\n")[0]]).toEqual([0, "MAIN.obj: one.atr two.atr"]);
    expect(folder.bytes("MAIN.obj").toString("hex")).toBe(OBJECT);
    expect((await folder.run(`poly65 build main.m65 ${DRIVES} -o two.atr`)).stderr).toContain("overwrite the input");
  });

  test("the drop-in writes into an image, but not over a source there", async (context) => {
    const { expect } = context;
    const folder = await withDisks(context);
    await folder.run(`mac65 D:MAIN.M65 - D1:MAIN.OBJ ${DRIVES} && poly65 disk extract one.atr --text -o out`);
    expect(folder.bytes("out/MAIN.OBJ").toString("hex")).toBe(OBJECT);
    expect(folder.text("out/MAIN.M65")).toBe("10       *=  $3000\n20       .INCLUDE #D2:PART.M65\n30       RTS \n");
    expect(await folder.run(`mac65 D:MAIN.M65 - D2:part.m65 ${DRIVES}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("would overwrite a source"),
    });
  });

  test("an include from a drive that is not set up is found on the includer's disk", async (context) => {
    const folder = await withDisks(context);
    await folder.run("poly65 disk add one.atr src/part.m65 && mac65 D:MAIN.M65 - out --drive D1=one.atr");
    context.expect(folder.bytes("out").toString("hex")).toBe(OBJECT);
  });

  test("a damaged disk is named, with the file and the sector", async (context) => {
    const folder = await withDisks(context);
    const image = folder.bytes("two.atr");
    const linkOfSector4 = 16 + 3 * 128 + 125;
    folder.write("two.atr", image.fill(0xff, linkOfSector4, linkOfSector4 + 2));
    const { status, stderr } = await folder.run(`mac65 D:MAIN.M65 - out ${DRIVES}`);
    context.expect(status).toBe(1);
    context.expect(stderr).toMatch(/^D:MAIN.M65:2: .*two.atr: .*PART.M65.*sector 4/);
  });
});

describe.concurrent("the drop-in", () => {
  test.for([
    ["6,EXPRESSION TOO COMPLEX", ` .BYTE ${"[".repeat(300)}1\n`],
    ["11,CONDITIONAL STACK", " .IF 1\n".repeat(300)],
    ["27,INVALID .SET", " .SET 7,1\n"],
  ])("gives error %s", async ([name, text], context) => {
    const { status, stderr } = await folderWith(context, { a: text }).run("mac65 a -");
    context.expect([status, stderr]).toEqual([1, context.expect.stringContaining(`*** ERROR - ${name}: `)]);
  });

  test("lists to the screen by default and for P:, takes -A, and names the source under -D", async (context) => {
    const folder = folderWith(context, { "a.asm": " *= 1\n NOP\n" });
    const { stdout } = await folder.run("mac65 a.asm");
    context.expect(stdout).toContain("0001 EA ");
    context.expect((await folder.run("mac65 a.asm P: -A")).stdout).toBe(stdout);
    context.expect((await folder.run("mac65 a.asm -D")).stdout).toMatch(/^PAGE 1 +\n +D:A.ASM/);
  });
});

describe.concurrent("tokenize and detokenize", () => {
  test("go there and back", async (context) => {
    const folder = folderWith(context, { "a.asm": "top lda #1 one\n\n jmp top\n" });
    const { stdout } = await folder.run("poly65 tokenize a.asm && poly65 detokenize a.m65");
    context.expect(stdout).toBe("10 TOP   LDA #1      one\n20       JMP TOP\n");
  });

  test.for([
    ["tokenize bad.asm -o out", 1, "bad.asm:2:7: error: expected a value"],
    ["tokenize text.m65", 2, "would overwrite the input"],
    ["tokenize cut.m65 -o out", 1, "tokenized already"],
    ["detokenize text.m65 -o out", 1, "text.m65: not a tokenized MAC/65 file"],
    ["detokenize cut.m65 -o out", 1, "cut.m65: the tokenized file is cut off in line 10"],
    ["mac65 text.m65 - text.m65", 2, "would overwrite the input"],
    ["mac65 text.m65 out out", 2, "cannot both be out"],
    ["mac65 none.m65 - out", 2, "cannot read none.m65"],
  ])("%s is refused", async ([command, status, message], context) => {
    const { expect } = context;
    const cut = Buffer.from("fefe08000a0008", "hex");
    const folder = folderWith(context, { "bad.asm": " NOP\n LDA #\n", "text.m65": " *=1\n NOP\n", "cut.m65": cut });
    expect(await folder.run(`poly65 ${command}`)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect([folder.has("out"), folder.text("text.m65")]).toEqual([false, " *=1\n NOP\n"]);
  });
});

describe.concurrent("the line editor", () => {
  test("a failed SAVE leaves the old file", async (context) => {
    const lines = Array.from({ length: 200 }, (_, number) => `${number} ;${"x".repeat(100)}\n`);
    const folder = folderWith(context, { keys: `${lines.join("")}SAVE #D:OLD.M65\n`, "OLD.M65": "old" });
    const { stdout } = await folder.run("trap '' XFSZ; ulimit -f 8; mac65 < keys; ls -A");
    context.expect(stdout).toMatch(/\*\*\* ERROR - 163\nOLD.M65\nkeys\n$/);
    context.expect(folder.text("OLD.M65")).toBe("old");
  });

  test("SAVE with a wildcard replaces nothing", async (context) => {
    const folder = folderWith(context, { keys: "10  NOP\nSAVE #D:*.M65\n", "OLD.M65": "old" });
    context.expect((await folder.run("mac65 < keys")).stdout).toContain("ERROR - 165");
    context.expect(folder.text("OLD.M65")).toBe("old");
  });

  test("DDT debugs what ASM has put in memory, and comes back", async (context) => {
    const keys = "10  *= $5000\n20  .OPT OBJ\n30 GO LDA #7\n40 DONE RTS\nASM ,#-\nDDT\nstep\nquit\n? 16\n";
    const { stdout } = await folderWith(context, { keys }).run("mac65 < keys");
    context.expect(stdout).toMatch(/DONE[\s\S]*\nEDIT\n=\$0010\n/);
  });

  // `script` gives a pseudo-terminal, and takes these options on Linux only.
  test.runIf(process.platform === "linux")(
    "on a terminal it has history, Ctrl-C and inverse video, and asks before it drops unsaved work",
    async (context) => {
      const folder = folderWith(context);
      const child = spawn("script", ["-qec", `"${process.execPath}" "${POLY65}" mac65`, "/dev/null"], {
        cwd: folder.path,
        env: { ...process.env, TERM: "xterm" },
      });
      context.onTestFinished(() => void child.kill());
      let screen = "";
      child.stdout.on("data", (chunk) => {
        screen += chunk;
      });
      /** Waits for the answer, and for the prompt after it. */
      const type = async (keys, answer) => {
        screen = "";
        child.stdin.write(keys);
        while (!screen.includes(answer) || !screen.slice(screen.indexOf(answer)).includes("\x1b[0J")) {
          await once(child.stdout, "data");
        }
      };
      const ask = async (keys) => {
        screen = "";
        child.stdin.write(keys);
        while (!screen.includes("Leave anyway")) await once(child.stdout, "data");
      };
      await type("", "EDIT");
      await type("10  LDA ((\r", "(\x1b[7m(\x1b[27m");
      await type("\x1b[A\x7f\x7f#1\rNUM\r", "NUM");
      await type(" INX\r", "INX");
      await type(" half a line\x03", "EDIT");
      await type("LIST #D:OUT\r", "EDIT");
      context.expect(screen).toContain("LIST #D:OUT");
      await type("30  RTS\r", "RTS");
      for (const leave of ["DOS\r", "BYE\r", "\x04"]) {
        await ask(leave);
        await type("N\r", "EDIT");
      }
      await ask("CP\r");
      child.stdin.write("y\r");
      context.expect(await once(child, "close")).toEqual([0, null]);
      context.expect(folder.text("OUT")).toBe("10       LDA #1\n20       INX \n");
    },
  );
});

test("the example runs", async ({ expect }) => {
  const { stdout } = await runShell("poly65 run examples/mac65/hello.m65", ROOT);
  expect(stdout).toContain("HELLO FROM MAC/65\n3\n2\n1\nLIFTOFF\n");
});
