// The program's symbols by value. A name leads to its definition, and a value to that place in memory.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { dollarHex } from "../../../src/base/text.js";
import { LAST_ADDRESS } from "../../../src/formats/addresses.js";
import type { DebugSymbol } from "../../../src/formats/symbols/debug-info.js";
import { report } from "../state/assembly.js";
import { show, watchedAddress } from "../state/workspace.js";
import { PlaceLink } from "./controls.js";

const SYMBOLS_SHOWN = 300;

function Row({ symbol }: { symbol: DebugSymbol }): JSX.Element {
  const { name, value, kind } = symbol;
  const look = (): void => {
    watchedAddress.value = value;
    show("Memory");
  };
  return (
    <tr>
      <td>
        <PlaceLink to={symbol}>{name}</PlaceLink>
      </td>
      <td class="kind">{kind}</td>
      <td class="number">
        <button type="button" class="link" disabled={value < 0 || value > LAST_ADDRESS} onClick={look}>
          {dollarHex(value)}
        </button>
      </td>
      <td class="number">{value}</td>
    </tr>
  );
}

export function Symbols(): JSX.Element {
  const filter = useSignal("");
  const wanted = filter.value.trim().toLowerCase();
  const all = report.value?.symbols ?? [];
  const matching = all
    .filter(({ name, value }) => `${name} ${dollarHex(value)}`.toLowerCase().includes(wanted))
    .sort((first, second) => first.value - second.value);
  const narrow = ({ value }: HTMLInputElement): void => {
    filter.value = value;
  };
  if (all.length === 0) return <p class="empty">The program has no symbols.</p>;
  return (
    <>
      <input
        type="search"
        aria-label="Filter"
        placeholder="Filter by name or $value"
        onInput={({ currentTarget }) => narrow(currentTarget)}
      />
      <table class="rows" aria-label="Symbols">
        <tbody>
          {matching.slice(0, SYMBOLS_SHOWN).map((symbol, index) => (
            <Row key={index} symbol={symbol} />
          ))}
        </tbody>
      </table>
      {matching.length > SYMBOLS_SHOWN && <p class="empty">The filter finds {matching.length - SYMBOLS_SHOWN} more.</p>}
    </>
  );
}
