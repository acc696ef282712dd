// Decides which lines the listing has and what each row shows. It watches the last pass, and works out a row from the
// line's word and from what the line has emitted or defined. A feature speaks up only where that is not enough.

import { latin1Text } from "../../../base/text.js";
import { type Line, latin1Of, spanOf } from "../../../source/source.js";
import { hasHeader } from "../shared/xex-blocks.js";
import type { Feature, LineListener, MadsAssembler } from "./assembler.js";
import { type LineRow, type Row, textRow } from "./listing.js";
import {
  type Draft,
  HIDDEN_IN_MACROS,
  isCallOnStack,
  keptText,
  type Shown,
  startsWithLabel,
  UNLISTED_IN_MACROS,
  WORDS,
} from "./listing-drafts.js";
import type { Layout } from "./output/layout.js";
import type { MadsLine, Word } from "./syntax.js";

export class Lister implements Feature, LineListener {
  private rows: Row[] = [];
  /** The rows of code that runs at an address of its own, which never show a header. */
  private readonly movedRows = new Set<Row>();
  private readonly drafts: Draft[] = [];
  private readonly shownByWord = new Map<Word | undefined, Shown>();
  /** The line that defines each macro that is being expanded. */
  private readonly macros: Line[] = [];
  /** The number that every row of the innermost repeat has. */
  private readonly repeatNumbers: number[] = [];
  /** The number of the last line begun. MADS does not set it back for the rest of a divided line. */
  private number = 0;
  /** Counts the open lines whose row takes in all that they bring, as that of `:3 name` does. */
  private silence = 0;
  private lastFrame: object | undefined = undefined;
  private hasLastLineRow = false;
  private hasStoredBytes = false;
  private isContinued = false;
  /** From a continued line up to the next divided one, no heading marks the end of a macro. */
  private hasContinuation = false;
  private generated: { readonly line: MadsLine; readonly text: string | undefined } | undefined = undefined;

  constructor(
    private readonly mads: MadsAssembler,
    private readonly layout: Layout,
  ) {
    mads.labels.onDefine.push(({ value }) => {
      const draft = this.drafts.at(-1);
      if (draft && this.shownFor(draft) === "value") draft.value = value;
    });
  }

  startPass(): void {
    const { mads } = this;
    mads.listener = mads.engine.position.isLastPass ? this : undefined;
    this.rows = [];
    for (const [shown, words] of Object.entries(WORDS) as [Shown, string][]) {
      for (const word of words.split(" ")) this.shownByWord.set(mads.parser.directives.get(word), shown);
    }
    this.shownByWord.delete(undefined);
  }

  /** Call after the object file has been written, when every block's header is known. */
  finishedRows(): Row[] {
    const blocks = this.layout.blocks.all.filter(hasHeader).reverse();
    return this.rows.map((row) => {
      // The header of a module is on the row of `.reloc`, which is the first with anything to show.
      if ("number" in row && row.inserted && this.layout.kind === "reloc" && blocks.at(-1)?.header) {
        return { ...row, block: { ...blocks.pop()!, hasMarker: true } };
      }
      if (!("number" in row) || row.start === row.end || this.movedRows.has(row)) return row;
      while (blocks.length > 0 && blocks.at(-1)!.offset < row.start) blocks.pop();
      return blocks.length > 0 && blocks.at(-1)!.offset < row.end ? { ...row, block: blocks.pop() } : row;
    });
  }

  beginLine(line: MadsLine): void {
    const outer = this.drafts.at(-1);
    const isSilent = this.generated?.line === line && this.generated.text === undefined;
    // MADS does not keep the empty lines of a repeat.
    const isDropped =
      this.mads.engine.position.frame!.kind === "repeat" && keptText(line.rewritten ?? line) === undefined;
    if (this.silence > 0 || isSilent || isDropped || (outer?.line && outer.line.directive === this.word(":"))) {
      this.silence++;
      return;
    }
    const frame = this.mads.engine.position.frame!;
    const isGenerated = this.generated?.line === line;
    if (outer && isGenerated) outer.shown = "nothing";
    if (outer) this.finish(outer);
    const isPart = (outer?.line?.rewritten ?? outer?.line)?.parts?.includes(line) === true;
    if (frame.kind === "file" && line.number === 1 && frame !== this.lastFrame) this.addHeading(line.source.name);
    this.lastFrame = frame;
    if (!isPart && !isGenerated) this.number = this.numberOf(line);
    let text: Draft["text"] = isPart || frame.kind === "repeat" ? keptText(line) : line;
    if (isGenerated) text = this.generated!.text;
    else if (line.start === line.end) text = undefined;
    else if (this.endsJoinedText(line)) {
      if (this.macros.length === 0) this.addText(line);
      const rest = latin1Of(spanOf(line.rewritten!));
      text = keptText(line.rewritten!) ?? (rest.trim() === "" && rest !== "" ? rest : undefined);
    }
    this.drafts.push({ ...this.draft(line, text), isPart });
  }

  endLine(line: MadsLine): void {
    if (this.silence > 0) {
      this.silence--;
      return;
    }
    const draft = this.drafts.at(-1)!;
    const wasExpanded = draft.isDone;
    this.finish(draft);
    this.drafts.pop();
    if (line.parts) this.hasContinuation = false;
    const isRepeat = draft.isLive && (line.rewritten ?? line).directive === this.word(".rept");
    if (isRepeat) this.repeatNumbers.pop();
    const hasCalledMacros = wasExpanded && line.parts?.some(({ directive }) => directive === undefined);
    if (!draft.isInMacro && (isRepeat || (hasCalledMacros && isCallOnStack(draft)))) this.addHeading(line.source.name);
  }

  captureLine(line: MadsLine): void {
    if (this.silence === 0) this.drafts.at(-1)?.captured.push(line);
  }

  beginMacro(name: string, definition: Line): void {
    const call = this.drafts.at(-1)!;
    if (this.silence === 0 && call.line?.directive !== this.word(":")) {
      const hasRow = !call.isInMacro || startsWithLabel(call);
      call.shown = hasRow ? "address" : "nothing";
      this.finish(call);
      if (hasRow && this.repeatNumbers.length === 0) this.addHeading(definition.source.name, name);
    }
    this.macros.push(definition);
  }

  endMacro(): void {
    this.macros.pop();
    const call = this.drafts.at(-1)!;
    if (this.silence > 0 || call.line?.directive === this.word(":") || call.isPart) return;
    if (this.repeatNumbers.length > 0 || this.hasContinuation) return;
    if (this.hasLastLineRow || !call.isInMacro) this.addHeading(this.file());
  }

  print(text: string): void {
    const draft = this.drafts.at(-1);
    if (draft === undefined || this.silence > 0) return;
    draft.shown ??= "always";
    this.finish(draft);
    this.addText(text);
  }

  showValue(value: number): void {
    this.show("value", (draft) => (draft.value = value));
  }

  /** Shows the address at which the row began as its value. */
  showPlace(): void {
    this.show("value", (draft) => (draft.value = draft.address));
  }

  showElements(offset: number, values: readonly number[]): void {
    this.show("always", (draft) => {
      draft.elements = [...(draft.elements ?? []), { offset, values }];
    });
  }

  showInserted(bytes: Uint8Array): void {
    this.show("usual", (draft) => (draft.inserted = bytes));
  }

  showUpdate(text: string, inserted?: Uint8Array, before = 0): void {
    const draft = this.drafts.at(-1);
    if (draft) this.finish(draft);
    this.add({ ...textRow(text, this.number), bank: this.mads.labels.bank, address: this.address - before, inserted });
  }

  showAddress(address?: number): void {
    this.show("usual", (draft) => {
      draft.address = address ?? draft.address;
    });
  }

  /** Once there are variables, an origin's row has no address. */
  hideAddress(): void {
    const draft = this.silence === 0 ? this.drafts.at(-1) : undefined;
    if (draft) draft.hasOrigin = false;
  }

  showNothing(): void {
    this.show("nothing");
  }

  /** Announces a line that is about to be executed for the current one. Without text, its bytes go into that one's row. */
  expectGenerated(line: MadsLine, text: string | undefined): void {
    this.generated = { line, text };
  }

  /** Gives a name a row of its own, with what the action does. An enum's line comes first, and any other last. */
  addRow(name: string, action: () => void): void {
    const { mads } = this;
    if (mads.listener === undefined || this.silence > 0) return action();
    const outer = this.drafts.at(-1);
    if (outer?.shown === "nothing") this.finish(outer);
    const draft = this.draft(undefined, mads.job.options.caseSensitive ? name : name.toUpperCase());
    this.drafts.push(draft);
    try {
      action();
    } finally {
      this.finish(draft);
      this.drafts.pop();
      const [address, start] = [this.address, mads.engine.emitter.length];
      if (outer) this.drafts[this.drafts.length - 1] = { ...outer, address, start };
    }
  }

  private show(shown: Shown, amend?: (draft: Draft) => void): void {
    const draft = this.silence === 0 ? this.drafts.at(-1) : undefined;
    if (draft === undefined) return;
    draft.shown = shown;
    amend?.(draft);
  }

  /** The addresses of a module are listed from 0. */
  private get address(): number {
    const { emitter } = this.mads.engine;
    return this.layout.kind === "reloc" ? emitter.loadAddress : emitter.address;
  }

  private word(word: string): Word | undefined {
    return this.mads.parser.directives.get(word);
  }

  private draft(line: MadsLine | undefined, text: Draft["text"]): Draft {
    const { emitter, conditionals } = this.mads.engine;
    return {
      line,
      number: this.number,
      text,
      address: this.address,
      start: emitter.length,
      hasOrigin: this.layout.blocks.hasOrigin || this.layout.kind === "reloc",
      isLive: conditionals.isLive,
      isInMacro: this.macros.length > 0,
      isPart: false,
      shown: undefined,
      value: undefined,
      elements: undefined,
      inserted: undefined,
      captured: [],
      isDone: false,
    };
  }

  /** A macro's lines count from 1. */
  private numberOf(line: Line): number {
    const { kind } = this.mads.engine.position.frame!;
    if (kind === "repeat") return this.repeatNumbers.at(-1) ?? line.number;
    return kind === "macro" ? line.number - this.macros.at(-1)!.number : line.number;
  }

  /** The file that is being read, whichever file the current macro comes from. */
  private file(): string {
    const reading = this.drafts.findLast(({ line, isInMacro }) => line && !isInMacro);
    return (reading?.line ?? this.mads.engine.position.line).source.name;
  }

  /** The last line of a continuation or of a long comment has a second row, for the statement that results. */
  private endsJoinedText(line: MadsLine): boolean {
    const wasContinued = this.isContinued;
    const text = line.rewritten ? latin1Of(spanOf(line)) : "";
    this.isContinued = line.rewritten?.start === line.end && /\\\s*(?:$|;|\/\/)/.test(text);
    this.hasContinuation ||= this.isContinued;
    return (wasContinued && !this.isContinued) || /^(?:(?!\/\*).)*\*\//.test(text);
  }

  private shownFor(draft: Draft): Shown {
    if (draft.shown || draft.line === undefined) return draft.shown ?? "usual";
    const { directive, parts, codeEnd, start, source } = draft.line.rewritten ?? draft.line;
    if (parts) return typeof draft.text === "string" && draft.isInMacro ? "nothing" : "always";
    if (!draft.isLive || directive?.countsWhenSkipped || codeEnd === start) return "nothing";
    if (codeEnd <= start + 2 && /^@:?$/.test(latin1Text(source.bytes, start, codeEnd))) return "anonymous";
    return this.shownByWord.get(directive) ?? "usual";
  }

  private finish(draft: Draft): void {
    if (draft.isDone) return;
    draft.isDone = true;
    const isRepeat = draft.isLive && draft.captured.length > 0 && draft.line?.directive === this.word(".rept");
    if (isRepeat) return this.finishRepeat(draft);
    const row = this.rowFor(draft);
    if (row) this.add(row);
    if (row && this.mads.movedBlockCount > 0) this.movedRows.add(row);
    this.hasLastLineRow = row !== undefined;
    if (!draft.isInMacro) for (const line of draft.captured) this.addText(line, line.number);
  }

  private rowFor(draft: Draft): LineRow | undefined {
    const { mads, layout } = this;
    const { emitter } = mads.engine;
    const { number, text, elements, inserted, isInMacro } = draft;
    const shown = this.shownFor(draft);
    if (shown === "anonymous") return isInMacro ? undefined : textRow(text, number);
    const hasLabel = draft.isLive && draft.line?.label !== undefined;
    const directive = draft.line?.directive;
    const isLabelledCondition = hasLabel && directive?.countsWhenSkipped === true;
    const showsLabel = hasLabel && !isLabelledCondition && directive !== this.word(".rept");
    const isBare = (shown === "nothing" || shown === "always") && !showsLabel;
    if (isInMacro && UNLISTED_IN_MACROS.some((word) => directive === this.word(word))) return undefined;
    const end = emitter.length;
    // Counting back by addresses leaves out the fill before the line's bytes.
    const moved = this.address - draft.address;
    let start = layout.switches.on.f && moved > 0 ? Math.max(draft.start, end - moved) : draft.start;
    if (shown === "nothing" || shown === "always" || !layout.switches.on.o) start = end;
    this.hasStoredBytes ||= inserted !== undefined || (layout.switches.on.o && end > draft.start);
    const isDroppedData = !layout.switches.on.o && draft.line?.directive === this.word("dta");
    const value = shown === "reserved" ? draft.address : draft.value;
    const hasAddress =
      !isDroppedData &&
      !isBare &&
      (this.hasStoredBytes || shown === "address") &&
      (draft.hasOrigin || (start < end && layout.blocks.hasOrigin));
    const isHidden =
      shown === "outsideMacros" ||
      shown === "newAddress" ||
      HIDDEN_IN_MACROS.some((word) => directive === this.word(word));
    if (
      isInMacro &&
      start === end &&
      !isLabelledCondition &&
      ((isHidden && !startsWithLabel(draft)) ||
        (shown !== "always" && shown !== "usual" && !hasAddress && value === undefined))
    ) {
      return undefined;
    }
    const address = hasAddress ? (shown === "newAddress" ? this.address : draft.address) : undefined;
    return { number, text, bank: mads.labels.bank, address, value, elements, inserted, block: undefined, start, end };
  }

  /** The body is listed once as MADS keeps it, and then each round under the number of its first statement. */
  private finishRepeat({ line, number, text, captured, isInMacro }: Draft): void {
    const body = captured.slice(0, -1).filter((inner) => {
      const { directive } = inner.rewritten ?? inner;
      return keptText(inner) !== undefined && directive !== this.word(".rept") && directive !== this.word(".endr");
    });
    const isNested = this.repeatNumbers.length > 0;
    this.repeatNumbers.push((captured[0] ?? line!).number - (this.macros.at(-1)?.number ?? 0));
    if (isInMacro) return;
    if (!isNested) {
      this.addText(text, number);
      for (const inner of body) this.addText(keptText(inner.rewritten ?? inner), inner.number);
    }
    this.addText(captured.at(-1), isNested ? this.lastNumber() : captured.at(-1)!.number);
    this.addHeading("REPT");
  }

  private lastNumber(): number {
    return this.rows.findLast((row) => "number" in row)?.number ?? 0;
  }

  private addText(text: LineRow["text"], number = this.number): void {
    this.add(textRow(text, number));
  }

  private addHeading(file: string, macro?: string): void {
    this.add({ file, macro });
  }

  private add(row: Row): void {
    if (this.layout.switches.on.l) this.rows.push(row);
  }
}
