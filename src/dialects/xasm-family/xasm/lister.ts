// Decides which lines the listing has and what each row shows. The text is made afterwards, when every skip and every
// block's end is known.

import type { Engine } from "../../../engine/engine.js";
import { storedFragments } from "../../../engine/object-code.js";
import { type Block, hasHeader, type XexBlocks } from "../shared/xex-blocks.js";
import type { Row } from "./listing.js";
import type { XasmOptions } from "./options.js";
import type { Switches } from "./syntax.js";

/** What is known of a row while its line runs. `origin` is the address of the line's first byte. */
type Draft = { -readonly [Field in "address" | "block" | "value" | "start"]: Row[Field] } & { origin: number };

export class Lister {
  readonly rows: Row[] = [];
  /** There is no draft once the current line has had its row. */
  private draft: Draft | undefined = undefined;
  private blocksBeforeFirstRow: readonly Block[] = [];

  constructor(
    private readonly engine: Pick<Engine, "position" | "emitter" | "conditionals" | "report">,
    private readonly blocks: XexBlocks<Switches>,
    private readonly options: XasmOptions,
  ) {}

  beginLine(): void {
    const { emitter, conditionals } = this.engine;
    const address = conditionals.isLive ? this.address : undefined;
    this.draft = { address, block: undefined, value: undefined, start: emitter.length, origin: emitter.address };
  }

  hideAddress(): void {
    this.draft!.address = undefined;
  }

  showHeader(block: Block | undefined): void {
    this.draft!.block = block;
    this.draft!.origin = this.engine.emitter.address;
  }

  showValue(value: number): void {
    this.draft!.value = value;
  }

  /** A condition that turns or leaves assembly off gets a row even without `-c`, and so two with it. */
  showBranchEnd(): void {
    this.add({ ...this.draft!, address: this.address });
  }

  endLine(): void {
    if (this.draft && (this.engine.conditionals.isLive || this.options.listSkipped)) this.add(this.draft);
    this.draft = undefined;
  }

  /** Whether xasm would write to the object file before it writes the first row. */
  followsObject(): boolean {
    const [firstBytes] = storedFragments(this.engine.emitter.code());
    const hasBytes = firstBytes !== undefined && firstBytes.start < (this.rows[0]?.end ?? 0);
    return hasBytes || this.blocksBeforeFirstRow.some((block) => hasHeader(block) && block.switches.o);
  }

  private get address(): number | undefined {
    return this.blocks.hasOrigin ? this.engine.emitter.address : undefined;
  }

  /** Like xasm's, the listing ends before the first error. */
  private add({ address, block, value, start: lineStart, origin }: Draft): void {
    const { position, emitter, report } = this.engine;
    const { line, frame } = position;
    if (!this.blocks.switches.l || report.errorCount > 0 || (this.options.listMainOnly && frame?.parent)) return;
    if (this.rows.length === 0) this.blocksBeforeFirstRow = [...this.blocks.all];
    // Counting back by addresses leaves out any fill before the line's bytes.
    const end = emitter.length;
    const start = Math.max(lineStart, end - (emitter.address - origin));
    this.rows.push({ line, file: frame!.name, address, block, value, start, end });
  }
}
