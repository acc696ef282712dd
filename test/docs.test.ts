// Runs the commands and the scripts that the docs show, and follows their links.
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "vitest";
import { folderWith, ROOT } from "./support/command.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...fs.readdirSync(path.join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const FENCED = /^```(\w*)\n(.*?)^```$/gms;

/** Commands that never end have tests of their own, and those of npm are what runs this. */
const NOT_RUN = /--watch|--emulator|poly65 (playground|lsp)|^np[mx] /;

/** A page speaks of the reader's files. These stand in for them: the text of each, or a command that makes it. */
const WRITTEN = {
  "demo.a65": " .word $c000\n * = $c000\n inc $d020\n rts\n",
  "game.a65": " .word $c000\n * = $c000\n rts\n",
  "main.s": "main jsr print\n rts\n",
  "print.s": "print jmp $ffd2\n",
  "kernel.lbl": "al C:e000 .reset\n",
};
const MADE = {
  "game.asx": "cp examples/xasm/primes.asx game.asx",
  "hello.asx": "cp examples/xasm/primes.asx hello.asx",
  "game.asm": "cp examples/atasm/hello.asm game.asm",
  "game.xex": "poly65 examples/xasm/primes.asx -o game.xex",
  "game.lab": "poly65 examples/xasm/primes.asx -o game.xex --symbols altirra:game.lab",
  "sort.bin": String.raw`printf '\140' > sort.bin`,
  "kernel.rom": String.raw`printf '\140' > kernel.rom`,
  "dos.atr": "poly65 disk new dos.atr",
  "GAME.M65": "poly65 tokenize examples/mac65/hello.m65 -o GAME.M65",
  "old.atr": `poly65 tokenize examples/mac65/hello.m65 -o MAIN.M65 && poly65 tokenize examples/mac65/screen.m65 -o SCREEN.M65 &&
    poly65 disk new old.atr MAIN.M65 SCREEN.M65 && rm MAIN.M65 SCREEN.M65`,
};

async function readersFolder(context, block) {
  const folder = folderWith(context, WRITTEN);
  fs.cpSync(path.join(ROOT, "examples"), path.join(folder.path, "examples"), { recursive: true });
  const needed = Object.entries(MADE).flatMap(([name, command]) => (block.includes(name) ? command : []));
  const links = `mkdir node_modules && ln -s "${ROOT}" node_modules/poly65 && ln -s "${ROOT}/dist" dist`;
  context.expect(await folder.run([links, ...needed].join(" && "))).toMatchObject({ status: 0, stderr: "" });
  return folder;
}

const blocksIn = (page, language) =>
  [...read(page).matchAll(FENCED)].flatMap(([, tag, text]) => (tag === language ? text : []));

/** As GitHub makes them. */
const anchorsIn = (page) =>
  [
    ...read(page)
      .replace(FENCED, "")
      .matchAll(/^#+ (.*)/gm),
  ].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.concurrent.for(PAGES)("%s", (page) => {
  for (const block of blocksIn(page, "sh")) {
    const lines = block
      .trim()
      .split(/(?<!\\)\n/)
      .map((line) => line.replace("npm ci && ", ""));
    const commands = lines.filter((line) => !NOT_RUN.test(line));
    if (commands.length === 0) continue;
    test(commands[0].split(" #")[0].trim(), async (context) => {
      const folder = await readersFolder(context, block);
      for (const command of commands) {
        const { status, stderr } = await folder.run(command);
        context.expect(status, `${command}\n${stderr}`).toBe(0);
      }
    });
  }

  for (const [index, script] of blocksIn(page, "js").entries()) {
    test(`script ${index + 1} runs, and prints what its comments say`, async (context) => {
      const folder = await readersFolder(context, script);
      folder.write("script.mjs", script);
      const { status, stdout, stderr } = await folder.run("node script.mjs");
      context.expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      for (const [, said] of script.matchAll(/^console\.log.*\/\/ (.*)/gm)) context.expect(stdout).toContain(said);
    });
  }

  test("its links lead somewhere", ({ expect }) => {
    const prose = read(page)
      .replace(FENCED, "")
      .replace(/`[^`\n]*`/g, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file === "" ? page : path.join(path.dirname(page), file);
      return !fs.existsSync(path.join(ROOT, target)) || (anchor !== "" && !anchorsIn(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README leads to every page", ({ expect }) => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
