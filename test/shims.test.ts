// Which poly65 a launcher starts, when the package on Node has written it.
import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { folderWith, ROOT } from "./support/command.js";

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const { version } = JSON.parse(read("package.json"));
const standIn = (name) => `#!/bin/sh\n[ "$1" = --version ] && echo ${version} || echo ${name} "$@"\n`;

test("a launcher takes the executable, then the package, then the PATH's poly65, and names no Node", async (context) => {
  const files = ["poly65.cjs", "commands/shims.cjs", "commands/xa.cjs"].map((file) => [
    `at/${file}`,
    read(`dist/${file}`),
  ]);
  const folder = folderWith(context, {
    ...Object.fromEntries(files),
    "at/poly65": standIn("executable"),
    "other/poly65": standIn("other"),
  });
  const output = async (command) => (await folder.run(command)).stdout;
  await folder.run("chmod +x at/poly65 other/poly65 && node at/poly65.cjs shims tools");
  context.expect(await output("cat tools/xa")).toContain("exec 'node' ");
  context.expect(await output("tools/xa -w")).toBe("executable xa -w\n");
  context.expect(await output("rm at/poly65 && tools/xa --version")).toContain(`poly65 ${version}`);
  context.expect(await output('rm -r at && PATH="$PWD/other" tools/xa -w')).toBe("other xa -w\n");
});
