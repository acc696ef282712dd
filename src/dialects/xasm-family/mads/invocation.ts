// What the options add to a program: definitions and an origin before its first line, and after its last a file of
// macros and the warnings about unused labels.

import { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { COMMAND_LINE, commandLineSource } from "../../../source/source.js";
import type { Feature, MadsAssembler } from "./assembler.js";
import type { Layout } from "./output/layout.js";

export class Invocation implements Feature {
  private definitionErrors: readonly Diagnostic[] = [];

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
  ) {
    layout.fillByte = (mads.job.options.fillByte ?? layout.fillByte) & 0xff;
  }

  /** Only the first pass reads the definitions, so the source may give those names other values. */
  startPass(): void {
    const { engine, job } = this.mads;
    const { origin } = job.options;
    if (origin !== undefined) this.layout.moveTo(origin);
    if (engine.position.pass > 1) {
      for (const error of this.definitionErrors) engine.report.error(error);
    } else if (job.defines.length > 0) {
      engine.reader.readSource(commandLineSource(job.defines.map(([name, value]) => `${name} = ${value ?? 1}`)));
      this.definitionErrors = [...engine.report.diagnostics.list];
      this.mads.lineCount = 0;
    }
  }

  finishPass(): void {
    const { engine, job } = this.mads;
    const { macroFile, warnUnused } = job.options;
    if (macroFile !== undefined) engine.reader.readSource(job.files.source(macroFile, undefined));
    if (warnUnused && engine.position.isLastPass) this.warnOfUnusedLabels();
  }

  private warnOfUnusedLabels(): void {
    const { engine, labels } = this.mads;
    for (const symbol of engine.symbols.all) {
      if (symbol.isUsed || symbol.role !== undefined || symbol.line.source.name === COMMAND_LINE) continue;
      engine.report.warn(new Diagnostic("unused-label", `unused label ${labels.spelling(symbol)}`, symbol));
    }
  }
}
