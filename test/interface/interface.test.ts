// What a release offers keeps working in every later one. promised.txt lists it, and program.mts uses all the types.
import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { DROP_INS, OWN_COMMANDS } from "../../src/cli/command-list.js";
import { projectSchema } from "../../src/cli/commands/project/schema.js";
import { WARNING_CODES } from "../../src/diagnostics/codes.js";
import { DIALECTS } from "../../src/driver/registry.js";
import { folderWith, ROOT } from "../support/command.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

const SOURCES = {
  "good.asx": " org $600\nmain jsr used\n rts\nused rts\ntest_fails lda #1\n ;; expect a = 2\n rts\n",
  "bad.asx": " org $600\ntwice nop\ntwice nop\n",
};
const JSON_COMMANDS = {
  build: "build good.asx bad.asx --json",
  run: "run good.asx --dump 0-1 --json",
  hardware: "run good.asx --frames 20 --profile --json",
  test: "test good.asx bad.asx --coverage --json",
  symbols: "build good.asx --symbols json:-",
};

function exportedNames() {
  const names = [...read("src/index.ts").matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => list.split(","));
  return names.flatMap((name) => name.match(/\w+(?=\s*$)/) ?? []).map((name) => `export ${name}`);
}

/** The command's flags with their choices, and those of its own commands. */
async function flagsOf(folder, command) {
  const { stdout } = await folder.run(`poly65 ${command} --help`);
  const rows = (title) =>
    stdout
      .split(`\n${title}:\n`)[1]
      ?.split("\n\n")[0]
      .split(/\n(?= {2}\S)/) ?? [];
  const flags = rows("Options").flatMap((row) => {
    const names = row
      .trim()
      .match(/^(?:-\w, )?--[\w-]+/)[0]
      .split(", ");
    const choices = [...(row.split("(choices:")[1] ?? "").matchAll(/"([^"]+)"/g)].map(([, choice]) => choice);
    return [...names, ...choices.map((choice) => `${names.at(-1)} ${choice}`)];
  });
  const inner = rows("Commands")
    .map((row) => row.trim().split(" ")[0])
    .filter((name) => name !== "help");
  const ofInner = await Promise.all(inner.map((name) => flagsOf(folder, `${command} ${name}`)));
  return [command, ...flags.map((flag) => `${command} ${flag}`)].map((line) => `poly65 ${line}`).concat(...ofInner);
}

/** The path of every field in a value, with the type of what it holds. */
function fieldsOf(value, prefix) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${prefix}[]`));
  if (typeof value !== "object" || value === null) return [`${prefix} ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, field]) => fieldsOf(field, `${prefix}.${key}`));
}

async function jsonFields(folder, [name, command]) {
  const { stdout } = await folder.run(`poly65 ${command}`);
  const documents = command.endsWith("--json") ? stdout.trim().split("\n") : [stdout];
  return documents.flatMap((document) => fieldsOf(JSON.parse(document), `json ${name} `));
}

function keysOf({ properties = {}, enum: choices = [] }, prefix) {
  return [
    ...choices.map((choice) => `${prefix} ${choice}`),
    ...Object.entries(properties).flatMap(([key, inner]) => [`${prefix}.${key}`, ...keysOf(inner, `${prefix}.${key}`)]),
  ];
}

async function offered(folder) {
  const { warnings, dialectOptions, ...properties } = projectSchema().properties;
  const parts = [
    exportedNames(),
    Object.keys(DROP_INS).map((name) => `poly65 ${name}`),
    ...Object.keys(OWN_COMMANDS).map((name) => flagsOf(folder, name)),
    ...Object.entries(JSON_COMMANDS).map((entry) => jsonFields(folder, entry)),
    ...Object.entries(DIALECTS).map(([name, { options, cpus }]) => [
      ...Object.keys(options).map((option) => `dialect ${name} --option ${option}`),
      ...cpus.map((cpu) => `dialect ${name} --cpu ${cpu}`),
    ]),
    WARNING_CODES.map((code) => `warning ${code}`),
    keysOf({ properties: { ...properties, warnings: {}, dialectOptions: {} } }, "poly65.json "),
  ];
  return [...new Set((await Promise.all(parts)).flat())].sort();
}

test("nothing that was promised is gone, and nothing new is offered by accident", async (context) => {
  const now = await offered(folderWith(context, SOURCES));
  const promised = read("test/interface/promised.txt")
    .split("\n")
    .filter((line) => /^\w/.test(line));
  const gone = promised.filter((line) => !now.includes(line));
  const added = now.filter((line) => !promised.includes(line));
  context.expect(gone, "users depend on these").toEqual([]);
  context.expect(added.join("\n"), "if these are meant to last, add them to promised.txt").toBe("");
});

test("a program that uses all of the library's types still compiles", async (context) => {
  const options = "--ignoreConfig --strict --noEmit --module node16 --target es2022";
  const checked = await folderWith(context).run(
    `cd "${ROOT}" && node_modules/.bin/tsc ${options} test/interface/program.mts`,
  );
  context.expect(checked).toMatchObject({ status: 0, stdout: "" });
});
