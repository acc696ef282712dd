// The library. All that is exported here is promised for good.

export type { Diagnostic, DiagnosticNote } from "./core/diagnostics.js";
export type { Segment } from "./core/segment.js";
export type { Cpu } from "./cpu/instruction-set.js";
export type { AssembleOptions } from "./dialects/assemble.js";
export type { Assembly } from "./dialects/assembly.js";
export type { DialectName, DialectOptions } from "./dialects/registry.js";
export type { FormatName } from "./formats/output-formats.js";
export type { DebugLine as AssemblyLine, DebugSymbol as AssemblySymbol } from "./formats/symbols/debug-info.js";
export type { Conversion, ConvertOptions } from "./tools/converter/convert.js";
export type { DisassembleOptions } from "./tools/disassembler/disassemble.js";
export { assemble, convert, disassemble, link, relocate } from "./tools/library/functions.js";
export { createSimulator } from "./tools/library/simulator.js";
export type { LinkInput, LinkOptions } from "./tools/linker/link.js";
export type { RelocateOptions } from "./tools/linker/relocate.js";
export type { LinkerDiagnostic, LinkerResult, SegmentBases } from "./tools/linker/result.js";
export type { FileSystem as SimulatorFiles } from "./tools/simulator/machines/file-system.js";
export type { Simulator, SimulatorOptions, Stop as SimulatorStop } from "./tools/simulator/types.js";
