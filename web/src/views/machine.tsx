// The simulated machine: the buttons that move it, its screen and keyboard, and its registers.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { hex } from "../../../src/base/text.js";
import { MACHINE_NAMES } from "../../../src/machines/machine.js";
import type { Snapshot } from "../engine/run.js";
import { machineName, report } from "../state/assembly.js";
import { isRunning, run, typeLine } from "../state/machine.js";
import { SHORTCUTS } from "../state/shortcuts.js";
import { changeProject, project } from "../state/workspace.js";
import { Button, Choice } from "./controls.js";

const REGISTER_DIGITS = [
  ["a", 2],
  ["x", 2],
  ["y", 2],
  ["sp", 2],
  ["pc", 4],
] as const;
const FLAG_BITS = { N: 0x80, V: 0x40, D: 0x08, I: 0x04, Z: 0x02, C: 0x01 };
const STATUS_WORDS = { running: "Running", paused: "Paused", waiting: "Waiting for a line", ended: "Ended" };

function Controls(): JSX.Element {
  const status = run.value?.now.status;
  const [icon, label] = isRunning.value ? (["pause", "Pause"] as const) : (["run", "Run"] as const);
  const isStuck = report.value?.ok !== true;
  return (
    <div class="bar controls">
      <Button icon={icon} label={label} look="primary" shortcut={SHORTCUTS.run} disabled={isStuck} />
      <Button icon="step" label="Step" look="bare" shortcut={SHORTCUTS.step} disabled={isStuck} />
      <Button icon="over" label="Step over" look="bare" shortcut={SHORTCUTS.over} disabled={isStuck} />
      <Button icon="back" label="Step back" look="bare" shortcut={SHORTCUTS.back} disabled={status === undefined} />
      <Button icon="stop" label="Stop" look="bare" shortcut={SHORTCUTS.stop} disabled={status === undefined} />
      <Choice
        label="Machine"
        value={project.value.machine}
        choices={MACHINE_NAMES}
        automatic={machineName.value}
        onChange={(machine) => changeProject({ machine })}
      />
    </div>
  );
}

function Keyboard(): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const send = ({ key }: KeyboardEvent): void => {
    if (key !== "Enter") return;
    typeLine(field.current!.value);
    field.current!.value = "";
  };
  return <input ref={field} aria-label="Input" autocomplete="off" spellcheck={false} onKeyDown={send} />;
}

function Screen({ now }: { now: Snapshot | undefined }): JSX.Element {
  const screen = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => screen.current?.scrollTo(0, screen.current.scrollHeight), [now?.output]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to do that
    <div ref={screen} class="screen" data-machine={machineName.value} role="log" aria-label="Output" tabIndex={0}>
      {now ? now.output : <span class="hint">What the program prints appears here.</span>}
      {now?.status === "waiting" && <Keyboard />}
    </div>
  );
}

function Registers(): JSX.Element {
  const { now, before } = run.value ?? {};
  const [values, earlier] = [now?.registers, isRunning.value ? now?.registers : before?.registers];
  return (
    <dl class="registers">
      {REGISTER_DIGITS.map(([name, digits]) => (
        <div key={name} class={values?.[name] === earlier?.[name] ? "" : "changed"}>
          <dt>{name.toUpperCase()}</dt>
          <dd title={values && String(values[name])}>{values ? hex(values[name], digits) : "·".repeat(digits)}</dd>
        </div>
      ))}
      <div class="flags">
        <dt>Flags</dt>
        <dd>
          {Object.entries(FLAG_BITS).map(([name, bit]) =>
            (values?.p ?? 0) & bit ? <b key={name}>{name}</b> : <span key={name}>{name.toLowerCase()}</span>,
          )}
        </dd>
      </div>
      <div class="cycles">
        <dt>Cycles</dt>
        <dd>{now ? now.cycles.toLocaleString("en") : "·"}</dd>
      </div>
    </dl>
  );
}

export function Machine(): JSX.Element {
  const now = run.value?.now;
  return (
    <section class="card machine" aria-label="Machine">
      <Controls />
      <Screen now={now} />
      <Registers />
      <div class="progress" data-status={now?.status}>
        <p role="status" aria-label="Run">
          {now ? [STATUS_WORDS[now.status], now.reason].filter(Boolean).join(": ") : "Ready"}
        </p>
        {!isRunning.value && now?.instruction && <code title="The next instruction">{now.instruction}</code>}
      </div>
    </section>
  );
}
