// xa's command line. Only the first letter of an option counts, a value may be attached or separate, and options may
// follow the sources. What xa does not know it reports and ignores.

import { withExtension } from "../../../base/paths.js";
import { CHARSET_NAMES } from "../../../dialects/xa/charsets.js";
import type { XaOptions } from "../../../dialects/xa/options.js";
import { nameAndValue } from "../../definitions.js";
import { CommandError, EXIT } from "../../system/command-error.js";
import { printError } from "../../system/streams.js";
import { Arguments, decimal } from "./conventions.js";

export const USAGE = `Usage: xa [OPTION]... SOURCE...
Assembles the sources as one program for the 6502, R65C02 or 65816.

  -o FILE     the output, by default a.o65; - is standard output
  -e FILE     write the messages here too
  -l FILE     write the labels; with -r, also the lines that use each
  -P FILE     write a listing; - is standard output
  -F FORMAT   of the listing: plain or html
  -x          name the output, log and labels after the first source
  -DNAME=TEXT define a macro
  -I DIR      seek files here too, before the folders of XAINPUT
  -O CHARSET  for quoted text: ASCII, PETSCII, PETSCREEN or HIGH
  -C          refuse the CMOS opcodes
  -w, -W      allow the opcodes of the 65816, or refuse them
  -X SET      follow MASM, CA65, C or XA23; -M is -XMASM
  -a          allow unnamed labels; implies -XMASM
  -k          let ^ in a string make a control code
  -S          replace macros in strings too
  -pC         let the character C start a directive, as # does
  -R          make a relocatable o65 module
  -c          mark it as an object file, whose labels may be undefined
  -U, -LNAME  let any label, or this one, be undefined
  -G          export no labels
  -b? ADDR    the base of the segment t, d, b or z, in decimal
  -A ADDR     run the text in place, from a file at this address
  -B          show where blocks open and close
  -E          show all errors, and not just 20
  -v          tell what is being done
  --version   show the version
  --help      show this help

Example:
  poly65 xa -o game.prg -l game.lab game.a65`;

type Switch = { [Key in keyof XaOptions]-?: XaOptions[Key] extends boolean | undefined ? Key : never }[keyof XaOptions];

const SWITCHES: Readonly<Record<string, Switch>> = {
  M: "masm",
  a: "unnamedLabels",
  k: "carets",
  S: "macrosInStrings",
  R: "relocatable",
  c: "object",
  U: "allowUndefined",
  G: "noGlobals",
};
const COMPATIBILITY_SETS = new Map<string, Switch>([
  ["MASM", "masm"],
  ["CA65", "ca65"],
  ["C", "cNumbers"],
  ["XA23", "xa23"],
]);
const BASES = { t: "textBase", d: "dataBase", b: "bssBase", z: "zeroBase" } as const;
const FILES = { o: "output", e: "log", l: "labels", P: "listing" } as const;
const FLAGS = "BCErvwx";

export class XaArguments {
  readonly sources: string[] = [];
  readonly includePaths: string[] = [];
  readonly defines: [string, string | undefined][] = [];
  readonly options: { -readonly [Key in keyof XaOptions]: XaOptions[Key] } = {};
  readonly files: { output: string; log?: string; labels?: string; listing?: string } = { output: "a.o65" };
  private readonly flags = new Set<string>();
  private readonly words: Arguments;

  constructor(
    words: readonly string[],
    private readonly isRelease23: boolean,
  ) {
    this.words = new Arguments(words);
    if (isRelease23) this.options.release = "2.3";
    for (let word = this.words.next(); word !== undefined; word = this.words.next()) {
      if (word.startsWith("-")) this.option(word);
      else this.sources.push(word);
    }
    const [first] = this.sources;
    if (first === undefined) throw new CommandError("No input files given!", EXIT.failed);
    if (!this.has("x")) return;
    this.files.output = withExtension(first, ".obj");
    this.files.log = withExtension(first, ".err");
    this.files.labels = withExtension(first, ".lab");
  }

  /** For a flag that is no option of the dialect. */
  has(letter: string): boolean {
    return this.flags.has(letter);
  }

  private option(word: string): void {
    const { options } = this;
    const letter = word.charAt(1);
    if (letter === "M") this.deprecated("-M is deprecated (use -XMASM) and will be removed in a future version");
    if (letter === "") printError("Single dash '-' on command line - ignoring!");
    else if (FLAGS.includes(letter)) this.flags.add(letter);
    else if (letter in SWITCHES) options[SWITCHES[letter]!] = true;
    else if (letter in FILES) this.files[FILES[letter as keyof typeof FILES]] = this.value(word);
    else if (letter === "W") this.flags.delete("w");
    else if (letter === "I") this.includePaths.push(this.value(word));
    else if (letter === "A") options.romAddress = decimal(this.value(word));
    else if (letter === "L") options.imports = `${options.imports ?? ""},${word.slice(2)}`;
    else if (letter === "F") options.listingFormat = this.value(word) === "html" ? "html" : "plain";
    else if (letter === "D") this.defines.push(nameAndValue(this.value(word)));
    else if (letter === "X") this.compatibility(this.value(word));
    else if (letter === "O") this.charset(this.value(word));
    else if (letter === "b") this.base(word);
    else if (letter === "p") this.directiveMark(word.slice(2));
    else printError(`Unknown option '${letter}' - ignoring!`);
  }

  private value(option: string, nameLength = 2): string {
    const value = this.words.value(option, nameLength);
    if (value === undefined) throw new CommandError(`${option} requires an argument`, EXIT.failed);
    return value;
  }

  private deprecated(message: string): void {
    if (!this.isRelease23) printError(`Warning: ${message}`);
  }

  private compatibility(name: string): void {
    const option = COMPATIBILITY_SETS.get(name);
    if (option === undefined) printError(`Compatibility set '${name}' unknown - ignoring! (check case?)`);
    else this.options[option] = true;
    if (option === "xa23") this.deprecated("-XXA23 is explicitly deprecated");
  }

  private charset(name: string): void {
    const charset = CHARSET_NAMES.find((each) => each === name);
    if (charset === undefined) printError(`Output charset name '${name}' unknown - ignoring! (check case?)`);
    else this.options.charset = charset;
  }

  private base(word: string): void {
    const segment = word.charAt(2);
    if (segment in BASES) this.options[BASES[segment as keyof typeof BASES]] = decimal(this.value(word, 3));
    else printError(`unknown segment type '${segment}' - ignoring!`);
  }

  private directiveMark(characters: string): void {
    if (characters === "") throw new CommandError("-p requires a character argument", EXIT.failed);
    if (characters.length > 1) printError("warning: extra characters to -p ignored");
    this.options.directiveMark = characters;
  }
}
