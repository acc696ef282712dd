// What differs between the releases of xa. No other file of the dialect asks which release is followed. The fork in
// the Oric's development kit, the OSDK, counts as a release; the cases in test/conformance/osdk show its rows.

import { DIRECTIVES, type DirectiveRow, NOP, OSDK_DIRECTIVES } from "./directives.js";

interface Release {
  /** Where the text starts on a tape, if that is not where it starts otherwise. */
  readonly tapeBase: number | undefined;

  /** A backslash is plain in a string, and C comments nest. */
  readonly hasOldStrings: boolean;
  readonly allowsCarets: boolean;
  readonly hasSingleQuotes: boolean;
  /** `;` comments are dropped while the file is read, before any directive or macro. */
  readonly dropsComments: boolean;
  /** Without this, `-M` and `-a` leave one statement to a line. */
  readonly colonAlwaysSeparates: boolean;

  readonly predefinedMacros: readonly string[];
  /** The macros whose text is scanned again after it has been put in. */
  readonly rescans: "none" | "with parameters" | "all";
  readonly semicolonCanEndReplacement: boolean;
  /** Without this a blank is part of a parameter's name, which the body then never matches. */
  readonly trimsParameters: boolean;
  /** `str(NAME)` is the macro's text in quotes. */
  readonly hasStringOperator: boolean;
  /** A `#` directive may be indented, and in either letter case. */
  readonly hasLooseDirectives: boolean;
  /** `#elif`, `defined(NAME)` and `#file` exist, and `#print` takes a caption. */
  readonly hasExtendedPreprocessor: boolean;
  /** What a branch after `#else` does. */
  readonly afterElse: "toggle" | "skip";
  /** Without this, no later branch of `#ifldef` or `#iflused` is ever taken. */
  readonly labelTestsHaveElse: boolean;
  readonly mayEndInFalseBranch: boolean;

  readonly directives: readonly DirectiveRow[];
  /** The alignments that `.align` takes. */
  readonly alignments: "of o65" | "powers of two";
  readonly alignmentFiller: number;
  /** A negative `.dsb` moves the address back, and is no error. */
  readonly reservesBackwards: boolean;
  /** An address past $FFFF is an error, unless the CPU is the 65816. */
  readonly checksEndOfMemory: boolean;

  /** The bits of a number that count. */
  readonly literalMask: number;
  /** `==`, `!=` and the prefix `` ` `` exist. */
  readonly hasNewOperators: boolean;
  /** The prefix `^` gives the bits from 16 up. */
  readonly hasBankOperator: boolean;
  readonly takesAnyIndexForX: boolean;
  /** Cheap labels need no option, and `@name` never means the global `name`. */
  readonly hasPlainCheapLabels: boolean;
}

const XA_2_4: Release = {
  tapeBase: undefined,
  hasOldStrings: false,
  allowsCarets: true,
  hasSingleQuotes: true,
  dropsComments: false,
  colonAlwaysSeparates: true,
  predefinedMacros: ["XA_MAJOR=2", "XA_MINOR=4", "XA_PATCH=1"],
  rescans: "none",
  semicolonCanEndReplacement: true,
  trimsParameters: true,
  hasStringOperator: false,
  hasLooseDirectives: false,
  hasExtendedPreprocessor: false,
  afterElse: "toggle",
  labelTestsHaveElse: true,
  mayEndInFalseBranch: false,
  directives: DIRECTIVES,
  alignments: "of o65",
  alignmentFiller: NOP,
  reservesBackwards: false,
  checksEndOfMemory: false,
  literalMask: 0xffffff,
  hasNewOperators: true,
  hasBankOperator: false,
  takesAnyIndexForX: false,
  hasPlainCheapLabels: false,
};

const XA_2_3: Release = {
  ...XA_2_4,
  hasOldStrings: true,
  predefinedMacros: [],
  rescans: "with parameters",
  semicolonCanEndReplacement: false,
  takesAnyIndexForX: true,
};

const OSDK: Release = {
  ...XA_2_3,
  tapeBase: 0x600,
  allowsCarets: false,
  hasSingleQuotes: false,
  dropsComments: true,
  colonAlwaysSeparates: false,
  rescans: "all",
  trimsParameters: false,
  hasStringOperator: true,
  hasLooseDirectives: true,
  hasExtendedPreprocessor: true,
  afterElse: "skip",
  labelTestsHaveElse: false,
  mayEndInFalseBranch: true,
  directives: OSDK_DIRECTIVES,
  alignments: "powers of two",
  alignmentFiller: 0,
  reservesBackwards: true,
  checksEndOfMemory: true,
  literalMask: ~0,
  hasNewOperators: false,
  hasBankOperator: true,
  hasPlainCheapLabels: true,
};

export const RELEASE_NAMES = ["2.3", "2.4", "osdk"] as const;
export type ReleaseName = (typeof RELEASE_NAMES)[number];
export const RELEASES: Readonly<Record<ReleaseName, Release>> = { "2.3": XA_2_3, "2.4": XA_2_4, osdk: OSDK };
