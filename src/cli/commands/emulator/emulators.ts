// The emulators that poly65 can start: what each is called, what it loads, and the arguments that tell it to.

import type { SymbolKind } from "../../../formats/symbols/symbol-formats.js";
import type { Tv } from "../../../machines/hardware/types.js";

export const EMULATOR_NAMES = ["atari800", "altirra", "vice", "oricutron"] as const;
export type EmulatorName = (typeof EMULATOR_NAMES)[number];

/** What poly65.json says under `emulator`. */
export interface EmulatorSetting {
  readonly name?: EmulatorName | undefined;
  readonly program?: string | undefined;
  readonly args?: readonly string[] | undefined;
}

/** What an emulator is to load. */
export interface Delivery {
  readonly file: string;
  readonly format: string;
  readonly symbols: string;
  /** The address of a Commodore program that no line of BASIC starts. */
  readonly sys: number | undefined;
  readonly tv: Tv | undefined;
}

export interface Emulator {
  readonly title: string;
  readonly machine: string;
  /** The names of its program, in the order in which they are sought. */
  readonly programs: readonly string[];
  /** The formats that it loads. Any other program is written in the first. */
  readonly formats: readonly ["xex" | "prg" | "tap", ...string[]];
  readonly symbols: SymbolKind;
  argumentsFor(delivery: Delivery): string[];
}

const tvOption = (prefix: string, tv: Tv | undefined): string[] => (tv === undefined ? [] : [prefix + tv]);

/** All that VICE needs except the file, which a debugger loads through the monitor. Mode 1 puts a PRG into RAM at once. */
export function viceSettings({ symbols, sys, tv }: Delivery): string[] {
  const typed = sys === undefined ? [] : ["-keybuf", `sys${sys}\\n`];
  return [...tvOption("-", tv), "-autostartprgmode", "1", "-moncommands", symbols, ...typed];
}

export const EMULATORS: Readonly<Record<EmulatorName, Emulator>> = {
  atari800: {
    title: "Atari800",
    machine: "atari",
    programs: ["atari800"],
    formats: ["xex", "car", "atr"],
    symbols: "atari800",
    argumentsFor: ({ file, format, symbols, tv }) => {
      const load = format === "atr" ? [] : [format === "car" ? "-cart" : "-run"];
      return [...tvOption("-", tv), "-label-file", symbols, ...load, file];
    },
  },
  altirra: {
    title: "Altirra",
    machine: "atari",
    programs: ["Altirra64", "Altirra", "altirra"],
    formats: ["xex", "car", "atr"],
    symbols: "altirra",
    // Altirra tells the kind of a file by itself, and finds the symbols beside it.
    argumentsFor: ({ file, tv }) => [...tvOption("/", tv), file],
  },
  vice: {
    title: "VICE",
    machine: "c64",
    programs: ["x64sc", "x64"],
    formats: ["prg", "d64", "crt"],
    symbols: "vice",
    argumentsFor: (delivery) => [
      ...viceSettings(delivery),
      delivery.sys === undefined ? "-autostart" : "-autoload",
      delivery.file,
    ],
  },
  oricutron: {
    title: "Oricutron",
    machine: "oric",
    programs: ["oricutron", "Oricutron"],
    formats: ["tap"],
    symbols: "vice",
    argumentsFor: ({ file, symbols }) => ["--symbols", symbols, "--tape", file],
  },
};
