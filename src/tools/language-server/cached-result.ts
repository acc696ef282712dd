// A result that was worked out from files, and knows when it is out of date. Not every editor tells a server of
// changes on disk, so each file that was asked for, found or not, is looked at again before a result is reused.

import type { Host } from "../../engine/files.js";
import { type Contents, normalPath } from "./contents.js";

export class CachedResult<Value> {
  readonly value: Value;
  readonly isFresh: () => boolean;
  private readonly stamps = new Map<string, string | undefined>();

  constructor(
    private readonly contents: Contents,
    work: (host: Host) => Value,
  ) {
    const noting = (method: "read" | "readSimilar") => (path: string) => {
      this.note(normalPath(path));
      const found = contents[method](path);
      if (found) this.note(found.path);
      return found;
    };
    this.value = work({ read: noting("read"), readSimilar: noting("readSimilar") });
    this.isFresh = contents.perMessage(() =>
      [...this.stamps].every(([path, stamp]) => contents.stampOf(path) === stamp),
    );
  }

  private note(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, this.contents.stampOf(path));
  }
}
