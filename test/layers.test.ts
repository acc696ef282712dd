import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DIALECT_NAMES } from "../src/driver/registry.js";
import { ROOT } from "./support/command.js";

const LAYERS = ["core", "cpu", "formats", "dialects", "tools", "index.js", "cli"];
const SOURCES = path.join(ROOT, "src");

const imports = fs
  .readdirSync(SOURCES, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const text = fs.readFileSync(path.join(SOURCES, file), "utf8");
    return [...text.matchAll(/(?:\bfrom |^import |\bimport\()"([\w@.:/-]+)"/gm)].map(([, name]) => ({
      from: file.replace(/\.ts$/, ".js"),
      to: name.startsWith(".") ? path.join(path.dirname(file), name) : name,
    }));
  });
const layerOf = (file) => LAYERS.indexOf(file.split(path.sep)[0]);
const dialectOf = (file) => DIALECT_NAMES.find((name) => file.startsWith(path.join("dialects", name, path.sep)));

test("the search for imports finds them", () => {
  expect(imports).toContainEqual({ from: path.join("core", "assembler.js"), to: path.join("core", "emitter.js") });
  expect(imports.filter(({ from }) => layerOf(from) < 0)).toEqual([]);
});

test("a layer imports only from those below it", () => {
  expect(imports.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("only the commands use Node's modules", () => {
  expect(imports.filter(({ from, to }) => to.startsWith("node:") && LAYERS[layerOf(from)] !== "cli")).toEqual([]);
});

test("no dialect, and nothing that dialects share, imports another dialect", () => {
  const isInFolder = (file) => file.startsWith("dialects") && path.dirname(file) !== "dialects";
  const isStranger = ({ from, to }) => isInFolder(from) && dialectOf(to) && dialectOf(to) !== dialectOf(from);
  expect(imports.filter(isStranger)).toEqual([]);
});
