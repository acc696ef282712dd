import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DIALECT_NAMES } from "../src/driver/registry.js";
import { ROOT } from "./support/command.js";

// biome-ignore format: a list
const LAYERS = [
  "base", "source", "diagnostics", "syntax", "cpu", "formats", "engine", "dialects", "driver", "machines", "debug",
  "tools", "index.js", "cli",
];
const SOURCES = path.join(ROOT, "src");

const imports = fs
  .readdirSync(SOURCES, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const text = fs.readFileSync(path.join(SOURCES, file), "utf8");
    const from = file.replaceAll(path.sep, "/").replace(/\.ts$/, ".js");
    return [...text.matchAll(/(?:\bfrom |^import |\bimport\()"([\w@.:/-]+)"/gm)].map(([, name]) => ({
      from,
      to: name.startsWith(".") ? path.posix.join(path.posix.dirname(from), name) : name,
    }));
  });
const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);
const dialectOf = (file) => DIALECT_NAMES.find((name) => file.startsWith("dialects/") && file.includes(`/${name}/`));
const familyOf = (file) => (file.startsWith("dialects/") ? file.split("/")[1] : undefined);

/** Gives each circle that a depth-first search meets. Imports of types count too. */
function circlesIn(edges) {
  const circles = [];
  const finished = new Set();
  const visit = (file, way) => {
    if (way.includes(file)) return void circles.push([...way.slice(way.indexOf(file)), file].join(" > "));
    if (finished.has(file)) return;
    for (const to of new Set(edges.filter(({ from }) => from === file).map(({ to }) => to))) visit(to, [...way, file]);
    finished.add(file);
  };
  for (const { from } of edges) visit(from, []);
  return circles;
}

test("the search for imports finds them", () => {
  expect(imports).toContainEqual({ from: "engine/engine.js", to: "engine/emitter.js" });
  expect(imports.filter(({ from }) => layerOf(from) < 0)).toEqual([]);
});

test("a layer imports only from those below it", () => {
  expect(imports.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("no files import each other in a circle", () => {
  const ring = ["ab", "bc", "cb"].map(([from, to]) => ({ from, to }));
  expect(circlesIn(ring)).toEqual(["b > c > b"]);
  expect(circlesIn(imports)).toEqual([]);
});

test("only the commands use Node's modules", () => {
  expect(imports.filter(({ from, to }) => to.startsWith("node:") && LAYERS[layerOf(from)] !== "cli")).toEqual([]);
});

test("a dialect imports from its family's shared folder, and from no other dialect", () => {
  const isStranger = ({ from, to }) =>
    familyOf(to) !== familyOf(from) || (dialectOf(to) !== undefined && dialectOf(to) !== dialectOf(from));
  expect(imports.filter(({ from, to }) => familyOf(from) && familyOf(to)).filter(isStranger)).toEqual([]);
});

test("nothing above the dialects holds a live engine", () => {
  const isLive = (file) => /^engine\/(engine|emitter)\.js$|^dialects\/.*\/assembler\.js$/.test(file);
  expect(imports.filter(({ from, to }) => layerOf(from) > LAYERS.indexOf("dialects") && isLive(to))).toEqual([]);
});
