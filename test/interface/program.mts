// A user's program, which names every option and field of the library. It is only compiled. Add to it; change nothing.
import {
  type AssembleOptions,
  type Assembly,
  type AssemblyLine,
  type AssemblySymbol,
  assemble,
  type Conversion,
  type ConvertOptions,
  type Cpu,
  convert,
  createSimulator,
  type Diagnostic,
  type DiagnosticNote,
  type DialectName,
  type DialectOptions,
  type DisassembleOptions,
  disassemble,
  type FormatName,
  type HardwareSimulatorOptions,
  type HardwareSimulatorStop,
  type LinkerDiagnostic,
  type LinkerResult,
  type LinkInput,
  type LinkOptions,
  link,
  type RelocateOptions,
  relocate,
  type Segment,
  type SegmentBases,
  type Simulator,
  type SimulatorFiles,
  type SimulatorHardware,
  type SimulatorInput,
  type SimulatorInputEvent,
  type SimulatorOptions,
  type SimulatorPicture,
  type SimulatorStop,
} from "poly65";

/** Compiles only if the first type has all that the second says. */
type Has<Actual extends Promised, Promised> = Actual;
type Place = { file: string; line: number; column: number; endColumn: number };

export type Results = [
  Has<Assembly, { ok: boolean; dialect: DialectName; output: Uint8Array; listing: string | undefined }>,
  Has<Assembly, { segments: readonly Segment[]; start: number | undefined; inits: readonly number[] }>,
  Has<Assembly, { symbols: readonly AssemblySymbol[]; lines: readonly AssemblyLine[] }>,
  Has<Assembly, { diagnostics: readonly Diagnostic[]; files: readonly string[] }>,
  Has<Required<Segment>, { loadAddress: number; runAddress: number; bytes: Uint8Array; name: string; bank: number }>,
  Has<AssemblySymbol, { name: string; value: number; scope: string; file: string; line: number }>,
  Has<AssemblySymbol["kind"], "label" | "constant" | "variable">,
  Has<AssemblyLine, { file: string; line: number; address: number; length: number }>,
  Has<Diagnostic, Place & { severity: "error" | "warning"; code: string; message: string }>,
  Has<Diagnostic["notes"], readonly DiagnosticNote[]>,
  Has<Required<DiagnosticNote>, Place & { message: string }>,
  Has<LinkerResult, { ok: boolean; output: Uint8Array; diagnostics: readonly LinkerDiagnostic[] }>,
  Has<Required<LinkerDiagnostic>, { severity: "error" | "warning"; code: string; message: string; file: string }>,
  Has<Conversion, { ok: boolean; text: string; checked: boolean; diagnostics: readonly Diagnostic[] }>,
  Has<Conversion, { statements: number; expansions: number; rawStatements: number }>,
  Has<Conversion["files"][number], { path: string; bytes: Uint8Array }>,
  Has<Conversion["renamed"][number], { from: string; to: string }>,
  Has<Simulator, { memory: Uint8Array; cycles: number; instructions: number; output: string }>,
  Has<SimulatorStop, "return" | "brk" | "loop" | "jam" | "limit">,
];

export const dialects: DialectName[] = ["xa", "xasm", "atasm", "mac65", "mads"];
export const cpus: Cpu[] = ["6502", "6502x", "65c02", "r65c02", "65816"];
export const formats: FormatName[] = ["xex", "raw", "prg", "o65", "hex", "car", "atr", "tap", "d64", "crt"];

const bytes = new Uint8Array();
const dialectOptions: DialectOptions["atasm"] = { mae: true, fill: 0 };
const assembleOptions: AssembleOptions<"atasm"> = {
  dialect: "atasm",
  dialectOptions,
  fileName: "game.asm",
  cpu: "6502x",
  defines: { LIVES: 3, NAME: "x" },
  includePaths: ["lib"],
  format: "xex",
  listing: true,
  readFile: (path) => (path === "a" ? bytes : path === "b" ? "text" : undefined),
};
export const assemblies: Assembly[] = [assemble(""), assemble(bytes, assembleOptions)];

const disassembleOptions: DisassembleOptions = {
  dialect: "mac65",
  cpu: "65c02",
  format: "raw",
  loadAddress: 0x600,
  entries: [0x600],
  labels: assemble("").symbols,
};
export const sources: string[] = [disassemble(bytes), disassemble(bytes, disassembleOptions)];

const convertOptions: ConvertOptions = { to: "ca65", outputName: "game.s", dialect: "xa", defines: { A: 1 } };
export const conversions: Conversion[] = [convert("", convertOptions), ...dialects.map((to) => convert(bytes, { to }))];

const bases: SegmentBases = { text: 1, data: 2, bss: 3, zero: 4 };
const inputs: LinkInput[] = [{ name: "a.o", bytes }];
const linkOptions: LinkOptions[] = [{ bases, allowUndefined: true, exports: ["main"] }, { allowUndefined: ["a"] }];
const relocateOptions: RelocateOptions[] = [{ bases, extract: "image", cpu: "65816" }, { extract: "text" }];
export const modules: LinkerResult[] = [
  link(inputs),
  link(inputs, linkOptions[0]),
  relocate(bytes),
  relocate(bytes, relocateOptions[0]),
];

const files: SimulatorFiles = {
  read: (name) => (name === "D:A" ? bytes : undefined),
  write: (_name, _content) => {},
  remove: (_pattern) => {},
  list: (_pattern) => ({ files: [{ name: "A", sectors: 1, isLocked: false }], freeSectors: 0 }),
};
const simulatorOptions: SimulatorOptions = {
  machine: "atari",
  cpu: "r65c02",
  start: 0x600,
  files,
  readInput: () => undefined,
  onOutput: (text) => text.length,
};
const machine: Simulator = createSimulator(assemble(""), simulatorOptions);
machine.a = machine.x = machine.y = machine.sp = machine.pc = machine.p = 0;
machine.nmi();
export const isTaken: boolean = machine.irq();
export const step: SimulatorStop | undefined = machine.step();
export const stops: SimulatorStop[] = [machine.run(), machine.run(1), machine.call(1), machine.call(1, 1)];

const controls: SimulatorInput[] = [
  { kind: "stick", port: 0, directions: ["up", "down", "left", "right"] },
  { kind: "button", port: 0, isDown: true },
  { kind: "paddle", port: 0, position: 1 },
  { kind: "key", key: "start", isDown: false },
];
const events: SimulatorInputEvent[] = controls.map((input) => ({ ...input, frame: 1 }));
const hardware: SimulatorHardware = createSimulator(assemble(""), {
  hardware: true,
  tv: "ntsc",
  frames: 1,
  input: events,
  rom: bytes,
  cartridge: bytes,
  disk: bytes,
  onAudio: (_samples: Int16Array) => {},
}).hardware!;
const picture: SimulatorPicture = hardware.picture();
const { beam, timing } = hardware;
hardware.frameLimit = hardware.frame + beam.line + beam.cycle + picture.width + picture.height;
hardware.input(controls[0]!);
hardware.save().restore();
hardware.record();
export const lastFrame: HardwareSimulatorStop = "frames";
const oneFrame: HardwareSimulatorOptions = { machine: "atari", frames: 1 };
export const isDone: boolean = createSimulator(assemble(""), oneFrame).run() === "frames";
export const wentBack: boolean = hardware.stepBack() && hardware.stepBack(2);
export const images: Uint8Array[] = [picture.pixels, picture.palette];
export const rates: number[] = [timing.cyclesPerLine, timing.linesPerFrame, timing.cyclesPerSecond];
export const chips: { chip: string; registers: readonly { name: string; address: number; value: number }[] }[] =
  hardware.chips();
