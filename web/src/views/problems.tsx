// Under the editor: what the build made, or what is wrong with it.

import type { JSX } from "preact";
import { plural } from "../../../src/base/text.js";
import type { DiagnosticNote } from "../../../src/diagnostics/presentation.js";
import type { Report, ShownProblem } from "../engine/report.js";
import { freshReport, settledReport } from "../state/assembly.js";
import { Button, PlaceLink } from "./controls.js";
import { Icon } from "./icon.js";
import { mend } from "./source-editor.js";

/** Errors have a limit of their own, but warnings do not. */
const PROBLEMS_SHOWN = 200;

function Note({ note: { message, file, line, ...columns } }: { note: DiagnosticNote }): JSX.Element {
  return (
    <p class="note">
      {message} {file !== undefined && line !== undefined && <PlaceLink to={{ file, line, ...columns }} />}
    </p>
  );
}

export function Problem({ problem }: { problem: ShownProblem }): JSX.Element {
  const { severity, message, code, notes, fix } = problem;
  return (
    <div class={`problem ${severity}`}>
      <Icon name={severity === "error" ? "cross" : "warning"} />
      <div>
        <p>
          {message} <PlaceLink to={problem} /> <code>{code}</code>
        </p>
        {notes.map((note, index) => (
          <Note key={index} note={note} />
        ))}
      </div>
      {fix && <Button icon="check" label={fix.title} onClick={() => mend(fix)} />}
    </div>
  );
}

function summaryOf({ ok, output, problems }: Report): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const warnings = problems.length - errors;
  const result = ok ? `${output.path}, ${plural(output.length, "byte")}` : plural(errors, "error");
  return warnings > 0 ? `${result}, ${plural(warnings, "warning")}` : result;
}

export function Problems(): JSX.Element {
  const built = settledReport.value;
  const problems = built?.problems.slice(0, PROBLEMS_SHOWN) ?? [];
  return (
    <>
      {problems.length > 0 && (
        <section class="problems" aria-label="Problems">
          {problems.map((problem, index) => (
            <Problem key={index} problem={problem} />
          ))}
        </section>
      )}
      <p
        class={`summary ${built?.ok === false ? "error" : "success"}`}
        role="status"
        aria-label="Build"
        aria-busy={built === undefined || built !== freshReport.value}
      >
        {built && <Icon name={built.ok ? "check" : "cross"} />}
        {built ? summaryOf(built) : "Assembling…"}
      </p>
    </>
  );
}
