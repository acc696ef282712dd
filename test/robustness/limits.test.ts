// Past a limit comes one error that names it, under a cap on memory and on processor time that ends a runaway build.
// `npm run bench -- limits` measures every row in every dialect; here the dialects take turns at the slow ones.
import { describe, test } from "vitest";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { assemblerFor } from "../support/assembling.js";
import { folderWith } from "../support/command.js";
import { growing, pastALimit } from "../support/extremes.mjs";

const CAPS = "ulimit -t 30; export NODE_OPTIONS=--max-old-space-size=1024";
const slowRows = [...new Set(DIALECT_NAMES.flatMap(pastALimit).flatMap(({ name, isSlow }) => (isSlow ? name : [])))];

function hasTurn(dialect, { name, isSlow }) {
  const takers = DIALECT_NAMES.filter((each) => pastALimit(each).some((row) => row.name === name));
  return !isSlow || takers[slowRows.indexOf(name) % takers.length] === dialect;
}

describe.concurrent.each(DIALECT_NAMES)("%s", (dialect) => {
  test.for(pastALimit(dialect).filter((row) => hasTurn(dialect, row)))("$name", async ({ files, limit }, context) => {
    const folder = folderWith(context, files());
    const { status, stderr } = await folder.run(`${CAPS}; poly65 build main --dialect ${dialect} -o out`);
    context.expect(stderr).toMatch(limit);
    context.expect([[1, 2].includes(status), folder.has("out")]).toEqual([true, false]);
  });

  test.for(growing(dialect))("has no table that 10,000 $name would fill", ({ files }, { expect }) => {
    const { main, ...others } = files(10_000);
    const { ok, segments } = assemblerFor(dialect).resultOf(main, { files: others });
    expect([ok, segments.length > 0]).toEqual([true, true]);
  });
});

test.concurrent.for([
  ["atasm", "poly65 build main --dialect atasm --listing list"],
  ["xa", "xa -P list main"],
])("a runaway source is refused before its listing fills the memory: %s", async ([dialect, command], context) => {
  const { files, limit } = pastALimit(dialect).find(({ name }) => name === "includes that double a forward reference");
  const { stderr } = await folderWith(context, files()).run(`${CAPS}; ${command}`);
  context.expect(stderr).toMatch(limit);
});

test("a large program is listed in full after its rehearsal", ({ expect }) => {
  const { ok, listing } = assemblerFor("xa").resultOf(`#if 0\n${"\n".repeat(600_000)}#endif\n rts\n`, {
    listing: true,
  });
  expect([ok, listing.trimEnd().split("\n").at(-1)]).toEqual([
    true,
    expect.stringMatching(/^ 600003 A:1000 {2}60 +rts$/),
  ]);
});

test("the last warning that is shown counts the rest", ({ expect }) => {
  const { diagnostics } = assemblerFor("atasm").resultOf(` *=$600\n${" jmp ($10ff)\n".repeat(1002)}`);
  expect(diagnostics).toHaveLength(1000);
  expect(diagnostics.at(-1).notes.at(-1).message).toBe("and 2 more warnings, past the limit of 1000 shown");
});
