// The machine as a tree of variables: its registers, its flags, the program's symbols and the chips.

import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { grouped } from "../../base/groups.js";
import { lazy } from "../../base/memoized.js";
import { compareText, hex, hexBytes } from "../../base/text.js";
import type { Backend } from "../../debug/backend.js";
import { FLAGS, REGISTERS } from "../../debug/formula.js";
import { flagsText, numberText } from "../../debug/rows.js";
import { addressText, LAST_ADDRESS } from "../../formats/addresses.js";
import type { DebugSymbol } from "../../formats/symbols/debug-info.js";
import { dataSymbols } from "./data-symbols.js";
import { type Expressions, within } from "./expressions.js";
import { refusal } from "./launch.js";
import { referenceTo } from "./memory.js";

const BYTES_IN_PREVIEW = 8;

export interface Item {
  readonly name: string;
  readonly value: string;
  /** An expression for a watch that shows the same. */
  readonly expression?: string;
  /** The memory that holds the value. */
  readonly bytes?: { readonly address: number; readonly size: number };
  /** The address that the value is. */
  readonly target?: number;
  set?(value: number): Promise<void>;
  children?(): Item[] | Promise<Item[]>;
}

function valueText(value: number, size: number): string {
  return `${value} ($${hex(value, 2 * size)})`;
}

/** A name that several scopes have is told apart by its address. */
function uniqueName({ name, value }: DebugSymbol, alike: readonly unknown[]): string {
  return alike.length > 1 ? `${name} at ${addressText(value)}` : name;
}

export class Variables {
  /** A reference is an index here, plus 1. A path keeps its reference, so that an editor's tree stays open. */
  private readonly parents: { readonly path: string; children(): Item[] | Promise<Item[]> }[] = [];
  private readonly data = lazy(() => dataSymbols(this.backend));

  constructor(private readonly backend: Backend) {}

  async scopes(): Promise<Dap.Scope[]> {
    const scope = (name: string, children: () => Item[] | Promise<Item[]>): Dap.Scope => ({
      name,
      variablesReference: this.referenceOf(name, children),
      expensive: false,
    });
    const hasChips = (await this.backend.chips()).length > 0;
    return [
      { ...scope("Registers", () => [...this.registers(), ...this.clock()]), presentationHint: "registers" },
      scope("Flags", () => this.flags()),
      scope("Symbols", () => this.symbols()),
      ...(hasChips ? [scope("Chips", () => this.chips())] : []),
    ];
  }

  async list(reference: number): Promise<Dap.Variable[]> {
    const parent = this.parentAt(reference);
    return (await parent.children()).map((item) => this.describe(item, parent.path));
  }

  async find(reference: number, name: string): Promise<Item> {
    const item = (await this.parentAt(reference).children()).find((each) => each.name === name);
    if (item === undefined) throw refusal(`there is no variable "${name}" here`);
    return item;
  }

  /** A name of data stands for its contents here, though within an expression it is the address. */
  itemFor(expression: string, expressions: Expressions): Item {
    const name = expression.trim();
    const register = [...this.registers(), ...this.flags()].find((each) => each.expression === name.toLowerCase());
    if (register) return { ...register, name };
    const value = expressions.value(name);
    const [, width, inside] = /^(byte|word)\[([^[\]]*)\]$/.exec(name) ?? [];
    if (inside) return this.memory(name, expressions.address(inside), width === "word" ? 2 : 1);
    const data = this.data().find(
      ({ symbol }) => symbol.value === value && symbol.name.toLowerCase().endsWith(name.toLowerCase()),
    );
    if (data === undefined || /^\d/.test(name)) return { name, value: numberText(value), target: value };
    const item = this.memory(name, value, data.size);
    return { ...item, value: `${item.value} at ${addressText(value)}` };
  }

  describe(item: Item, parentPath: string): Dap.Variable {
    const { name, value, expression, bytes, target, children } = item;
    const address = bytes?.address ?? target;
    return {
      name,
      value,
      evaluateName: expression,
      variablesReference: children ? this.referenceOf(`${parentPath}/${name}`, children) : 0,
      memoryReference: address !== undefined && (address & LAST_ADDRESS) === address ? referenceTo(address) : undefined,
      presentationHint: item.set ? undefined : { attributes: ["readOnly"] },
    };
  }

  /** An editor offers the old value for editing, so one in the form `5 ($05)` is read as its first number. */
  async set(item: Item, text: string, expressions: Expressions): Promise<void> {
    if (item.set === undefined) throw refusal(`${item.name} cannot be set`);
    await item.set(expressions.value(text.replace(/^(\S+) \(\$[0-9A-F]+\).*$/i, "$1")));
  }

  private parentAt(reference: number): Variables["parents"][number] {
    const parent = this.parents[reference - 1];
    if (parent === undefined) throw refusal(`no variable has the reference ${reference}`);
    return parent;
  }

  private referenceOf(path: string, children: () => Item[] | Promise<Item[]>): number {
    const known = this.parents.findIndex((each) => each.path === path);
    const index = known < 0 ? this.parents.length : known;
    this.parents[index] = { path, children };
    return index + 1;
  }

  private registers(): Item[] {
    const { backend } = this;
    return REGISTERS.map((register) => {
      const value = backend.machine[register];
      const isAddress = register === "pc";
      const meaning = isAddress ? backend.map.nameNear(value) : register === "p" ? flagsText(value) : undefined;
      return {
        name: register.toUpperCase(),
        value: valueText(value, isAddress ? 2 : 1) + (meaning ? ` ${meaning}` : ""),
        expression: register,
        target: isAddress ? value : undefined,
        set: (to) =>
          backend.setRegister(register, isAddress ? within(to, 0, LAST_ADDRESS) : within(to, -0x80, 0xff) & 0xff),
      };
    });
  }

  private clock(): Item[] {
    const { cycles, hardware } = this.backend.machine;
    const beam = hardware && { frame: hardware.frame, "scan line": hardware.beam.line, cycle: hardware.beam.cycle };
    return Object.entries({ cycles, ...beam }).map(([name, value]) => ({ name, value: `${value}` }));
  }

  private flags(): Item[] {
    const { backend } = this;
    return [...FLAGS].map(([name, flag]) => ({
      name: name.toUpperCase(),
      value: backend.machine.p & flag ? "1" : "0",
      expression: name,
      set: (to) => backend.setRegister("p", (backend.machine.p & ~flag) | (within(to, 0, 1) * flag)),
    }));
  }

  /** Labels come before constants, which are mostly the machine's own locations. */
  private symbols(): Item[] {
    const isLabel = ({ kind }: DebugSymbol): number => Number(kind === "label");
    const byName = grouped(this.data(), ({ symbol }) => symbol.name);
    return this.data()
      .toSorted(
        ({ symbol: one }, { symbol: other }) => isLabel(other) - isLabel(one) || compareText(one.name, other.name),
      )
      .map(({ symbol, size }) => {
        const name = uniqueName(symbol, byName.get(symbol.name)!);
        return { ...this.memory(name, symbol.value, size), expression: symbol.name };
      });
  }

  private async chips(): Promise<Item[]> {
    const registersOf = async (wanted: string): Promise<Item[]> =>
      (await this.backend.chips())
        .flatMap(({ chip, registers }) => (chip === wanted ? registers : []))
        .map(({ name, address, value }) => ({ ...this.memory(name, address, 1), value: valueText(value, 1) }));
    return (await this.backend.chips()).map(({ chip }) => ({
      name: chip,
      value: "",
      children: () => registersOf(chip),
    }));
  }

  /** Two bytes are shown as a word, and more as a list. */
  private memory(name: string, address: number, size: number): Item {
    const { backend } = this;
    const contents = Array.from({ length: size }, (_, index) => backend.machine.peek((address + index) & LAST_ADDRESS));
    const children = (): Item[] =>
      contents.map((_, index) => this.memory(`+${index}`, (address + index) & LAST_ADDRESS, 1));
    const item = { name, bytes: { address, size }, children: size > 1 ? children : undefined };
    if (size > 2)
      return { ...item, value: hexBytes(contents.slice(0, BYTES_IN_PREVIEW)) + (size > BYTES_IN_PREVIEW ? " …" : "") };
    const values = 0x100 ** size;
    return {
      ...item,
      value: valueText(contents[0]! | ((contents[1] ?? 0) << 8), size),
      expression: `${size === 1 ? "byte" : "word"}[${addressText(address)}]`,
      set: (to) =>
        backend.write(address, [within(to, -values / 2, values - 1) & 0xff, (to >> 8) & 0xff].slice(0, size)),
    };
  }
}
