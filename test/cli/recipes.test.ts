import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { recipeFinder } from "../../src/cli/commands/project/recipes.js";
import { FILE_SYSTEM } from "../../src/cli/system/host.js";
import { folderWith } from "../support/command.js";

test("finding the recipes of many sources reads their project once, and asks a few times about each", (context) => {
  const names = Array.from({ length: 100 }, (_, index) => `part${index}/main.asx`);
  const folder = folderWith(context, Object.fromEntries(names.map((name) => [name, ""])));
  folder.write("poly65.json", JSON.stringify({ sources: names.map((source, n) => ({ source, defines: { n } })) }));
  const read = vi.fn(FILE_SYSTEM.read);
  const stat = vi.spyOn(fs, "statSync");
  context.onTestFinished(() => stat.mockRestore());
  const recipes = names.map((name) => path.join(folder.path, name)).flatMap(recipeFinder({}, { read }));
  expect(recipes.map(({ define }) => define)).toEqual(names.map((_, n) => [`n=${n}`]));
  expect(read).toHaveBeenCalledTimes(names.length + 1);
  expect(stat.mock.calls.length).toBeLessThanOrEqual(4 * names.length);
});
