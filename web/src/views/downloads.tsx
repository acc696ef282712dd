// The menu of everything that can be downloaded. The types make its tables complete.

import type { JSX } from "preact";
import type { FormatName } from "../../../src/formats/output-formats.js";
import type { SymbolKind } from "../../../src/formats/symbols/symbol-formats.js";
import type { Product } from "../engine/products.js";
import { report } from "../state/assembly.js";
import { download } from "../state/transfers.js";
import { project } from "../state/workspace.js";

const FORMATS: Readonly<Record<FormatName, string>> = {
  xex: "Atari executable",
  prg: "Commodore program",
  raw: "The bytes alone",
  o65: "Relocatable object",
  hex: "Intel HEX",
  car: "Atari cartridge",
  atr: "Atari boot disk",
  tap: "Oric tape",
  d64: "Commodore disk",
  crt: "Commodore cartridge",
};

const SYMBOL_KINDS: Readonly<Record<SymbolKind, string>> = {
  altirra: "Labels and source lines",
  atari800: "Labels for its monitor",
  vice: "Labels for its monitor",
  mesen: "Labels in ROM and RAM",
  dbg: "As ld65 writes them",
  json: "Symbols, segments, lines",
};

function Item({ name, help, product }: { name: string; help: string; product: Product }): JSX.Element {
  return (
    <button
      type="button"
      class="item"
      disabled={product.kind !== "source" && !report.value?.ok}
      popovertarget="downloads"
      popovertargetaction="hide"
      onClick={() => download(product)}
    >
      <code>{name}</code> <span>{help}</span>
    </button>
  );
}

export function Downloads(): JSX.Element {
  const { output, dialect } = report.value ?? {};
  const count = project.value.files.length;
  return (
    <div id="downloads" class="menu downloads" popover="auto">
      <div>
        <h2>Program</h2>
        <Item name={output?.path ?? ""} help={`As ${dialect} writes it`} product={{ kind: "program" }} />
        {Object.entries(FORMATS).map(([format, help]) => (
          <Item key={format} name={format} help={help} product={{ kind: "program", format: format as FormatName }} />
        ))}
      </div>
      <div>
        <h2>Text</h2>
        <Item name="source" help={count > 1 ? `${count} files, zipped` : "As it is now"} product={{ kind: "source" }} />
        <Item name="listing" help="With bytes and cycles" product={{ kind: "listing" }} />
        <h2>Symbols</h2>
        {Object.entries(SYMBOL_KINDS).map(([format, help]) => (
          <Item key={format} name={format} help={help} product={{ kind: "symbols", format: format as SymbolKind }} />
        ))}
      </div>
    </div>
  );
}
