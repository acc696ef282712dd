// A picture of 64 KiB with a square for each page, the bytes of one page, and the program's segments.
// During a run it shows the machine's memory, and marks what the program has changed.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { hex, plural } from "../../../src/base/text.js";
import { addressRange, addressText } from "../../../src/formats/addresses.js";
import type { Bank } from "../engine/layout.js";
import type { Snapshot } from "../engine/run.js";
import { USE, USE_NAMES } from "../engine/uses.js";
import { report } from "../state/assembly.js";
import { run } from "../state/machine.js";
import { watchedAddress } from "../state/workspace.js";

const PAGE_SIZE = 256;
const PAGE_COUNT = 256;
const PAGES_IN_ROW = 32;
const BYTES_IN_ROW = 16;
const BLOCKS_SHOWN = 100;
const PAGE_KEYS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowUp: -PAGES_IN_ROW,
  ArrowDown: PAGES_IN_ROW,
};

function range(count: number, first = 0, step = 1): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
}

function watch(address: number): void {
  watchedAddress.value = address;
}

/** A byte that an INIT routine's stage has only now loaded is not a change. */
function withChanges(bank: Bank, first: Uint8Array, now: Uint8Array): Bank {
  const uses = bank.uses.slice();
  for (let address = 0; address < now.length; address++) {
    const isAsLoaded = uses[address] !== USE.free && now[address] === bank.bytes[address];
    if (now[address] !== first[address] && !isAsLoaded) uses[address] = USE.written;
  }
  return { ...bank, bytes: now, uses };
}

function Square({ uses, page, isChosen }: { uses: Uint8Array; page: number; isChosen: boolean }): JSX.Element {
  const first = page * PAGE_SIZE;
  const counts = USE_NAMES.map(() => 0);
  for (const each of uses.subarray(first, first + PAGE_SIZE)) counts[each]!++;
  const used = PAGE_SIZE - counts[USE.free]!;
  counts[USE.free] = 0;
  const use = counts[USE.overlap] ? USE.overlap : counts.indexOf(Math.max(...counts));
  return (
    <i
      class={`${USE_NAMES[use]} ${isChosen ? "chosen" : ""}`}
      style={{ "--share": used / PAGE_SIZE }}
      title={`${addressRange(first, first + PAGE_SIZE - 1)}: ${plural(used, "byte")} used`}
      onPointerDown={() => watch(first)}
    />
  );
}

function Picture({ uses, page }: { uses: Uint8Array; page: number }): JSX.Element {
  const turn = (event: KeyboardEvent): void => {
    const change = PAGE_KEYS[event.key];
    if (change === undefined) return;
    event.preventDefault();
    watch(((page + change + PAGE_COUNT) % PAGE_COUNT) * PAGE_SIZE);
  };
  return (
    <div
      class="picture"
      role="slider"
      tabIndex={0}
      aria-label="Page of memory"
      aria-valuemin={0}
      aria-valuemax={PAGE_COUNT - 1}
      aria-valuenow={page}
      aria-valuetext={addressText(page * PAGE_SIZE)}
      onKeyDown={turn}
    >
      {range(PAGE_COUNT / PAGES_IN_ROW, 0, PAGES_IN_ROW).map((first) => [
        <span key={first}>{hex(first * PAGE_SIZE, 4)}</span>,
        range(PAGES_IN_ROW, first).map((each) => (
          <Square key={each} uses={uses} page={each} isChosen={each === page} />
        )),
      ])}
    </div>
  );
}

function Dump({
  bank: { bytes, uses },
  page,
  now,
}: {
  bank: Bank;
  page: number;
  now: Snapshot | undefined;
}): JSX.Element {
  const pc = now?.instruction === undefined ? undefined : now.registers.pc;
  const isMarked = (address: number): boolean => address === watchedAddress.value && address % PAGE_SIZE !== 0;
  const cell = (address: number): JSX.Element => (
    <td
      key={address}
      class={`${USE_NAMES[uses[address]!]} ${address === pc ? "next" : ""} ${isMarked(address) ? "chosen" : ""}`}
      title={addressText(address)}
    >
      {now === undefined && uses[address] === USE.free ? "··" : hex(bytes[address]!, 2)}
    </td>
  );
  return (
    <table class="dump" aria-label="Bytes of the page">
      <tbody>
        {range(PAGE_SIZE / BYTES_IN_ROW, page * PAGE_SIZE, BYTES_IN_ROW).map((first) => (
          <tr key={first}>
            <th scope="row">{hex(first, 4)}</th>
            {range(BYTES_IN_ROW, first).map(cell)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Blocks({ bank: { blocks } }: { bank: Bank }): JSX.Element {
  return (
    <table class="rows" aria-label="Segments">
      <tbody>
        {blocks.slice(0, BLOCKS_SHOWN).map(({ first, length, note }, index) => (
          <tr key={index}>
            <td>
              <button type="button" class="link" onClick={() => watch(first)}>
                {addressRange(first, first + length - 1)}
              </button>
            </td>
            <td>{note}</td>
            <td class="number">{plural(length, "byte")}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Memory(): JSX.Element | null {
  const bankIndex = useSignal(0);
  const banks = report.value?.banks;
  if (banks === undefined) return null;
  const built = banks[bankIndex.value] ?? banks[0]!;
  const { first, now } = (built === banks[0] && run.value) || {};
  const bank = first && now ? withChanges(built, first.memory, now.memory) : built;
  const page = Math.floor((watchedAddress.value ?? bank.blocks[0]?.first ?? 0) / PAGE_SIZE);
  const choose = (select: HTMLSelectElement): void => {
    bankIndex.value = select.selectedIndex;
  };
  return (
    <div class="memory">
      <Picture uses={bank.uses} page={page} />
      <div class="legend">
        {banks.length > 1 && (
          <select aria-label="Bank" value={bank.title} onChange={({ currentTarget }) => choose(currentTarget)}>
            {banks.map(({ title }) => (
              <option key={title}>{title}</option>
            ))}
          </select>
        )}
        {USE_NAMES.slice(1).map((name) => (
          <span key={name} class={name}>
            {name}
          </span>
        ))}
      </div>
      <Dump bank={bank} page={page} now={now} />
      <Blocks bank={bank} />
    </div>
  );
}
