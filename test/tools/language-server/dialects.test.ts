// Every feature, in every dialect.
import { describe, expect, test } from "vitest";
import { DIALECT_NAMES } from "../../../src/driver/registry.js";
import { editorWith } from "../../support/editor.js";
import { SAMPLES } from "./samples.js";

const containing = (...texts) => texts.map((text) => expect.stringContaining(text));

describe.each(DIALECT_NAMES)("%s", (dialect) => {
  const { main, library, includedName, local, condition, macroCall, files } = SAMPLES[dialect];
  const start = (context, ...open) => editorWith(context, files, { open });

  test("an unsaved mistake is marked, its quick fix mends it, and the rest goes on working", async (context) => {
    const editor = await start(context, main);
    expect(editor.diagnostics).toEqual([]);
    await editor.replace(main, "jsr clear", "jsr claer");
    expect(editor.diagnostics).toEqual([expect.stringMatching(/^undefined-label main.*jsr «claer»$/)]);
    const [fix, ...others] = await editor.ask("codeAction", main, "jsr |claer", { context: { diagnostics: [] } });
    expect([fix.title, others]).toEqual(["Change claer to clear", []]);
    expect(editor.edited(fix.edit)).toEqual({ [main]: files[main] });
    expect(await editor.hover(main, "sta col|our")).toContain("$02C8");
    await editor.replace(main, "claer", "clear");
    expect(editor.diagnostics).toEqual([]);
  });

  test("an included file is understood through its main file, which need not be open", async (context) => {
    const editor = await start(context, library);
    expect(editor.diagnostics).toEqual([]);
    expect(await editor.definitions(library, "lda ta|ble")).toEqual([expect.stringMatching(/^main.*«table»/)]);
  });

  test("a definition is found across files, and in the right scope", async (context) => {
    const editor = await start(context, main, library);
    expect(await editor.definitions(main, "jsr clear|")).toEqual(containing("«clear» ldy"));
    expect(await editor.definitions(main, "lo|op ; first")).toEqual(containing(`«${local}» dex`));
    expect(await editor.definitions(library, "lo|op ; second")).toEqual(containing(`«${local}» lda`));
    const [included] = await editor.ask("definition", main, `${includedName}|`);
    expect(editor.name(included.uri)).toBe(library);
  });

  test("references include arguments of macros and lines that are not assembled", async (context) => {
    const editor = await start(context, main);
    const inMain = ["sta «colour»", "inc «colour»", "dec «colour»", ...(macroCall ? ["«colour»"] : [])];
    const found = await editor.references(main, "|colour", false);
    expect(found.filter((place) => place.startsWith(main))).toEqual(containing(...inMain));
    expect(found.filter((place) => place.startsWith(library))).toEqual(containing("sta «colour» ; again"));
    expect(await editor.references(main, "lo|op dex")).toEqual(containing("» dex", "» ; first"));
    expect((await editor.ask("documentHighlight", main, "lo|op dex")).map(({ kind }) => kind)).toEqual([3, 2]);
  });

  test("a rename changes every use and nothing else", async (context) => {
    const editor = await start(context, main);
    const everywhere = (name) => files[name].replaceAll("colour", "border");
    expect(await editor.rename(main, "inc co|lour", "border")).toEqual({
      [main]: everywhere(main),
      [library]: everywhere(library),
    });
    const again = local.replace("loop", "again");
    expect(await editor.rename(main, "lo|op dex", again)).toEqual({ [main]: files[main].replaceAll(local, again) });
  });

  test("a rename to a name that is taken, or to no name, is refused", async (context) => {
    const editor = await start(context, main);
    for (const name of ["table", "two words", "9", "", "a;b"]) {
      await expect(editor.rename(main, "|start", name), name).rejects.toThrow(`cannot rename start to "${name}": `);
    }
    await expect(editor.ask("prepareRename", main, "l|dx")).rejects.toThrow("there is no label");
  });

  test("a hover gives a name's value and comment, and an instruction's bytes, cycles and flags", async (context) => {
    const editor = await start(context, main, library);
    expect(await editor.hover(main, "sta c|olour")).toMatch(/^constant colour = \$02C8 \(712\)\n.*\n\nthe border\n/);
    expect(await editor.hover(main, "|start")).toMatch(
      /^label start = \$2000 .*\n\nFills the screen,\nand returns\.\n/,
    );
    expect(await editor.hover(main, "s|ta colour")).toBe(
      "Store A.\n\nFlags: none\n\n$2002  8D C8 02  sta $02C8     4\n\n3 bytes, 4 cycles (absolute)",
    );
    expect(await editor.hover(main, "|bne")).toContain("2 cycles, or 3 if the branch is taken");
    expect(await editor.hover(library, "|lda")).toMatch(/Flags: N Z.*or 5 if the index crosses a page/s);
    expect(await editor.hover(main, `|${condition} debug`)).toContain("Assemble what follows");
    expect(await editor.hover(main, "Fi|lls")).toBeUndefined();
  });

  test("completion offers keywords, then the names in scope, and nothing in a comment", async (context) => {
    const editor = await start(context, main);
    await editor.replace(main, "ldx #8", "ld");
    const keywords = await editor.completions(main, " ld|\n");
    expect(keywords).toEqual(expect.arrayContaining(["ldx", condition]));
    expect(keywords).not.toContain("colour");
    await editor.replace(main, " ld\n", " ldx #<co\n");
    const names = await editor.completions(main, "#<co|");
    expect(names).toEqual(expect.arrayContaining(["colour", "clear", "table", local]));
    expect(names.filter((name) => name === "ldx" || name === "co")).toEqual([]);
    expect(await editor.completions(main, "the bor|")).toEqual([]);
  });

  test("the outline has locals under their routine, and the search covers included files", async (context) => {
    const editor = await start(context, main);
    const outline = await editor.ask("documentSymbol", main);
    const shape = outline.map(({ name, children = [] }) => [name, ...children.map((child) => child.name)].join(" "));
    expect(shape).toEqual(["colour", "debug", ...(macroCall?.match(/^\w+/) ?? []), `start ${local}`, "table"]);
    const found = await editor.connection.sendRequest("workspace/symbol", { query: "CLR" });
    expect(found.map(({ location }) => editor.describe(location))).toEqual(containing("«clear»", "«colour»"));
  });

  test("comments, routines and conditions fold", async (context) => {
    const editor = await start(context, main);
    const row = (text) => editor.position(main, `|${text}`).line;
    expect(await editor.ask("foldingRange", main)).toEqual(
      expect.arrayContaining([
        { startLine: row("Fills"), endLine: row("and returns"), kind: "comment" },
        { startLine: row("start"), endLine: row("table") - 1 },
        { startLine: row(`${condition} debug`), endLine: row("dec colour") },
      ]),
    );
  });

  test("semantic tokens tell labels from constants, and mark what is not assembled", async (context) => {
    const editor = await start(context, main);
    const tokens = await editor.tokens(main);
    const row = (text) =>
      tokens[editor.position(main, `|${text}`).line].filter((token) => !/^\d+ +comment/.test(token));
    expect(row("start")).toEqual(["start function definition", "lda keyword", "1 number"]);
    expect(row("sta colour")).toEqual(["sta keyword", "colour variable readonly"]);
    expect(row("inc colour")).toEqual(["inc keyword inactive", "colour variable readonly inactive"]);
    expect(row("Fills")).toEqual(["; Fills the screen, comment"]);
    expect(tokens.flat().filter((token) => /^\D.* inactive/.test(token))).toHaveLength(4);
  });

  test("cycles stand after each statement, and a macro's are summed at its call", async (context) => {
    const editor = await start(context, main);
    const hints = await editor.ask("inlayHint", main);
    const after = (text) => {
      const { line, character } = editor.position(main, `${text}|`);
      return hints.find(({ position }) => position.line === line && position.character === character)?.label;
    };
    expect(["lda #1", `bne ${local}`, "jsr clear", "inc colour", "1,2,3"].map(after)).toEqual([
      "2 cyc",
      "2/3 cyc",
      "6 cyc",
      undefined,
      undefined,
    ]);
    if (macroCall) expect(after(macroCall)).toBe("6 cyc");
  });

  test.runIf(macroCall)("a macro can be found, renamed and hovered over", async (context) => {
    const editor = await start(context, main);
    const [name] = macroCall.match(/^\w+/);
    expect(await editor.definitions(main, `|${macroCall}`)).toEqual([
      expect.stringMatching(`(define|macro) «${name}»`),
    ]);
    expect(await editor.rename(main, `|${macroCall}`, "paint")).toEqual({
      [main]: files[main].replaceAll(name, "paint"),
    });
    expect(await editor.hover(main, `|${macroCall}`)).toMatch(/lda #\$07 +2\n.*sta \$02C8 +4\n\n5 bytes, 6 cycles/);
    expect(await editor.completions(main, "r|ts")).toContain(name);
  });
});
