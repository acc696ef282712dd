// The programs in the menu, from the package's own examples/. The first is what a new visitor sees.

import { baseName } from "../../../src/base/paths.js";
import { utf8Bytes } from "../../../src/base/text.js";
import type { Project } from "./project.js";

interface Example {
  readonly title: string;
  readonly project: Project;
}

const FOLDER = "../../../examples/";
const TEXTS = import.meta.glob<string>("../../../examples/**/*.{asx,asm,a65,m65}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The main file comes first. */
function example(title: string, ...paths: string[]): Example {
  const files = paths.map((path) => ({ path: baseName(path), bytes: utf8Bytes(TEXTS[FOLDER + path] ?? "") }));
  return { title, project: { files, main: files[0]!.path } };
}

export const EXAMPLES: readonly Example[] = [
  example("Primes (xasm)", "xasm/primes.asx"),
  example("Mirror, for a C64 (xa)", "xa/mirror.a65"),
  example("Squares, with procedures (MADS)", "mads/squares.asm"),
  example("Hello, with macros (ATasm)", "atasm/hello.asm"),
  example("Countdown, in two files (MAC/65)", "mac65/hello.m65", "mac65/screen.m65"),
  example("Tests, in two files (xasm)", "testing/math-test.asx", "testing/math.asx"),
  example("Rainbow, for an emulator (xasm)", "xasm/rainbow.asx"),
  {
    title: "An empty file",
    project: { files: [{ path: "program.asm", bytes: new Uint8Array() }], main: "program.asm" },
  },
];
