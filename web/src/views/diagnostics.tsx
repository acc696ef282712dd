// Under the editor: what the build made, or what is wrong with it.

import type { JSX } from "preact";
import { plural } from "../../../src/base/text.js";
import type { DiagnosticNote } from "../../../src/diagnostics/presentation.js";
import type { Report, ShownDiagnostic } from "../engine/report.js";
import { freshReport, shownReport } from "../state/assembly.js";
import { Button, PlaceLink } from "./controls.js";
import { Icon } from "./icon.js";
import { mend } from "./source-editor.js";

/** Errors have a limit of their own, but warnings do not. */
const DIAGNOSTICS_SHOWN = 200;

function Note({ note: { message, file, line, ...columns } }: { note: DiagnosticNote }): JSX.Element {
  return (
    <p class="note">
      {message} {file !== undefined && line !== undefined && <PlaceLink to={{ file, line, ...columns }} />}
    </p>
  );
}

export function DiagnosticRow({ diagnostic }: { diagnostic: ShownDiagnostic }): JSX.Element {
  const { severity, message, code, notes, fix } = diagnostic;
  return (
    <div class={`problem ${severity}`}>
      <Icon name={severity === "error" ? "cross" : "warning"} />
      <div>
        <p>
          {message} <PlaceLink to={diagnostic} /> <code>{code}</code>
        </p>
        {notes.map((note, index) => (
          <Note key={index} note={note} />
        ))}
      </div>
      {fix && <Button icon="check" label={fix.title} onClick={() => mend(fix)} />}
    </div>
  );
}

function summaryOf({ ok, output, diagnostics }: Report): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length - errors;
  const result = ok ? `${output.path}, ${plural(output.length, "byte")}` : plural(errors, "error");
  return warnings > 0 ? `${result}, ${plural(warnings, "warning")}` : result;
}

export function Diagnostics(): JSX.Element {
  const built = shownReport.value;
  const diagnostics = built?.diagnostics.slice(0, DIAGNOSTICS_SHOWN) ?? [];
  return (
    <>
      {diagnostics.length > 0 && (
        <section class="problems" aria-label="Problems">
          {diagnostics.map((diagnostic, index) => (
            <DiagnosticRow key={index} diagnostic={diagnostic} />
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
