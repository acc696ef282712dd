// Small programs on our own OS, which may use the names of its variables.
import { expect } from "vitest";
import { assemble } from "../../../src/driver/assemble.js";
import { createSimulator } from "../../../src/index.js";
import names from "../../../src/machines/atari/os/rom/names.asx" with { type: "text" };

export function programOf(source, origin = "$2000") {
  const program = assemble(`${names}\n org ${origin}\n${source}`, { dialect: "xasm" });
  expect(program.diagnostics.map(({ message }) => message)).toEqual([]);
  return program;
}

export function boot(program, options = {}) {
  return createSimulator(program, { machine: "atari", hardware: true, ...options });
}

/** Runs the lines until they return. */
export function run(source, options = {}) {
  const machine = boot(programOf(`${source}\n rts`), options);
  expect(machine.run(20_000_000)).toBe("return");
  return machine;
}

export const bytesAt = (machine, address, length) => [...machine.memory.subarray(address, address + length)];
export const wordAt = (machine, address) => machine.memory[address] | (machine.memory[address + 1] << 8);

/** The lines that call CIO. The buffer is `text`, or 40 bytes at $600. */
export function cio(block, command, { text, aux1, aux2 = 0, length = text?.length ?? 40 } = {}) {
  const bytes = [...(text ?? "")].map((character) => (character === "\n" ? 0x9b : character.charCodeAt(0)));
  return [
    ` jmp *+${4 + bytes.length}`,
    ` dta ${[...bytes, 0x9b]}`,
    ` lda <${text === undefined ? "$600" : `*-${bytes.length + 1}`}`,
    ` ldy >${text === undefined ? "$600" : `*-${bytes.length + 3}`}`,
    ` ldx #${block * 16}\n sta ICBAL,x\n tya\n sta ICBAL+1,x`,
    ` mva #${command} ICCOM,x\n mwa #${length} ICBLL,x`,
    aux1 === undefined ? "" : ` mwa #${aux1 + 256 * aux2} ICAX1,x`,
    " jsr $e456\n",
  ].join("\n");
}

export const print = (text) => cio(0, 11, { text });
export const graphics = (mode, aux1 = 12) => cio(6, 12) + cio(6, 3, { text: "S:", aux1, aux2: mode });

/** The rows of a text screen without the cursor, the left margin and the blanks at the end. */
export function rowsOf(machine, address = 0xbc40, count = 24) {
  const row = (index) =>
    bytesAt(machine, address + 40 * index + 2, 38).map((code) => (code & 0x7f) + ((code & 0x60) ^ 0x60 ? 32 : 0));
  return Array.from({ length: count }, (_, index) => String.fromCharCode(...row(index)).trimEnd())
    .join("\n")
    .trimEnd()
    .split("\n");
}

/** Presses each key for two frames, one in every eight. */
export function typing(keys) {
  return [...keys].flatMap((key, index) => [
    { frame: 2 + 8 * index, kind: "key", key, isDown: true },
    { frame: 4 + 8 * index, kind: "key", key, isDown: false },
  ]);
}
