// The few kinds of control that the page is made of.

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Shortcut } from "../state/shortcuts.js";
import { type Destination, goTo } from "../state/workspace.js";
import { Icon, type IconName } from "./icon.js";

interface ButtonProps {
  readonly icon: IconName;
  readonly label: string;
  /** `bare` shows only the icon. */
  readonly look?: "primary" | "bare";
  readonly shortcut?: Shortcut;
  readonly onClick?: () => void;
  /** The id of a popover. */
  readonly opens?: string;
  readonly disabled?: boolean;
}

export function Button({ icon, label, look, shortcut, onClick, opens, disabled }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={`button ${look ?? "plain"}`}
      title={shortcut ? `${shortcut.help} (${shortcut.keys})` : label}
      aria-label={label}
      aria-keyshortcuts={shortcut?.keys.replace("Ctrl", "Control")}
      popovertarget={opens}
      disabled={disabled}
      onClick={() => (onClick ?? shortcut?.act)?.()}
    >
      <Icon name={icon} />
      {look !== "bare" && <span class="label">{label}</span>}
    </button>
  );
}

interface ChoiceProps {
  readonly label: string;
  readonly value: string | undefined;
  readonly choices: readonly string[];
  /** The text that is shown while nothing is chosen. */
  readonly automatic?: string | undefined;
  readonly onChange: (value: string | undefined) => void;
}

export function Choice({ label, value, choices, automatic, onChange }: ChoiceProps): JSX.Element {
  return (
    <label class="choice">
      <span>{label}</span>
      <select value={value ?? ""} onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}>
        <option value="">{automatic && value === undefined ? `auto: ${automatic}` : "auto"}</option>
        {[...new Set([...choices, value ?? []].flat())].map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    </label>
  );
}

interface SwitcherProps<Name> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly current: Name;
  readonly onChoose: (name: Name) => void;
}

export function Switcher<Name extends string>({ label, names, current, onChoose }: SwitcherProps<Name>): JSX.Element {
  const row = useRef<HTMLElement>(null);
  useEffect(() => {
    row.current?.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [current]);
  return (
    <nav ref={row} class={`tabs ${label.toLowerCase()}`} aria-label={label}>
      {names.map((name) => (
        <button key={name} type="button" class="tab" aria-current={name === current} onClick={() => onChoose(name)}>
          {name}
        </button>
      ))}
    </nav>
  );
}

export function PlaceLink({ to, children }: { to: Destination; children?: ComponentChildren }): JSX.Element {
  return (
    <button type="button" class="link" onClick={() => goTo(to)}>
      {children ?? `${to.file}:${to.line}`}
    </button>
  );
}
