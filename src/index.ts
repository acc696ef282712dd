// The library. All that is exported here is promised for good.

export type { Segment } from "./base/segment.js";
export type { Cpu } from "./cpu/instruction-set.js";
export type { FrameProfile } from "./debug/frame-profile.js";
export type { DiagnosticNote, LocatedDiagnostic as Diagnostic } from "./diagnostics/presentation.js";
export type { AssembleOptions } from "./driver/assemble.js";
export type { Assembly } from "./driver/assembly.js";
export type { DialectName, DialectOptions } from "./driver/registry.js";
export type { FormatName } from "./formats/output-formats.js";
export type { DebugLine as AssemblyLine, DebugSymbol as AssemblySymbol } from "./formats/symbols/debug-info.js";
export type {
  Hardware as SimulatorHardware,
  Input as SimulatorInput,
  InputEvent as SimulatorInputEvent,
  Picture as SimulatorPicture,
} from "./machines/hardware/types.js";
export type {
  FileSystem as SimulatorFiles,
  PlainOptions as SimulatorOptions,
  PlainStop as SimulatorStop,
  Simulator,
  SimulatorOptions as HardwareSimulatorOptions,
  Stop as HardwareSimulatorStop,
} from "./machines/simulator.js";
export type { Conversion, ConvertOptions } from "./tools/converter/convert.js";
export type { DisassembleOptions } from "./tools/disassembler/disassemble.js";
export { assemble, convert, disassemble, link, relocate } from "./tools/library/functions.js";
export { decodePng, encodePng, encodeWav, parseInput, profileFrames } from "./tools/library/hardware.js";
export { createSimulator } from "./tools/library/simulator.js";
export type { LinkInput, LinkOptions } from "./tools/linker/link.js";
export type { RelocateOptions } from "./tools/linker/relocate.js";
export type { LinkerDiagnostic, LinkerResult, SegmentBases } from "./tools/linker/result.js";
