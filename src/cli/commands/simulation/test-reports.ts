// The results of `poly65 test`: as text, while the tests run, or as one object of JSON at the end.

import { plural, printable } from "../../../base/text.js";
import { type LocatedDiagnostic, located, locationOf, shownDiagnostics } from "../../../diagnostics/presentation.js";
import type { Build } from "../../../driver/build.js";
import type { FileCoverage } from "../../../tools/test-runner/coverage.js";
import type { TestResult } from "../../../tools/test-runner/run-test.js";
import { coloursFor, printDiagnostics, render } from "../../messages.js";
import { print, STDOUT, show } from "../../system/streams.js";

interface Totals {
  readonly ok: boolean;
  readonly passed: number;
  readonly failed: number;
  readonly coverage: readonly FileCoverage[] | undefined;
}

type Messages = Pick<Build, "diagnostics" | "mainFile">;

export interface Report {
  source(messages: Messages): void;
  test(result: TestResult): void;
  end(totals: Totals): void;
}

const PRINTED_LINES_SHOWN = 10;

/** Writes sorted numbers as ranges, such as `4-6, 9`. */
function rangesText(numbers: readonly number[]): string {
  const isNext = (index: number): boolean => numbers[index] === numbers[index - 1]! + 1;
  const parts = numbers.map((number, index) =>
    isNext(index) ? (isNext(index + 1) ? "" : `-${number}`) : `, ${number}`,
  );
  return parts.join("").slice(2);
}

function coverageRow({ file, lines, covered, missed }: FileCoverage): string {
  const share = `${Math.floor((100 * covered) / lines)}%`.padStart(4);
  const rest = missed.length > 0 ? `; not run: ${rangesText(missed)}` : "";
  return `${share}  ${printable(file)}: ${covered} of ${plural(lines, "line")}${rest}`;
}

function section(title: string, rows: readonly string[]): string[] {
  return rows.length === 0 ? [] : [title, ...rows.map((row) => `  ${row}`)];
}

export class TextReport implements Report {
  private readonly colours = coloursFor(STDOUT);

  source({ diagnostics, mainFile }: Messages): void {
    printDiagnostics(diagnostics, mainFile);
  }

  test({ test, failure, cycles, trace, output }: TestResult): void {
    const { colours } = this;
    const name = printable(test.label.fullName);
    if (failure === undefined) {
      print(`${colours.green("ok")}    ${name} ${colours.dim(`(${plural(cycles, "cycle")})`)}`);
      return;
    }
    const printed = output === "" ? [] : output.trimEnd().split("\n").slice(-PRINTED_LINES_SHOWN);
    const rows = [
      `${colours.red("FAIL")}  ${name}`,
      render(failure, test.label.line.source.name, colours),
      ...section("The last instructions, with the registers before each:", trace),
      ...section("It printed:", printed),
    ];
    print(`${rows.join("\n")}\n`);
  }

  end({ passed, failed, coverage = [] }: Totals): void {
    for (const file of coverage) print(coverageRow(file));
    print(`${passed} passed, ${failed} failed`);
  }
}

export class JsonReport implements Report {
  private readonly diagnostics: LocatedDiagnostic[] = [];
  private readonly tests: object[] = [];

  source({ diagnostics, mainFile }: Messages): void {
    for (const diagnostic of shownDiagnostics(diagnostics)) this.diagnostics.push(located(diagnostic, mainFile));
  }

  test({ test, failure: diagnostic, cycles, output }: TestResult): void {
    const { file, line } = locationOf(test.label);
    const failure = diagnostic && located(diagnostic, file);
    this.tests.push({ name: test.label.fullName, file, line, ok: !failure, cycles, output, failure });
  }

  end(totals: Totals): void {
    show(STDOUT, `${JSON.stringify({ ...totals, tests: this.tests, diagnostics: this.diagnostics })}\n`);
  }
}
