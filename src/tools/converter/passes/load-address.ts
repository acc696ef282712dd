// A Commodore source writes its file's header itself, as a word of data. A target that only writes Atari executables
// would load that word too, so it is taken out; `poly65 build --format prg` puts it back.

import { number } from "../ir/expressions.js";
import { commentedOut, printed, type Statement, substitute, withLists } from "../ir/statements.js";
import type { SourceFragment } from "../verify.js";

const SIZE = 2;

interface Original {
  readonly body: readonly Statement[];
  readonly fragments: readonly SourceFragment[];
}

/** Returns undefined unless the word is a statement of its own. */
export function withoutLoadAddress({ body, fragments: [first, ...others] }: Original): Original | undefined {
  const header = [...printed(body)].find(
    ({ assembled }) => assembled?.offset === first?.start && assembled?.bytes.length === SIZE,
  );
  if (first === undefined || header?.assembled === undefined) return undefined;
  const { bytes, loadAddress, runAddress, start } = first;
  const rest = {
    ...first,
    bytes: bytes.subarray(SIZE),
    loadAddress: loadAddress + SIZE,
    runAddress: runAddress + SIZE,
    start: start + SIZE,
  };
  const assembled = { ...header.assembled, bytes: new Uint8Array(), result: rest.runAddress };
  const gap = { ...substitute(header, { is: "reserve", values: [number(SIZE)] }), assembled };
  const goesOn = rest.bytes.length > 0;
  const without = (list: readonly Statement[]): Statement[] =>
    list.map((each) =>
      each !== header ? withLists(each, without) : goesOn ? gap : { ...commentedOut(each), assembled },
    );
  return { body: without(body), fragments: goesOn ? [rest, ...others] : others };
}
