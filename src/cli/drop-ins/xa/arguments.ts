// xa's command line. Only the first letter of an option counts, a value may be attached or separate, and options may
// follow the sources. What xa does not know it reports and ignores.

import { withExtension } from "../../../base/paths.js";
import { CHARSET_NAMES } from "../../../dialects/xa/charsets.js";
import type { XaOptions } from "../../../dialects/xa/options.js";
import type { ReleaseName } from "../../../dialects/xa/releases.js";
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
/** The letters that mean to the OSDK's xa what they mean to xa. */
const SHARED_WITH_OSDK = "vCwWBcoelaMRLbAGDI";
const EQUATE_OPTIONS = { E: "file", P: "prefix", X: "exclusions" } as const;

export class XaArguments {
  readonly sources: string[] = [];
  readonly includePaths: string[] = [];
  readonly defines: [string, string | undefined][] = [];
  readonly options: { -readonly [Key in keyof XaOptions]: XaOptions[Key] } = {};
  readonly files: { output: string; log?: string; labels?: string; listing?: string } = { output: "a.o65" };
  /** What the OSDK's xa is to write as equates. `exclusions` names a symbol file. */
  readonly equates: { file?: string; prefix?: string; exclusions?: string } = {};
  /** Our own warnings, which show only on a terminal. */
  readonly hints: string[] = [];
  private readonly flags = new Set<string>();
  private readonly words: Arguments;

  constructor(
    words: readonly string[],
    private readonly release: ReleaseName,
  ) {
    this.words = new Arguments(words);
    this.options.release = release;
    for (let word = this.words.next(); word !== undefined; word = this.words.next()) {
      if (!word.startsWith("-")) this.sources.push(word);
      else if (release === "osdk") this.osdkOption(word);
      else this.option(word);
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

  private osdkOption(word: string): void {
    const letter = word.charAt(1);
    if (letter in EQUATE_OPTIONS)
      this.equates[EQUATE_OPTIONS[letter as keyof typeof EQUATE_OPTIONS]] = this.value(word);
    else if (letter === "D") this.defines.push(nameAndValue(word.slice(2)));
    else if (SHARED_WITH_OSDK.includes(letter)) this.option(word);
    else printError(`Unknown option '${letter}' - ignoring!`);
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
    else if (letter === "A") options.romAddress = this.address(this.value(word));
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

  private address(text: string): number {
    const digits = /^(?:\$|0x)([0-9a-f]*)$/i.exec(text)?.[1];
    if (this.release === "osdk") {
      if (digits === undefined && !/^\d*$/.test(text)) throw new CommandError(`"${text}" is no address`, EXIT.failed);
      return digits === undefined ? decimal(text) : Number.parseInt(digits, 16) | 0;
    }
    if (digits) {
      const remedy = `write ${Number.parseInt(digits, 16)}, or use the xa of poly65 shims --xa osdk`;
      this.hints.push(`xa reads an address in decimal, so ${text} means 0; ${remedy}`);
    }
    return decimal(text);
  }

  private deprecated(message: string): void {
    if (this.release === "2.4") printError(`Warning: ${message}`);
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
    if (segment in BASES) this.options[BASES[segment as keyof typeof BASES]] = this.address(this.value(word, 3));
    else printError(`unknown segment type '${segment}' - ignoring!`);
  }

  private directiveMark(characters: string): void {
    if (characters === "") throw new CommandError("-p requires a character argument", EXIT.failed);
    if (characters.length > 1) printError("warning: extra characters to -p ignored");
    this.options.directiveMark = characters;
  }
}
