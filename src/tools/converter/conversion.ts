// A built source goes in, and files in another dialect come out, verified to give the same program.
//
// The source is read into the IR. Passes then adapt that to the target, each for one concern, and the target's printer
// writes it. If the target's assembler rejects a line or makes other bytes of it, the statement is noted as a failure
// and the passes run again: a call is then expanded, and any other statement falls back to its bytes.

import { baseName } from "../../base/paths.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import { Diagnostic, type Note, withSeverity } from "../../diagnostics/diagnostic.js";
import type { Build } from "../../driver/build.js";
import { DIALECTS, type DialectName, type DialectOutcome } from "../../driver/registry.js";
import type { FormatName } from "../../formats/output-formats.js";
import { layoutWarnings } from "./file-layout.js";
import type { IrProgram, Statement } from "./ir/statements.js";
import { type OutputFile, type OutputOptions, printFiles } from "./output-files.js";
import { expandMacros } from "./passes/expansion.js";
import { hoistConstants } from "./passes/hoisting.js";
import { cpuFor } from "./passes/instructions.js";
import { failureKey, legalize } from "./passes/legalize.js";
import { withoutLoadAddress } from "./passes/load-address.js";
import { assignScopes } from "./passes/locals.js";
import { assignNames, type Naming } from "./passes/naming.js";
import { placeBytes } from "./passes/placement.js";
import { replaceVariables } from "./passes/variables.js";
import type { Backend } from "./printers/printer.js";
import { readProgram, TARGETS, type TargetName } from "./registry.js";
import { type Statistics, statisticsOf } from "./statistics.js";
import {
  type Built,
  buildWithPoly65,
  findMismatches,
  type Mismatch,
  type SourceFragment,
  sourceFragments,
  type TargetError,
  withoutHeaders,
} from "./verify.js";

const ATTEMPTS = 12;

export interface Request extends Pick<OutputOptions, "outputPath" | "isSource"> {
  readonly to: TargetName;
  /** Builds the files for a target that poly65 does not read. Returns undefined if that is not installed. */
  readonly buildOutside?: ((files: readonly OutputFile[]) => Uint8Array | TargetError[] | undefined) | undefined;
}

export interface Result extends Statistics {
  /** There are no files after an error. */
  readonly files: readonly OutputFile[];
  readonly isChecked: boolean;
  readonly renamed: Naming["renamed"];
}

function refusal(diagnostics: readonly Diagnostic[]): Result {
  return { files: [], isChecked: false, diagnostics, statements: 0, expansions: 0, rawStatements: 0, renamed: [] };
}

/** Runs a conversion, and turns a diagnostic that it throws into a result. */
export function orRefusal(convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    if (!(error instanceof Diagnostic)) throw error;
    return refusal([withSeverity(error, "error")]);
  }
}

/** Whether poly65 reads the target too, and so can verify the result by itself. */
function isDialect(name: string): name is DialectName {
  return name in DIALECTS;
}

class Converter {
  private readonly target: Backend;
  private readonly program: IrProgram;
  private readonly output: OutputOptions;
  /** This is set if the target's original would write another kind of file than the source's did. */
  private readonly format: FormatName | undefined;
  private readonly fragments: readonly SourceFragment[];
  /** Each failed statement keeps the error of its first failure. */
  private readonly failures = new Map<object, Diagnostic>();

  constructor(
    source: Build,
    private readonly outcome: DialectOutcome,
    private readonly request: Request,
  ) {
    const target: Backend = TARGETS[request.to];
    const read = readProgram(outcome, source.fileFinder);
    if (read === undefined)
      throw new Diagnostic("unconvertible", `the converter cannot read ${source.dialect}`, undefined);
    const original = { body: read.body, fragments: sourceFragments(outcome.code) };
    const headless = outcome.hasLoadAddress && target.headers === "always" ? withoutLoadAddress(original) : undefined;
    const body = hoistConstants((headless ?? original).body);
    this.target = target;
    this.program = { ...read, body: replaceVariables(body, target) };
    this.fragments = (headless ?? original).fragments;
    const cpu = cpuFor(read, target);
    const format = headless ? "prg" : outcome.format;
    this.format = target.headers === (format === "xex" ? "never" : "always") ? format : undefined;
    const heading = this.heading(baseName(request.outputPath), cpu);
    this.output = { ...request, target, cpu, hasHeaders: read.hasHeaders, sourcePath: source.mainFile, heading };
  }

  private heading(file: string, cpu: Cpu): string[] {
    const { target, format, request } = this;
    const cpuFlag = target.spelling.optionalCpus.includes(cpu) ? ` --cpu ${cpu}` : "";
    const command = format ? `poly65 build ${file}${cpuFlag} --format ${format}` : target.command(file, cpu);
    return [...(isDialect(request.to) ? [`poly65 dialect=${request.to}`] : []), `To assemble it:  ${command}`];
  }

  convert(): Result {
    for (let attempt = 1; ; attempt++) {
      const { target, program, output, failures } = this;
      const flat = expandMacros(legalize(program, target, output.cpu, failures), target, failures);
      const final = assignScopes(placeBytes(flat, target, program.hasHeaders, this.fragments), target);
      const { names, renamed } = assignNames(final, target);
      const files = printFiles(final, names, output);
      const built = this.assemble(files, final.statements);
      const expected =
        target.relocation === "none"
          ? this.fragments.map((each) => ({ ...each, loadAddress: undefined }))
          : this.fragments;
      const mismatches = built ? findMismatches(built, expected, final.statements, files) : [];
      if (mismatches.length === 0) {
        const { diagnostics, ...counts } = statisticsOf(program.body, final.statements);
        const layout = built && "file" in built ? layoutWarnings(this.outcome.output, built.file, program.body) : [];
        return { files, isChecked: built !== undefined, renamed, ...counts, diagnostics: [...layout, ...diagnostics] };
      }
      const known = failures.size;
      const keys = mismatches.map((mismatch) => (mismatch.statement ? failureKey(mismatch.statement) : mismatch));
      for (const [index, key] of keys.entries()) {
        if (!failures.has(key)) failures.set(key, this.failure(mismatches[index]!, files));
      }
      const isStuck = failures.size === known || mismatches.every(({ statement }) => statement === undefined);
      if (isStuck || attempt === ATTEMPTS) return refusal([failures.get(keys[0]!)!]);
    }
  }

  private assemble(files: readonly OutputFile[], statements: readonly Statement[]): Built | undefined {
    const { to, buildOutside } = this.request;
    const { cpu } = this.output;
    if (isDialect(to))
      return buildWithPoly65(files, to, { cpu: cpu === "65816" ? cpu : undefined, format: this.format });
    const file = buildOutside?.(files);
    if (Array.isArray(file)) return { errors: file };
    return file && { file, fragments: withoutHeaders(file, statements, this.fragments) };
  }

  private failure({ statement, message }: Mismatch, files: readonly OutputFile[]): Diagnostic {
    const notes = (): Note[] =>
      files.flatMap(({ source }) => {
        const line = statement && source?.text.split("\n")[source.statements.indexOf(statement)];
        return line ? [{ message: `it became: ${line.trim()}` }] : [];
      });
    const text = `this does not convert to ${this.target.title}: ${message}`;
    return withSeverity(new Diagnostic("conversion-differs", text, statement?.sourceLine.span, notes), "error");
  }
}

/** The source has to be built with an analysis. */
export function convertBuild(source: Build, request: Request): Result {
  const { ok, outcome, diagnostics } = source;
  if (!ok || outcome === undefined) return refusal(diagnostics.filter(({ severity }) => severity === "error"));
  return orRefusal(() => {
    if (outcome.format === "o65")
      throw new Diagnostic("unconvertible", "only xa can write a relocatable module", undefined);
    return new Converter(source, outcome, request).convert();
  });
}
