// The switches of the xa dialect, and the rules of syntax that follow from them.

import type { DialectOption, Job } from "../../engine/dialect.js";
import { CHARSET_NAMES, CHARSETS, type CharsetName } from "./charsets.js";
import { RELEASE_NAMES, RELEASES, type ReleaseName } from "./releases.js";

export interface XaOptions {
  /** The codes of quoted text, as `-O`. */
  readonly charset?: CharsetName;
  /** A colon does not end a `;` comment, as `-XMASM`. */
  readonly masm?: boolean;
  /** Cheap and unnamed labels and `:=`, as `-XCA65`. */
  readonly ca65?: boolean;
  /** `0x1f` and `017`, as `-XC`. */
  readonly cNumbers?: boolean;
  /** The strings and comments of xa 2.3, as `-XXA23`. */
  readonly xa23?: boolean;
  /** The release whose rules are followed, by default 2.4. */
  readonly release?: ReleaseName;
  /** Unnamed labels alone, as `-a`. */
  readonly unnamedLabels?: boolean;
  /** `^m` in a string is a control code, as `-k`. */
  readonly carets?: boolean;
  /** Macros are replaced in strings too, as `-S`. */
  readonly macrosInStrings?: boolean;
  /** A second character that starts a directive of the preprocessor, as `-p`. */
  readonly directiveMark?: string;
  /** Make an o65 module, as `-R`. */
  readonly relocatable?: boolean;
  /** Mark it as an object file, whose labels may be undefined, as `-c`. */
  readonly object?: boolean;
  /** Let any label be undefined, as `-U`. */
  readonly allowUndefined?: boolean;
  /** The labels that other modules define, with commas between them, as `-L`. */
  readonly imports?: string;
  /** Export nothing, as `-G`. */
  readonly noGlobals?: boolean;
  /** As `-bt`. */
  readonly textBase?: number;
  /** As `-bd`. */
  readonly dataBase?: number;
  /** As `-bb`. */
  readonly bssBase?: number;
  /** As `-bz`. */
  readonly zeroBase?: number;
  /** The address of the module's file, in which the text is to run in place, as `-A`. */
  readonly romAddress?: number;
  /** Whether every format keeps the bytes in a row, as xa does, or loads them at their `*=`. */
  readonly layout?: "xa" | "origins";
  /** As `-F`. */
  readonly listingFormat?: "plain" | "html";
}

export const OPTIONS: Readonly<Record<keyof XaOptions, DialectOption>> = {
  charset: { type: CHARSET_NAMES, help: "the codes of quoted text" },
  masm: { type: "boolean", changesSyntax: true, help: "a colon does not end a ; comment" },
  ca65: { type: "boolean", changesSyntax: true, help: "cheap and unnamed labels, and :=" },
  cNumbers: { type: "boolean", changesSyntax: true, help: "0x starts a hex number, and 0 an octal one" },
  xa23: { type: "boolean", changesSyntax: true, help: "the strings and comments of xa 2.3" },
  release: { type: RELEASE_NAMES, help: "the release of xa to follow; osdk is the fork that builds Oric programs" },
  unnamedLabels: { type: "boolean", changesSyntax: true, help: "a colon alone is a label, reached by :+ and :-" },
  carets: { type: "boolean", help: "^ in a string makes a control code" },
  macrosInStrings: { type: "boolean", help: "replace macros in strings too" },
  directiveMark: { type: "string", help: "a second character that starts a directive of the preprocessor" },
  relocatable: { type: "boolean", help: "make an o65 module" },
  object: { type: "boolean", help: "mark the module as an object file, whose labels may be undefined" },
  allowUndefined: { type: "boolean", help: "let any label of the module be undefined" },
  imports: { type: "string", help: "the labels that other modules define, with commas between them" },
  noGlobals: { type: "boolean", help: "export nothing from the module" },
  textBase: { type: "number", help: "where the text segment starts" },
  dataBase: { type: "number", help: "where the data segment starts" },
  bssBase: { type: "number", help: "where the bss segment starts" },
  zeroBase: { type: "number", help: "where the zero segment starts" },
  romAddress: { type: "number", help: "the address of the module's file, in which the text runs in place" },
  layout: { type: ["xa", "origins"], help: "whether the bytes load in a row, as from xa's file, or each at its *=" },
  listingFormat: { type: ["plain", "html"], help: "the format of the listing" },
};

/** A job with the additions that only the drop-in can ask for. */
export interface XaJob extends Job<XaOptions> {
  /** Forbids the 65C02's opcodes on the 65816, whose own opcodes stay. */
  readonly refusesCmos?: boolean;
  readonly tracesBlocks?: boolean;
}

export type Rules = Readonly<ReturnType<typeof rulesOf>>;

export function rulesOf(options: XaOptions) {
  const { masm = false, ca65 = false, unnamedLabels = false, carets = false, charset = "ASCII" } = options;
  const release = RELEASES[options.release ?? "2.4"];
  const xa23 = release.hasOldStrings || options.xa23 === true;
  const hasCaretEscape = (xa23 || carets) && !ca65 && release.allowsCarets;
  return {
    ...release,
    colonEndsComment: !(masm || ca65 || unnamedLabels),
    colonSeparates: release.colonAlwaysSeparates || !(masm || unnamedLabels),
    commentsNest: xa23,
    hasBackslashEscape: !xa23,
    hasCaretEscape,
    hasUnnamedLabels: ca65 || unnamedLabels,
    /** Without cheap labels, `@` asks for a long address. */
    hasCheapLabels: ca65 || release.hasPlainCheapLabels,
    hasCNumbers: options.cNumbers ?? false,
    replacesInStrings: options.macrosInStrings ?? false,
    /** Whether a character set or carets can change quoted text. */
    convertsText: hasCaretEscape || charset !== "ASCII",
    convert: CHARSETS[charset],
  };
}

/** Where the segments start unless an option says otherwise. */
export const DEFAULT_BASES = { text: 0x1000, data: 0x400, bss: 0x4000, zero: 4 } as const;
