import fs from "node:fs";
import path from "node:path";
import picocolors from "picocolors";
import { describe, expect, test } from "vitest";
import { render } from "../../src/cli/messages.js";
import { ERROR_CODES, WARNING_CODES } from "../../src/diagnostics/codes.js";
import { withSeverity } from "../../src/diagnostics/diagnostic.js";
import { build } from "../../src/driver/build.js";
import { DIALECT_NAMES } from "../../src/driver/registry.js";
import { fileSource } from "../../src/source/source.js";
import { tokenize } from "../../src/tools/line-editor/tokenize.js";
import { inputBytes, readCaseFile } from "../support/case-file.js";
import { ROOT } from "../support/command.js";

const FOLDER = path.join(ROOT, "test/messages");
const PLAIN = picocolors.createColors(false);

function diagnosticsOf(each, dialect) {
  const files = new Map(each.inputs.map((input) => [input.words[0], inputBytes(each, input)]));
  const read = (name) => {
    if (name === "folder") throw new Error("it is a folder");
    return files.has(name) ? { path: name, bytes: files.get(name) } : undefined;
  };
  const settings = { host: { read }, dialect, suggestsOptions: true, ...JSON.parse(each.head[0] ?? "{}") };
  const main = read(each.inputs[0].words[0]);
  if (!settings.tokenizes) return build(main, settings).diagnostics;
  return tokenize(fileSource(main.path, main.bytes)).diagnostics.map((diagnostic) => withSeverity(diagnostic, "error"));
}

function caseText({ name, head, inputs, diagnostics }) {
  const sources = inputs.flatMap(({ words, body }) => [`--- ${words.join(" ")}`, ...body]);
  const messages = diagnostics.map((diagnostic) => render(diagnostic, inputs[0].words[0], PLAIN));
  return `${[`=== ${name}`, ...head, ...sources, ">>> prints", ...messages].join("\n")}\n`;
}

const suites = fs
  .readdirSync(FOLDER)
  .filter((file) => file.endsWith(".cases"))
  .map((file) => {
    const name = path.basename(file, ".cases");
    const dialect = DIALECT_NAMES.find((each) => each === name);
    const cases = readCaseFile(path.join(FOLDER, file));
    return { file, dialect, cases: cases.map((each) => ({ ...each, diagnostics: diagnosticsOf(each, dialect) })) };
  });
const shown = suites.flatMap(({ cases }) => cases.flatMap(({ diagnostics }) => diagnostics));
const codeOf = ({ name }) => name.split(" ")[0];

describe.each(suites)("$file", ({ file, cases }) => {
  test("each case gives the code that it is named after, and no error of another kind", () => {
    for (const each of cases.filter(({ name }) => name !== "five mistakes")) {
      const telling = each.diagnostics.filter(({ code, severity }) => code === codeOf(each) || severity === "error");
      expect([...new Set(telling.map(({ code }) => code))], each.name).toEqual([codeOf(each)]);
    }
  });

  test("the messages are as written", async () => {
    await expect(cases.map(caseText).join("\n")).toMatchFileSnapshot(file);
  });
});

test.each(DIALECT_NAMES)("five mistakes in %s give five errors, with the dialect named or detected", (name) => {
  const each = suites.find(({ dialect }) => dialect === name).cases.find((each) => each.name === "five mistakes");
  for (const diagnostics of [each.diagnostics, diagnosticsOf(each, undefined)]) {
    expect(diagnostics.map(({ severity }) => severity)).toEqual(Array(5).fill("error"));
    expect(diagnostics.map(({ code }) => code)).toEqual(each.diagnostics.map(({ code }) => code));
  }
});

describe("every code", () => {
  const sorted = (codes) => [...new Set(codes)].sort();
  const codes = sorted([...ERROR_CODES, ...WARNING_CODES]);
  const [errors, warnings] = fs
    .readFileSync(path.join(ROOT, "docs/errors.md"), "utf8")
    .split("\n## Warnings")
    .map((part) => [...part.matchAll(/^\| `([a-z][a-z\d-]+)` /gm)].map(([, code]) => code));

  test("has a case", () => {
    expect(sorted(suites.flatMap(({ cases }) => cases.map(codeOf)))).toEqual(sorted([...codes, "five"]));
  });

  test("has a row in docs/errors.md", () => {
    expect(errors).toEqual(ERROR_CODES);
    expect(warnings).toEqual(WARNING_CODES);
    expect(errors).toEqual(
      expect.arrayContaining(shown.flatMap(({ code, severity }) => (severity === "error" ? code : []))),
    );
  });

  test("of a warning can be named after -W", () => {
    const given = shown.filter(({ severity }) => severity === "warning").map(({ code }) => code);
    expect(sorted(given)).toEqual(WARNING_CODES);
  });
});
