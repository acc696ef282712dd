// Decides which lines the listing has and what each row shows. The text is made afterwards, when every skip and every
// block's end is known.

import type { XasmAssembler } from "./assembler.js";
import type { Row } from "./listing.js";
import type { Block } from "./object-file.js";
import type { XasmOptions } from "./options.js";
import { Kind } from "./syntax.js";

type Draft = { -readonly [Field in "address" | "block" | "value"]: Row[Field] } & { origin: number };

export class Lister {
  readonly rows: Row[] = [];
  /** Undefined once the line at hand has had its turn. */
  private draft: Draft | undefined = undefined;
  private start = 0;

  constructor(
    private readonly assembler: XasmAssembler,
    private readonly options: XasmOptions,
  ) {}

  beginLine(): void {
    const { emitter, line, conditions } = this.assembler;
    const address = conditions.isLive ? this.origin : undefined;
    this.draft = { address, block: undefined, value: undefined, origin: emitter.address };
    this.start = emitter.length;
    if (line.statement?.kind === Kind.Empty) this.showAsComment();
  }

  showAsComment(): void {
    if (this.assembler.line.label === undefined) this.draft!.address = undefined;
  }

  showHeader(block: Block | undefined): void {
    this.draft!.block = block;
    this.draft!.origin = block?.first ?? this.assembler.emitter.address;
  }

  showValue(value: number): void {
    this.draft!.value = value;
  }

  /** A condition that turns or leaves assembly off gets a row even without `-c`, and so two with it. */
  showBranchEnd(): void {
    this.add({ ...this.draft!, address: this.origin });
  }

  endLine(): void {
    if (this.draft && (this.assembler.conditions.isLive || this.options.listSkipped)) this.add(this.draft);
    this.draft = undefined;
  }

  private get origin(): number | undefined {
    return this.assembler.object.hasOrigin ? this.assembler.emitter.address : undefined;
  }

  /** Like xasm's, the listing ends before the first error. */
  private add({ address, block, value, origin }: Draft): void {
    const { line, lineCount, frame, emitter, switches, diagnostics } = this.assembler;
    if (!switches.l || diagnostics.errorCount > 0 || (this.options.listMainOnly && frame?.parent)) return;
    // Counting back by addresses leaves out any fill before the line's bytes.
    const end = emitter.length;
    const start = Math.max(this.start, end - (emitter.address - origin));
    this.rows.push({ line, file: frame!.name, lineCount, address, block, value, start, end });
  }
}
