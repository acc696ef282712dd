// When the machine fails a command, it says why, and no file is left half written.
import fs from "node:fs";
import { describe, test } from "vitest";
import { Dos2Disk } from "../../src/formats/atari/disk/dos2/disk.js";
import { DENSITIES } from "../../src/formats/atari/disk/image.js";
import { assemble } from "../../src/index.js";
import { fileSource } from "../../src/source/source.js";
import { tokenize } from "../../src/tools/line-editor/tokenize.js";
import { folderWith } from "../support/command.js";

const CODE = " lda $1234,x\n".repeat(1500);
const SOURCE = ` *=$2000\n${CODE}`;
const DISK = Dos2Disk.format(DENSITIES.single, "atr").image.bytes;
const INPUTS = {
  "in.s": SOURCE,
  "small.s": " *=$600\n rts\n",
  "in.asx": ` org $2000\n${CODE}`,
  "in.m65": tokenize(fileSource("in", Buffer.from(SOURCE))).file,
  "in.o65": assemble(CODE, { dialect: "xa", format: "o65" }).output,
  // Each is loaded before the command. One dies halfway through its first large write; one gives up root's rights.
  "kill.cjs": `const fs = require("node:fs"), write = fs.writeFileSync;
    fs.writeFileSync = (file, content) => {
      write(file, content.slice(0, content.length / 2));
      process.kill(process.pid, "SIGKILL");
    };`,
  "nobody.cjs": "if (process.getuid() === 0) process.setuid(65534);",
};

/** Each writes some kilobytes to `to/out`. Those that remove it after a failure, or only warn, follow their originals. */
const WRITERS = [
  { command: "poly65 build in.asx -o to/out" },
  { command: "xasm in.asx -o to/out", removesIt: true },
  { command: "xa -o to/out in.s", removesIt: true },
  { command: "atasm -oto/out in.s" },
  { command: "mac65 in.m65 - to/out" },
  { command: "ldo65 -o to/out in.o65" },
  { command: "reloc65 -o to/out in.o65" },
  { command: "poly65 disasm in.o65 -o to/out" },
  { command: "poly65 convert in.asx --to xa -o to/out" },
  { command: "poly65 tokenize in.s -o to/out" },
  { command: "poly65 detokenize in.m65 -o to/out" },
  { command: "poly65 disk add to/out in.s", earlier: DISK },
  { command: "atasm -xto/out -oin.obj small.s", earlier: DISK, onlyWarns: true },
];

describe.concurrent.each(WRITERS)(
  "$command",
  ({ command, earlier = "an earlier file", removesIt = false, onlyWarns = false }) => {
    async function fails(context, preparation) {
      const folder = folderWith(context, { ...INPUTS, "to/out": earlier });
      fs.chmodSync(folder.path, 0o777);
      const { status, stdout, stderr } = await folder.run(`${preparation}; ${command}`);
      fs.chmodSync(`${folder.path}/to`, 0o755);
      if (!onlyWarns) context.expect(status).not.toBe(0);
      context.expect(stderr).not.toMatch(/internal error/);
      const isAsItWas = () => (folder.has("to/out") ? folder.bytes("to/out").equals(Buffer.from(earlier)) : removesIt);
      return {
        said: stdout + stderr,
        isAsItWas,
        left: fs.readdirSync(`${folder.path}/to`).filter((name) => name !== "out"),
      };
    }

    test("a disk that fills up", async (context) => {
      const { said, isAsItWas, left } = await fails(context, "ulimit -f 2");
      context.expect(said).toMatch(/to\/out: the file would be too large/);
      context.expect([isAsItWas(), left]).toEqual([true, []]);
    });

    test("a read-only folder", async (context) => {
      const { said, isAsItWas } = await fails(
        context,
        "chmod 666 to/out; chmod 555 to; export NODE_OPTIONS=-r\\ ./nobody.cjs",
      );
      context.expect([said, isAsItWas()]).toEqual([context.expect.stringMatching(/to\/out: permission denied/), true]);
    });

    test("a folder in the file's place", async (context) => {
      const { said, left } = await fails(context, "rm to/out; mkdir to/out");
      context.expect([said, left]).toEqual([context.expect.stringMatching(/to\/out: it is a folder/), []]);
    });

    test("a kill in the middle of the write", async (context) => {
      const { isAsItWas } = await fails(context, "export NODE_OPTIONS=-r\\ ./kill.cjs");
      context.expect(isAsItWas()).toBe(true);
    });
  },
);

/** Each prints more than a pipe holds. */
const PRINTERS = [
  "poly65 build big.s --json",
  "xa -P - -o out big.s",
  "atasm -v -oout big.s",
  "poly65 run big.s --trace",
];
const BIG = {
  "big.s": ` *=$2000\n${Array.from({ length: 9000 }, (_, index) => `L${index} lda $1234,x\n`).join("")} rts\n`,
};

describe.concurrent.each(PRINTERS)("%s", (command) => {
  test("a reader that goes away is no error", async (context) => {
    const { stdout, stderr } = await folderWith(context, BIG).run(`${command} | head -c 5`);
    context.expect([stdout.length, /EPIPE|error/i.test(stderr)]).toEqual([5, false]);
  });

  test.runIf(fs.existsSync("/dev/full"))("a full standard output is one", async (context) => {
    const { status, stderr } = await folderWith(context, BIG).run(`${command} > /dev/full`);
    context
      .expect([status > 0, stderr])
      .toEqual([true, context.expect.stringMatching(/standard output: the disk is full/)]);
  });
});
