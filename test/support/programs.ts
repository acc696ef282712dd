// The conformance cases as a stock of small programs, which between them use all that each dialect has.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { assemble } from "../../src/index.js";
import { headValues, inputBytes, readCaseFile } from "./case-file.js";

function casesIn(name) {
  const folder = fileURLToPath(new URL(`../conformance/${name}`, import.meta.url));
  const files = fs.readdirSync(folder).filter((entry) => entry.endsWith(".cases"));
  return files.flatMap((file) => readCaseFile(path.join(folder, file)));
}

/** A program is `{ name, dialect, main, files }`, with one character of a file for each byte. */
export function readerOf({ files }) {
  return (name) => {
    const found = Object.keys(files).find((each) => each.toLowerCase() === name.toLowerCase());
    return found === undefined ? undefined : Buffer.from(files[found], "latin1");
  };
}

export function assembled(program, options = {}) {
  const readFile = readerOf(program);
  return assemble(readFile(program.main), { dialect: program.dialect, fileName: program.main, readFile, ...options });
}

export function programsIn(dialect) {
  return casesIn(dialect).flatMap((each) => {
    const inputs = each.inputs.filter(({ words }) => words[1] !== "from");
    const files = Object.fromEntries(
      inputs.map((input) => [input.words[0], inputBytes(each, input).toString("latin1")]),
    );
    const words = headValues(each, "$ ").join(" ").split(" ");
    const main = words.find((word) => Object.hasOwn(files, word));
    return main === undefined ? [] : [{ name: each.name, dialect, main, files }];
  });
}

/** Those that assemble, and whose files are all lines of ASCII that are read as source. */
export function cleanProgramsIn(dialect) {
  const isClean = (text) => /^[\n -~]*\n$/.test(text) && !/\b(ins|incbin)\b|\.bin\b/i.test(text);
  const programs = programsIn(dialect).map((each) => withEachFile(each, (text) => text.replaceAll("\t", " ")));
  return programs.filter((each) => Object.values(each.files).every(isClean) && assembled(each).ok);
}

export function withEachFile(program, change) {
  const files = Object.entries(program.files).map(([name, text]) => [name, change(text)]);
  return { ...program, files: Object.fromEntries(files) };
}

/** The output in hex, or else the first error. */
export function outcomeOf(program, options) {
  const { ok, output, diagnostics } = assembled(program, options);
  return ok ? Buffer.from(output).toString("hex") : diagnostics.find(({ severity }) => severity === "error").message;
}
