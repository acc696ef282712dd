// What a dialect is to the rest of poly65: facts about it, and a function from a job to an outcome.

import type { Program } from "../base/segment.js";
import type { Cpu } from "../cpu/instruction-set.js";
import type { Source } from "../source/source.js";
import type { Clues } from "../syntax/clues.js";
import type { Task } from "./engine.js";
import type { PassResult } from "./pass-result.js";

export type OptionValue = string | number | boolean;

export interface Job<Options = Readonly<Record<string, OptionValue>>> extends Task {
  readonly main: Source;
  /** Further sources, which continue the program of the main one. Only a dialect that `joinsSources` gets any. */
  readonly moreSources?: readonly Source[];
  /** One of the dialect's `cpus`, or undefined for what its original assumes. */
  readonly cpu: Cpu | undefined;
  /** Names and values, as the original's command line takes them. A name alone has no value. */
  readonly defines: readonly (readonly [name: string, value: string | undefined])[];
  readonly options: Options;
  readonly wantsListing: boolean;
  /** Whether the format asked for is o65. */
  readonly wantsModule?: boolean;
  /** Whether it is an Oric's tape. */
  readonly wantsTape?: boolean;
}

/** Plain data. After an error, `program` and `output` mean nothing. A dialect adds what its drop-in needs. */
export interface Outcome extends PassResult {
  /** The dialect's name, by which a tool can tell which kind of outcome it has. */
  readonly dialect: string;
  /** A dialect gives each segment at its origin. A build puts in its place what the built file loads. */
  readonly program: Program;
  /** The file that the original writes. */
  readonly output: Uint8Array;
  /** What kind of file that is. Asking for this format gives `output` as it is. */
  readonly format: "xex" | "raw" | "o65";
  /** Whether the source has put its load address first, so that a raw `output` is a prg file too. */
  readonly hasLoadAddress?: boolean;
  /**
   * This is set if an origin moves no byte of `output`. With `xa` every format keeps the bytes in a row, with `origins`
   * none does, and with `by-format` only `output` itself does.
   */
  readonly layout?: "xa" | "origins" | "by-format";
  readonly listing: Uint8Array | undefined;
  /** What the source has asked to be printed, as xa's `#echo` does. */
  readonly notices?: readonly string[];
  /** The files that the source has asked to be written, as MADS's `.sav` does. */
  readonly sideFiles?: readonly { readonly path: string; readonly content: Uint8Array }[];
}

/** A switch that `--option` and `dialectOptions` set. */
export interface DialectOption {
  readonly help: string;
  /** A list names the values that the option may have. */
  readonly type: "boolean" | "number" | "string" | readonly string[];
  /** This marks a boolean that some sources cannot be read without, so that an error can suggest it. */
  readonly changesSyntax?: true;
}

/** What an editor needs to know of a source's shape, and the analysis does not tell. */
export interface Outline {
  /** Whether letter case matters in the names of symbols. */
  readonly letterCase: "matters" | "ignored";
  readonly hasMacrosInOperands: boolean;
  /** The directives that begin a block of lines, in lower case. One that is in both lists divides a block. */
  readonly openers: readonly string[];
  readonly closers: readonly string[];
}

/** An offshoot of the original, whose sources need an option. */
export interface Fork {
  readonly name: string;
  readonly option: readonly [name: string, value: string];
  /** Text that shows a source to be for the fork. */
  readonly proof: RegExp;
  /** Text that makes the fork worth a try. */
  readonly hint: RegExp;
}

export interface Dialect<Options = Readonly<Record<string, OptionValue>>, Result extends Outcome = Outcome> {
  /** The extensions of its sources, in lower case, the most distinctive first. */
  readonly extensions: readonly string[];
  /** How its sources are told from others. They are in clues.ts, in the dialect's folder. */
  readonly clues: Clues;
  /** The extension of the file that its original writes. */
  readonly outputExtension: string;
  readonly cpus: readonly Cpu[];
  readonly options: Readonly<Record<keyof Options, DialectOption>>;
  readonly outline: Outline;
  readonly fork?: Fork;
  /** Whether its original takes several sources as one program. */
  readonly joinsSources?: true;
  /** Gives one sentence on each directive and pseudo instruction, by its name in lower case. */
  help(): ReadonlyMap<string, string>;
  assemble(job: Job<Options>): Result;
}
