// What the library does with arguments that no compiler has checked.
import vm from "node:vm";
import { expect, test } from "vitest";
import { assemble, convert, createSimulator, disassemble, link, relocate } from "../src/index.js";

const xasm = (source, options) => assemble(source, { dialect: "xasm", ...options });
const program = xasm(" org $600\n rts\n");
const module = assemble(" nop\n", { dialect: "xa", format: "o65" }).output;

/** Gives one command to CIO. */
function onAtari(block, command, mode, options) {
  const fields = ` mva #${command} $342,x\n mwa #name $344,x\n mwa #4 $348,x\n mva #${mode} $34a,x\n`;
  const source = ` org $600\n ldx #${block * 16}\n${fields} jmp $e456\nname dta c'D:A',$9b\n`;
  return createSimulator(xasm(source), { machine: "atari", ...options }).run();
}

test.for([
  ["source", () => assemble(new ArrayBuffer(4))],
  ["source", () => convert(undefined, { to: "xa" })],
  ["options", () => assemble("", "xasm")],
  ["options", () => convert("")],
  ["options.cpu", () => xasm("", { cpu: 6502 })],
  ["options.fileName", () => xasm("", { fileName: 1 })],
  ["options.defines", () => xasm("", { defines: ["A=1"] })],
  ["options.defines", () => xasm("", { defines: new Map() })],
  ["options.defines.A", () => xasm("", { defines: { A: {} } })],
  ["options.includePaths", () => xasm("", { includePaths: "lib" })],
  ["options.includePaths[1]", () => xasm("", { includePaths: ["lib", 1] })],
  ["options.readFile", () => xasm("", { readFile: {} })],
  ['the result of options.readFile("i.asx")', () => xasm(" icl 'i'", { readFile: async () => "" })],
  [
    'the result of options.readFile("i.asx")',
    () => convert(" icl 'i'", { dialect: "xasm", to: "xa", readFile: () => 1 }),
  ],
  ["options.outputName", () => convert("", { to: "xa", outputName: 1 })],
  ["file", () => disassemble("abc")],
  ["file", () => disassemble(new ArrayBuffer(4))],
  ["file", () => disassemble(Uint16Array.of(0x1234))],
  ["file[0]", () => disassemble([256])],
  ["options.loadAddress", () => disassemble(module, { loadAddress: "$600" })],
  ["options.entries[0]", () => disassemble(module, { entries: ["start"] })],
  ["options.labels[0].value", () => disassemble(module, { labels: [{ name: "a" }] })],
  ["inputs", () => link(module)],
  ["inputs[0]", () => link([module])],
  ["inputs[0].bytes", () => link([{ name: "a", bytes: "text" }])],
  ["options.exports", () => link([], { exports: "main" })],
  ["options.allowUndefined", () => link([], { allowUndefined: "main" })],
  ["input", () => relocate([1])],
  ["options.bases", () => relocate(module, { bases: 0x600 })],
  ["program", () => createSimulator(program.output)],
  ["program.segments[0].bytes", () => createSimulator({ segments: [{ loadAddress: 0, bytes: "a" }], inits: [] })],
  ["program.inits", () => createSimulator({ segments: program.segments })],
  ["options.onOutput", () => createSimulator(program, { onOutput: "log" })],
  ["maxCycles", () => createSimulator(program).run("100")],
  ["address", () => createSimulator(program).call("main")],
  ["the result of options.readInput()", () => onAtari(0, 5, 12, { readInput: async () => "" })],
  ['the result of options.files.read("D:A")', () => onAtari(1, 3, 4, { files: { read: () => "text" } })],
  ['the result of options.files.list("D:A")', () => onAtari(1, 3, 6, { files: { list: () => [] } })],
  ["options.files.write", () => onAtari(1, 3, 8, { files: { read: () => undefined } })],
])("a wrong type of %s is named: %#", ([name, call]) => {
  expect(call).toThrow(TypeError);
  expect(call).toThrow(new RegExp(`^${name.replace(/[.()[\]]/g, "\\$&")} must be .+, not `));
});

test("a number that is no address or count is refused", () => {
  expect(() => createSimulator(program).call(0x10600)).toThrow(RangeError);
  expect(() => createSimulator(program).run(Number.NaN)).toThrow(RangeError);
});

test("what the types forbid, but has one plain meaning, still works", () => {
  expect(disassemble([0xa9, 1, 0x60])).toBe(disassemble(Uint8Array.of(0xa9, 1, 0x60)));
  expect(createSimulator({ segments: [{ loadAddress: 0x600, bytes: [0x60] }], inits: [] }).run()).toBe("return");
  const foreign = vm.runInNewContext("Uint8Array").from(Buffer.from(" org $600\n rts\n"));
  expect([...xasm(foreign, { fileName: null, defines: null, listing: 1 }).output]).toEqual([...program.output]);
  const readFile = (path) => (path === "lib/i.asx" ? "a equ 1" : null);
  expect(xasm(" icl 'i'", { includePaths: new Set(["lib"]), readFile }).ok).toBe(true);
  expect(assemble("#ifdef A\n nop\n#endif\n", { dialect: "xa", defines: { A: true } }).output).toHaveLength(1);
  expect(onAtari(1, 3, 4, { files: { read: () => Uint8Array.of(1) } })).toBe("return");
});
