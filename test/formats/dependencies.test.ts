import { expect, test } from "vitest";
import { writeDependencies } from "../../src/formats/generic/dependencies.js";

test("each include also gets an empty rule", () => {
  expect(writeDependencies("a.xex", ["a.s", "lib\\b.s", "lib/b.s"])).toBe(
    "a.xex: \\\n  a.s \\\n  lib/b.s\n\nlib/b.s:\n",
  );
});

test.each([
  ["two words#1.s", "two\\ words\\#1.s"],
  ["$(shell x).s", "$$(shell\\ x).s"],
  ["a:b.s", "a\\:b.s"],
  ["C:\\src\\a.s", "C:/src/a.s"],
  ["a;b=c|d\n\te.s", "a?b?c?d??e.s"],
  ["~/lib(member)", "?/lib(member?"],
])("%j stays a file name", (name, expected) => {
  expect(writeDependencies("out", [name])).toBe(`out: \\\n  ${expected}\n`);
});

test("a name that would be a pattern or a setting gets a wildcard, so that it can have a rule", () => {
  expect(writeDependencies("out", ["a.s", "%.s", ".IGNORE"])).toBe(
    "out: \\\n  a.s \\\n  ?.s \\\n  .IGNOR?\n\n?.s:\n\n.IGNOR?:\n",
  );
  expect(() => writeDependencies("100%.xex", ["a.s"])).toThrow("make cannot take 100%.xex as the name of a target");
});
