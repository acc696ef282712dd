// One file under several paths, and programs of many files.
import { expect, test } from "vitest";
import { DISK } from "../../../src/cli/commands/lsp/surroundings.js";
import { editorWith, serverHere } from "../../support/editor.js";

const onDisk = (path) => DISK.similarPath(path) ?? path;
/** Like a FAT disk under Linux, it does not even correct the case in a real path. */
const IGNORES_CASE = {
  ...DISK,
  statusOf: (path) => DISK.statusOf(onDisk(path)),
  list: (folder) => DISK.list(onDisk(folder)),
  read(path) {
    const file = DISK.read(onDisk(path));
    return file && { ...file, path };
  },
};

const LIB = " lda #lives\n";
const mainWith = (name) => `lives equ 3\n org $600\n icl '${name}'\n`;

test.for([
  ["in another letter case", "INC/LIB.ASX", "true", IGNORES_CASE],
  ["through a link with another name", "other.asx", "ln -s inc/lib.asx other.asx", DISK],
  ["through a link to its folder", "linked/lib.asx", "ln -s inc linked", DISK],
  ["through a hard link", "twin.asx", "ln inc/lib.asx twin.asx", DISK],
])("a buffer is found %s", async ([, name, command, disk], context) => {
  const main = mainWith(name);
  const editor = await editorWith(context, { "a.asx": main, "inc/lib.asx": LIB }, { server: serverHere(disk) });
  await editor.folder.run(command);
  await editor.open("inc/lib.asx", `; unsaved\n${LIB}`);
  expect(editor.diagnostics).toEqual([]);
  expect(await editor.rename("inc/lib.asx", "l|ives", "men")).toEqual({
    "a.asx": main.replace("lives", "men"),
    "inc/lib.asx": "; unsaved\n lda #men\n",
  });
});

test.for([
  ["in another letter case", "INC/LIB.ASX", IGNORES_CASE],
  ["through a link to its folder", "linked/lib.asx", DISK],
])("a closed file that is also included %s is edited once, by its own name", async ([, name, disk], context) => {
  const files = { "a.asx": `${mainWith(name)} icl 'inc/lib.asx'\n`, "inc/lib.asx": LIB };
  const editor = await editorWith(context, files, { server: serverHere(disk) });
  await editor.folder.run("ln -s inc linked");
  await editor.open("a.asx");
  expect(await editor.rename("a.asx", "l|ives", "men")).toEqual({
    "a.asx": files["a.asx"].replace("lives", "men"),
    "inc/lib.asx": " lda #men\n",
  });
});

test("a workspace that is a link keeps the editor's name for it", async (context) => {
  const editor = await editorWith(context, { "real/a.asx": mainWith("lib.asx"), "real/lib.asx": LIB });
  await editor.folder.run("ln -s real seen");
  await editor.open("seen/a.asx");
  expect(await editor.references("seen/a.asx", "l|ives", false)).toEqual(["seen/lib.asx: lda #«lives»"]);
});

test("references and rename look at each of many includes only a few times", async (context) => {
  const count = 200;
  const names = Array.from({ length: count }, (_, index) => `part${index}/inc${index}.asx`);
  const files = Object.fromEntries(names.map((name) => [name, LIB]));
  files["a.asx"] = `lives equ 3\n org $600\n${names.map((name) => ` icl '${name}'\n`).join("")}`;
  let looks = 0;
  const counted = (method) => (path) => {
    looks++;
    return DISK[method](path);
  };
  const disk = { ...DISK, statusOf: counted("statusOf"), list: counted("list"), read: counted("read") };
  const editor = await editorWith(context, files, { server: serverHere(disk), open: [names[0]] });
  looks = 0;
  expect(await editor.references(names[0], "l|ives", false)).toHaveLength(count);
  expect(Object.keys(await editor.rename(names[0], "l|ives", "men"))).toHaveLength(count + 1);
  expect(looks).toBeLessThan(20 * count);
});
