import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { projectSchema } from "../../src/cli/commands/project/schema.js";
import { mistakesIn } from "../../src/cli/commands/project/schema-check.js";
import { folderWith, ROOT } from "../support/command.js";

const PROJECT = {
  $schema: "node_modules/poly65/dist/poly65.schema.json",
  dialect: "xasm",
  defines: { LEVEL: 1, BASE: "$2000" },
  includePaths: ["lib"],
  format: "raw",
  sources: [
    { source: "src/game.asx", output: "out/game.bin", symbols: { vice: true, json: "out/s.json" }, deps: "out/game.d" },
    { source: "src/game.asx", output: "out/hard.bin", defines: { LEVEL: 9 }, listing: "out/hard.lst" },
    "src/tool.asx",
  ],
};
const FILES = {
  "poly65.json": JSON.stringify(PROJECT),
  "src/game.asx": " org BASE\n dta LEVEL\n icl 'util'\n ins 'data/font'\n",
  "src/tool.asx": " org BASE\n dta LEVEL+1\n",
  "src/other.asx": " org BASE\n dta LEVEL+2\n",
  "src/data/font": "W",
  "lib/util.asx": " rts\n",
  "data/font": "F",
};

describe.concurrent("poly65.json", () => {
  test.for([".", "src"])("a bare build in %s makes every program", async (where, context) => {
    const folder = folderWith(context, FILES);
    context.expect(await folder.run(`cd ${where} && poly65 build`)).toMatchObject({ status: 0, stderr: "" });
    const outputs = ["out/game.bin", "out/hard.bin", "src/tool.bin"].map((name) => folder.bytes(name).toString("hex"));
    context.expect(outputs).toEqual(["016046", "096046", "02"]);
    context.expect(["out/game.lbl", "out/s.json", "out/hard.lst"].filter(folder.has)).toHaveLength(3);
    context.expect(folder.text("out/game.d")).toContain("poly65.json");
  });

  test("a named source is built as its entries say, with the command line on top", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run("poly65 src/tool.asx -D LEVEL=4");
    context.expect([[...folder.bytes("src/tool.bin")], folder.has("out")]).toEqual([[5], false]);
  });

  test("with -o, none of the project's own files is written", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run("poly65 src/game.asx -o try.prg");
    context.expect([folder.bytes("try.prg").toString("hex"), folder.has("out")]).toEqual(["0020016046", false]);
  });

  test("a source that is not listed gets the shared settings, but no outputs", async (context) => {
    const folder = folderWith(context, FILES);
    await folder.run("poly65 src/other.asx");
    context.expect(folder.bytes("src/other.obx").toString("hex")).toBe("ffff0020002003");
  });

  test("it holds for the other commands that read source", async (context) => {
    const folder = folderWith(context, {
      "poly65.json": '{ "defines": { "N": 7 } }',
      "a.asx": " org $600\n lda #N\n rts\n",
    });
    context.expect(JSON.parse((await folder.run("poly65 run a.asx --json")).stdout)).toMatchObject({ a: 7 });
  });

  test("its warnings yield to -W", async (context) => {
    const project = { warnings: { "unused-label": "error" }, sources: ["a.asx"] };
    const folder = folderWith(context, {
      "poly65.json": `\ufeff${JSON.stringify(project)}`,
      "a.asx": " org 0\nx rts\n",
    });
    context.expect((await folder.run("poly65 build")).status).toBe(1);
    context.expect((await folder.run("poly65 build -Wno-unused-label")).status).toBe(0);
  });

  test.for([
    ['{\n  "sources": ["a.asx"],\n}', /^poly65: error: poly65.json:3:1: not valid JSON: /],
    ['{ "source": "a.asx" }', /^poly65: error: poly65.json: source is unknown; did you mean "sources"\?\n$/],
    ["{}", /poly65.json has no "sources"/],
    ['{ "sources": ["a.asx"], "output": "poly65.json" }', /it would overwrite the input poly65.json/],
    ['{ "sources": ["a.asx", "a.asx"] }', /cannot write a.obx: two outputs have that name/],
  ])("refuses %j", async ([json, message], context) => {
    const folder = folderWith(context, { "poly65.json": json, "a.asx": " org 0\n rts\n" });
    const { status, stderr } = await folder.run("poly65 build");
    context.expect(stderr).toMatch(message);
    context.expect([status, folder.text("poly65.json")]).toEqual([2, json]);
  });
});

describe("the schema", () => {
  const shipped = JSON.parse(fs.readFileSync(path.join(ROOT, "dist/poly65.schema.json"), "utf8"));
  const isValid = new Ajv({ allowUnionTypes: true }).compile(shipped);

  test.each([
    [PROJECT, undefined],
    [{ dialectOptions: { warnUnused: true }, warnings: { default: "error", overlap: "off" } }, undefined],
    [[], "the file must be an object"],
    [{ sources: "a.asx" }, "sources must be a list"],
    [{ sources: [null] }, "sources[0] must be a string or an object"],
    [{ sources: [""] }, "sources[0] cannot be empty"],
    [{ sources: [{ output: "a" }] }, 'sources[0] lacks "source"'],
    [{ sources: ["a", { source: "b", outptu: "c" }] }, 'sources[1].outptu is unknown; did you mean "output"?'],
    [{ dialect: "xsam" }, 'dialect cannot be "xsam"; did you mean "xasm"?'],
    [{ defines: { DEBUG: true } }, "defines.DEBUG must be a string or a number"],
    [{ warnings: { overlap: false } }, "warnings.overlap cannot be false; choose off, on or error"],
    [
      { symbols: { constructor: true } },
      "symbols.constructor is unknown; choose vice, altirra, atari800, mesen, dbg or json",
    ],
  ])("poly65 and Ajv agree on %j", (value, mistake) => {
    expect(mistakesIn(value, projectSchema())).toEqual(mistake ? [mistake] : []);
    expect(isValid(value)).toBe(mistake === undefined);
  });
});
