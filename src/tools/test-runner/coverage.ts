// Records which lines the tests ran. Several programs may share a file, so lines are counted by file name and number.

import type { Site } from "../../debug/source-map.js";

export interface FileCoverage {
  readonly file: string;
  /** How many of its lines hold an instruction. */
  readonly lines: number;
  readonly covered: number;
  /** The numbers of the lines that hold an instruction and did not run. */
  readonly missed: readonly number[];
}

export class Coverage {
  private readonly files = new Map<string, Map<number, boolean>>();

  add(sites: readonly Site[], covered: ReadonlySet<Site>): void {
    for (const site of sites) {
      if (site.instructions.length === 0) continue;
      const { source, number } = site.line;
      const lines = this.files.get(source.name) ?? new Map<number, boolean>();
      this.files.set(source.name, lines.set(number, covered.has(site) || lines.get(number) === true));
    }
  }

  byFile(): FileCoverage[] {
    return [...this.files].map(([file, lines]) => {
      const missed = [...lines.keys()].filter((number) => !lines.get(number)).sort((first, second) => first - second);
      return { file, lines: lines.size, covered: lines.size - missed.length, missed };
    });
  }
}
