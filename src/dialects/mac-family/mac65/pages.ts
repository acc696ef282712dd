// The paper that a listing is printed on: its settings, and rows laid out under page headings.

import { latin1Text } from "../../../base/text.js";
import { DEFAULT_TABS, type Tabs } from "../../../formats/atari/mac65/list.js";

const SHORTEST_PAGE = 27;
const FILE_NAME_COLUMNS = 16;
const BOTTOM_MARGIN = 3;
const BLANKS_UNDER_HEADING = 3;
/** A row that is too wide is broken at a blank, if there is one this near to the edge. */
const BREAK_ZONE = 12;

/** What `.SET`, `.TAB`, `.TITLE` and `.PAGE` set. All but what `startPass` resets holds from the first pass on. */
export class Layout {
  bytesPerRow = 4;
  margin = 0;
  width = 80;
  /** The character that ejects a page, or 0 for a printer that has none. */
  formFeed = 12;
  pageLength = 66;
  tabs = DEFAULT_TABS;
  title = "";
  subtitle = "";
  /** The name of the file that is being read from a disk, as the source spells it. */
  fileName: string | undefined = undefined;

  startPass(): void {
    this.bytesPerRow = 4;
    this.tabs = DEFAULT_TABS;
    this.subtitle = "";
  }

  /** MAC/65 takes setting 5, but it changes nothing. */
  set(setting: number, word: number): void {
    const value = word & 0xff;
    if (setting === 0) this.bytesPerRow = value >= 1 && value <= 4 ? value : 4;
    if (setting === 1) this.margin = value & 31;
    if (setting === 2) this.width = Math.max(value, BREAK_ZONE);
    if (setting === 3) this.formFeed = value;
    if (setting === 4 && value >= SHORTEST_PAGE) this.pageLength = value;
  }

  setTabs([statement, operand, comment]: Tabs): void {
    this.tabs = [statement & 0xff, operand & 0xff, comment & 0xff];
  }

  setHeading(which: "title" | "page", text: Uint8Array | undefined): void {
    if (text === undefined) return;
    this[which === "title" ? "title" : "subtitle"] = latin1Text(text);
  }
}

export class Pages {
  readonly rows: string[] = [];
  number = 0;
  /** The lines of this page that are taken. A line feed in a string takes one too. */
  private filled = 0;

  /** `ejects` tells whether pages are wanted now. */
  constructor(
    private readonly layout: Layout,
    private readonly ejects: () => boolean,
  ) {
    this.heading("");
  }

  /** What does not fit goes into one more row, after `indent` blanks. */
  addWrapped(text: string, indent: number): void {
    const { margin, width } = this.layout;
    const room = Math.max(width - margin - 1, 1);
    if (text.length <= room) return this.add(text);
    const blank = text.lastIndexOf(" ", room);
    const isAtBlank = blank > room - BREAK_ZONE;
    this.add(text.slice(0, isAtBlank ? blank : room));
    this.add(" ".repeat(indent) + text.slice(isAtBlank ? blank + 1 : room));
  }

  add(text: string): void {
    if (this.filled >= this.layout.pageLength - BOTTOM_MARGIN) this.eject();
    this.put(text);
  }

  eject(): void {
    if (!this.ejects()) return;
    const { formFeed, pageLength } = this.layout;
    while (formFeed === 0 && this.filled < pageLength) this.put("");
    this.heading(formFeed === 0 ? "" : String.fromCharCode(formFeed));
  }

  private heading(feed: string): void {
    const { title, subtitle, fileName, margin, width } = this.layout;
    this.filled = 1;
    this.rows.push(`${feed}${" ".repeat(margin)}PAGE ${++this.number}   ${title}`);
    // The name's line end, $9B, comes out without its top bit.
    this.put(
      fileName ? `${subtitle.padEnd(width - margin - FILE_NAME_COLUMNS)}${fileName.toUpperCase()}\x1b` : subtitle,
    );
    for (let count = 0; count < BLANKS_UNDER_HEADING; count++) this.put("");
  }

  private put(text: string): void {
    this.rows.push(" ".repeat(text === "" ? 0 : this.layout.margin) + text);
    this.filled += text.includes("\n") ? text.split("\n").length : 1;
  }
}
