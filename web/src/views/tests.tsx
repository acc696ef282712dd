// The program's tests, their results, and the lines that they did not reach.

import type { JSX } from "preact";
import { plural } from "../../../src/base/text.js";
import type { FileCoverage } from "../../../src/tools/test-runner/coverage.js";
import type { Report } from "../engine/report.js";
import type { TestOutcome } from "../engine/testing.js";
import { report } from "../state/assembly.js";
import { SHORTCUTS } from "../state/shortcuts.js";
import { outcomes } from "../state/tests.js";
import { Button, PlaceLink } from "./controls.js";
import { DiagnosticRow } from "./diagnostics.js";
import { Icon } from "./icon.js";

const MISSED_SHOWN = 40;
const SAMPLE = "test_double\n\tlda #21\n\tjsr double\n\t;; expect a = 42\n\trts";

function Test({ test, outcome }: { test: Report["tests"][number]; outcome: TestOutcome | undefined }): JSX.Element {
  const [look, icon] = !outcome
    ? ["", "dot" as const]
    : outcome.failure
      ? ["error", "cross" as const]
      : ["success", "check" as const];
  return (
    <li>
      <div class={`test ${look}`}>
        <Icon name={icon} />
        <PlaceLink to={test}>{test.name}</PlaceLink>
        {outcome && <span class="number">{plural(outcome.cycles, "cycle")}</span>}
      </div>
      {outcome?.failure && (
        <div class="failure">
          <DiagnosticRow diagnostic={outcome.failure} />
          {outcome.trace.length > 0 && <pre>{outcome.trace.join("\n")}</pre>}
        </div>
      )}
    </li>
  );
}

function Coverage({ coverage: { file, lines, covered, missed } }: { coverage: FileCoverage }): JSX.Element {
  return (
    <div class="coverage">
      <p>
        <span>{file}</span> {covered} of {plural(lines, "line")} ran
      </p>
      <meter aria-label={`Coverage of ${file}`} max={lines} value={covered} />
      {missed.length > 0 && (
        <p class="missed">
          Not run:
          {missed.slice(0, MISSED_SHOWN).map((line) => (
            <PlaceLink key={line} to={{ file, line }}>
              {line}
            </PlaceLink>
          ))}
          {missed.length > MISSED_SHOWN && "…"}
        </p>
      )}
    </div>
  );
}

export function Tests(): JSX.Element {
  const tests = report.value?.tests ?? [];
  const done = outcomes.value;
  const failed = done.filter(({ failure }) => failure).length;
  if (tests.length === 0) {
    return (
      <div class="empty">
        <p>A label that starts with test_ is a test, and a comment says what must hold there:</p>
        <pre>{SAMPLE}</pre>
      </div>
    );
  }
  return (
    <div class="tests">
      <div class="verdict">
        <Button icon="run" label="Run tests" shortcut={SHORTCUTS.test} disabled={!report.value?.ok} />
        <p role="status" aria-label="Tests">
          {done.length > 0 ? `${done.length - failed} passed, ${failed} failed` : plural(tests.length, "test")}
        </p>
      </div>
      <ul>
        {tests.map((test, index) => (
          <Test key={index} test={test} outcome={done[index]} />
        ))}
      </ul>
      {done[tests.length - 1]?.coverage.map((coverage) => (
        <Coverage key={coverage.file} coverage={coverage} />
      ))}
    </div>
  );
}
