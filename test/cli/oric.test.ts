// Building an Oric program: recognising the OSDK's xa, its tapes, and several sources as one program.
import { describe, expect, test } from "vitest";
import { assemble } from "../../src/index.js";
import { folderWith } from "../support/command.js";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const built = (source, options = {}) => assemble(source, { fileName: "main.s", ...options });

describe("source for the OSDK's xa", () => {
  test("is recognised by what link65 writes", () => {
    const { output, diagnostics } = built('#file "a.s"\n#define PAGE $3000 ; note: this\n sta PAGE,y\n');
    expect([hex(output), diagnostics]).toEqual(["990030", []]);
  });

  test("keeps the fork's errors while it has a mistake of its own", () => {
    const { diagnostics } = built('#file "a.s"\n nop ; note: this, that\n jmp nowhere\n');
    expect(diagnostics.map(({ code }) => code)).toEqual(["undefined-label"]);
  });

  test("gets one error that names the option, if nothing proves it", () => {
    const { diagnostics } = built(" .zero\n .text\n .long 1\n .long 2\n");
    expect(diagnostics).toHaveLength(1);
    expect(JSON.stringify(diagnostics)).toContain("--option release=osdk");
  });

  test("keeps the bytes of xa 2.4.1 where that accepts it, with a warning", () => {
    const { output, diagnostics } = built("#define SCREEN $bb80 ; text\n sta SCREEN,y\n");
    expect(hex(output)).toBe("8d80bb");
    expect(diagnostics.map(({ code }) => code)).toContain("ambiguous-dialect");
  });

  test("is left alone if the release is named", () => {
    expect(built('#file "a.s"\n nop\n', { dialectOptions: { release: "2.4" } }).ok).toBe(false);
  });

  // The OSDK's header wrote these bytes, with -nMAIN and $600.
  test("makes the tape that header makes", () => {
    const { output } = built("here jmp here\n", { format: "tap", dialectOptions: { release: "osdk" } });
    expect(hex(output)).toBe("16161624000080c706020600004d41494e004c0006");
  });
});

describe("several sources", () => {
  const FILES = { "src/a.s": " jsr part\n", "src/b.s": "part rts\n" };

  test("are one program with --join, and none of them is overwritten", async (context) => {
    const folder = folderWith(context, FILES);
    expect(hex((await folder.run("poly65 build --join src/a.s src/b.s -o -")).raw.stdout)).toBe("20031060");
    expect((await folder.run("poly65 build --join src/a.s src/b.s -o src/b.s")).stderr).toContain("would overwrite");
  });

  test("are one entry of poly65.json", async (context) => {
    const project = JSON.stringify({ sources: [{ source: Object.keys(FILES) }] });
    const folder = folderWith(context, { ...FILES, "poly65.json": project });
    expect(hex((await folder.run("cd src && poly65 build -o -")).raw.stdout)).toBe("20031060");
  });
});
