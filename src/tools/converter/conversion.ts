// A built source goes in, and files in another dialect come out, with the proof that they give the same program.
//
// The source is read into the neutral form. Passes then fit that to the target, each for one concern, and the target's
// printer writes it. If the target's assembler rejects a line or makes other bytes of it, the statement is noted as a
// failure and all is done again: a call is then written out, and anything else becomes its bytes.

import { baseName } from "../../base/paths.js";
import type { Cpu } from "../../cpu/instruction-set.js";
import { Diagnostic, type Note, withSeverity } from "../../diagnostics/diagnostic.js";
import type { Build } from "../../driver/build.js";
import type { DialectOutcome } from "../../driver/registry.js";
import type { FormatName } from "../../formats/output-formats.js";
import { filesOf, type Order, type OutputFile } from "./files.js";
import type { IrProgram, Statement } from "./ir/statements.js";
import { layoutWarnings } from "./layout.js";
import { withExpansions } from "./passes/expansion.js";
import { withEarlyConstants } from "./passes/hoisting.js";
import { cpuFor } from "./passes/instructions.js";
import { fitted, keyOf } from "./passes/legalize.js";
import { withoutLoadAddress } from "./passes/load-address.js";
import { scoped } from "./passes/locals.js";
import { type Naming, named } from "./passes/naming.js";
import { placed } from "./passes/placement.js";
import { withoutVariables } from "./passes/variables.js";
import type { Target } from "./printers/target.js";
import { readProgram, TARGETS, type TargetName } from "./registry.js";
import { type Tally, tallyOf } from "./tally.js";
import {
  type Built,
  builtByPoly65,
  type Complaint,
  type Flaw,
  flawsOf,
  piecesOf,
  type SourcePiece,
  unpacked,
} from "./verify.js";

const ATTEMPTS = 12;

export interface Request extends Pick<Order, "outputPath" | "isSource"> {
  readonly to: TargetName;
  /** Builds the files with a target that poly65 does not read; undefined if that is not installed. */
  readonly buildOutside?: ((files: readonly OutputFile[]) => Uint8Array | Complaint[] | undefined) | undefined;
}

export interface Result extends Tally {
  /** Empty after an error. */
  readonly files: readonly OutputFile[];
  readonly isChecked: boolean;
  readonly renamed: Naming["renamed"];
}

export function refusal(diagnostics: readonly Diagnostic[]): Result {
  return { files: [], isChecked: false, diagnostics, statements: 0, expansions: 0, rawStatements: 0, renamed: [] };
}

class Converter {
  private readonly target: Target;
  private readonly program: IrProgram;
  private readonly order: Order;
  /** Set where the target's original would write another kind of file than the source's did. */
  private readonly format: FormatName | undefined;
  private readonly pieces: readonly SourcePiece[];
  /** With what went wrong the first time. */
  private readonly failures = new Map<object, Diagnostic>();

  constructor(
    source: Build,
    private readonly outcome: DialectOutcome,
    private readonly request: Request,
  ) {
    const target: Target = TARGETS[request.to];
    const read = readProgram(outcome, source.fileFinder);
    if (read === undefined)
      throw new Diagnostic("unconvertible", `the converter cannot read ${source.dialect}`, undefined);
    const original = { body: read.body, pieces: piecesOf(outcome.code) };
    const headless = outcome.hasLoadAddress && target.headers === "always" ? withoutLoadAddress(original) : undefined;
    const body = withEarlyConstants((headless ?? original).body);
    this.target = target;
    this.program = { ...read, body: withoutVariables(body, target) };
    this.pieces = (headless ?? original).pieces;
    const cpu = cpuFor(read, target);
    const format = headless ? "prg" : outcome.format;
    this.format = target.headers === (format === "xex" ? "never" : "always") ? format : undefined;
    const heading = this.heading(baseName(request.outputPath), cpu);
    this.order = { ...request, target, cpu, hasHeaders: read.hasHeaders, sourcePath: source.mainFile, heading };
  }

  private heading(file: string, cpu: Cpu): string[] {
    const { target, format, request } = this;
    const cpuFlag = target.spelling.optionalCpus.includes(cpu) ? ` --cpu ${cpu}` : "";
    const command = format ? `poly65 build ${file}${cpuFlag} --format ${format}` : target.command(file, cpu);
    return [...(request.to === "ca65" ? [] : [`poly65 dialect=${request.to}`]), `To assemble it:  ${command}`];
  }

  convert(): Result {
    for (let attempt = 1; ; attempt++) {
      const { target, program, order, failures } = this;
      const flat = withExpansions(fitted(program, target, order.cpu, failures), target, failures);
      const final = scoped(placed(flat, target, program.hasHeaders, this.pieces), target);
      const { names, renamed } = named(final, target);
      const files = filesOf(final, names, order);
      const built = this.built(files, final.statements);
      const expected =
        target.relocation === "none" ? this.pieces.map((each) => ({ ...each, loadAddress: undefined })) : this.pieces;
      const flaws = built ? flawsOf(built, expected, final.statements, files) : [];
      if (flaws.length === 0) {
        const { diagnostics, ...counts } = tallyOf(program.body, final.statements);
        const layout = built && "file" in built ? layoutWarnings(this.outcome.output, built.file, program.body) : [];
        return { files, isChecked: built !== undefined, renamed, ...counts, diagnostics: [...layout, ...diagnostics] };
      }
      const known = failures.size;
      const keys = flaws.map((flaw) => (flaw.statement ? keyOf(flaw.statement) : flaw));
      for (const [index, key] of keys.entries()) {
        if (!failures.has(key)) failures.set(key, this.failure(flaws[index]!, files));
      }
      const isStuck = failures.size === known || flaws.every(({ statement }) => statement === undefined);
      if (isStuck || attempt === ATTEMPTS) return refusal([failures.get(keys[0]!)!]);
    }
  }

  private built(files: readonly OutputFile[], statements: readonly Statement[]): Built | undefined {
    const { to, buildOutside } = this.request;
    const { cpu } = this.order;
    if (to !== "ca65") return builtByPoly65(files, to, { cpu: cpu === "65816" ? cpu : undefined, format: this.format });
    const file = buildOutside?.(files);
    if (Array.isArray(file)) return { complaints: file };
    return file && { file, pieces: unpacked(file, statements, this.pieces) };
  }

  private failure({ statement, message }: Flaw, files: readonly OutputFile[]): Diagnostic {
    const notes = (): Note[] =>
      files.flatMap(({ page }) => {
        const line = statement && page?.text.split("\n")[page.statements.indexOf(statement)];
        return line ? [{ message: `it became: ${line.trim()}` }] : [];
      });
    const diagnostic = new Diagnostic(
      "conversion-differs",
      `this does not convert to ${this.target.title}: ${message}`,
      statement?.written.span,
      notes,
    );
    return withSeverity(diagnostic, "error");
  }
}

/** The source has to be built with an analysis. */
export function convertBuild(source: Build, request: Request): Result {
  const { ok, outcome, diagnostics } = source;
  if (!ok || outcome === undefined) return refusal(diagnostics.filter(({ severity }) => severity === "error"));
  try {
    if (outcome.format === "o65")
      throw new Diagnostic("unconvertible", "only xa can write a relocatable module", undefined);
    return new Converter(source, outcome, request).convert();
  } catch (diagnostic) {
    if (!(diagnostic instanceof Diagnostic)) throw diagnostic;
    return refusal([withSeverity(diagnostic, "error")]);
  }
}
