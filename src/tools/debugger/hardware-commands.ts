// The commands that need a machine with chips.

import { alternatives, hex } from "../../base/text.js";
import { displayListRows } from "../../debug/display-list.js";
import { inputCheckOf, readControl } from "../../debug/input-script.js";
import type { Motion } from "../../debug/stepping.js";
import { didYouMean } from "../../diagnostics/suggestions.js";
import type { HardwareControls } from "../../machines/hardware/controls.js";
import type { ChipRegister, ChipRegisters } from "../../machines/hardware/types.js";
import { type Action, type CommandLine, usageError } from "./command-line.js";
import { beamText, type Monitor } from "./monitor.js";

const REGISTERS_IN_ROW = 6;
/** The Atari's OS copies the display list's address from here in each vertical blank. */
const SDLSTL = 0x230;

function hardwareOf({ session }: Monitor): HardwareControls {
  const { hardware } = session.computer;
  if (hardware === undefined) throw usageError("this machine has no chips; start the debugger with --hardware");
  return hardware;
}

export function runToNext(kind: "frame" | "interrupt", monitor: Monitor, line: CommandLine): Motion {
  hardwareOf(monitor);
  return { kind, count: line.count(1) };
}

export function runToScanLine(monitor: Monitor, line: CommandLine): Motion {
  const { linesPerFrame } = hardwareOf(monitor).timing;
  return { kind: "scanLine", line: line.hasMore ? line.number(0, linesPerFrame - 1) : undefined };
}

/** Takes what follows the frame in a line of an input script. */
export function input(monitor: Monitor, line: CommandLine): Action {
  const hardware = hardwareOf(monitor);
  const events = readControl(line.restSpan(), hardware.frame, inputCheckOf(hardware));
  return () => {
    hardware.schedule(events);
    return [];
  };
}

export function beam(monitor: Monitor): Action {
  const hardware = hardwareOf(monitor);
  return () => [beamText(hardware)];
}

function chipRows({ chip, registers }: ChipRegisters): string[] {
  const cells = registers.map(({ name, value }) => `${name.padEnd(6)} ${hex(value, 2)}`);
  return Array.from({ length: Math.ceil(cells.length / REGISTERS_IN_ROW) }, (_, row) =>
    [(row === 0 ? chip : "").padEnd(5), ...cells.slice(row * REGISTERS_IN_ROW, (row + 1) * REGISTERS_IN_ROW)].join(
      "   ",
    ),
  );
}

function registerRow({ name, address, value }: ChipRegister): string {
  return `${hex(address, 4)}  ${name.padEnd(6)} ${hex(value, 2)}  %${value.toString(2).padStart(8, "0")}`;
}

export function chips(monitor: Monitor, line: CommandLine): Action {
  const all = hardwareOf(monitor).chips();
  const wanted = line.take(/^\w+/)?.[0].toUpperCase();
  const registers = all.flatMap((each) => each.registers);
  const rows = [
    ...all.filter(({ chip }) => wanted === undefined || chip.toUpperCase() === wanted).flatMap(chipRows),
    ...registers.filter(({ name }) => name === wanted).map(registerRow),
  ];
  if (rows.length > 0) return () => rows;
  const names = all.map(({ chip }) => chip);
  throw usageError(`there is no chip or register "${wanted}"`, [
    ...didYouMean(wanted!, [...names, ...registers.map(({ name }) => name)]),
    { message: `chips takes a register, ${alternatives(names)}` },
  ]);
}

/** ANTIC's own counter moves through the list, so the list's start is sought where it leads back to. */
export function displayList(monitor: Monitor, line: CommandLine): Action {
  const { computer, map } = monitor.session;
  const registers = computer.hardware?.chips().flatMap((chip) => chip.registers);
  const [low, high] = ["DLISTL", "DLISTH"].map((wanted) => registers?.find(({ name }) => name === wanted)?.value);
  const counter = low === undefined ? undefined : low | (high! << 8);
  const given = line.hasMore ? line.address() : undefined;
  if (given === undefined && counter === undefined && computer.word(SDLSTL) === 0) {
    throw usageError("there is no display list; give its place, or start an Atari with --hardware");
  }
  const rows = displayListRows(computer, map, given, counter ?? computer.word(SDLSTL));
  return () => rows;
}
