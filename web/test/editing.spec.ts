import { expect, test } from "./playground.js";

test("type, see an error, fix it and run", async ({ page, playground }) => {
  await page.getByLabel("Examples").selectOption("An empty file");
  await page.getByLabel("Dialect").selectOption("xasm");
  await playground.editor.pressSequentially("score equ 42\n\torg $600\nlda #scroe\nrts");

  await expect(playground.build).toHaveText("1 error");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("scroe");
  await expect(page.locator(".has-error")).toHaveAttribute("data-message", 'undefined label "scroe"');
  await expect(playground.problems).toContainText('did you mean "score"?');
  await expect(playground.button("Run")).toBeDisabled();
  await expect(playground.output).toHaveAttribute("data-machine");

  await playground.button("Change scroe to score").click();
  await expect(playground.build).toHaveText("program.obx, 9 bytes");
  await expect(playground.problems).toBeHidden();

  await page.keyboard.press("Control+Enter");
  await expect(playground.run).toHaveText("Ended: the program returned");
  await expect(playground.register("A")).toHaveText("2A");
  await expect(playground.register("Cycles")).toHaveText("8");
});

test("each line has its address, bytes and cycles, and each token its colour", async ({ page, playground }) => {
  await playground.write(" org $600\nloop lda $1234,x ; żółw\n bne loop\n dta c'żab',1,2\n mva #1 $80\n sne:jsr loop");
  await expect(page.locator(".listing-address")).toHaveText(["0600", "0603", "0605", "060B", "060F"]);
  await expect(page.locator(".listing-bytes")).toHaveText([
    "BD 34 12",
    "D0 FB",
    "C5 BC 61 …",
    "A9 01 85 80",
    "D0 03 20 …",
  ]);
  await expect(page.locator(".listing-cycles")).toHaveText(["4+", "2/3", "", "5", "3-8"]);
  await expect(page.locator(".token-instruction")).toHaveText(["lda", "bne", "mva", "sne", "jsr"]);
  await expect(page.locator(".token-comment")).toHaveText("; żółw");
  await expect(page.locator(".token-number")).toHaveText(["$600", "$1234", "1", "2", "1", "$80"]);
});

test("a symbol leads to its definition and to its place in memory", async ({ page, playground }) => {
  await playground.write(" org $600\nstart rts\n org $4010\ntable dta $ab");
  await playground.button("Symbols").first().click();
  await page.getByLabel("Filter").fill("tab");
  await expect(page.getByRole("table", { name: "Symbols" }).getByRole("row")).toHaveCount(1);
  await playground.button("table").click();
  await expect(page.locator(".cm-activeLine")).toHaveText("table dta $ab");
  await playground.button("$4010").click();
  await expect(page.locator(".dump .data")).toHaveText("AB");
  await expect(page.locator(".picture .code")).toHaveAttribute("title", "$0600-$06FF: 1 byte used");
  await page.getByRole("slider").press("ArrowUp");
  await expect(page.getByRole("slider")).toHaveAttribute("aria-valuetext", "$2000");
});

test("every example assembles without a word, in the dialect that it names", async ({ page, playground }) => {
  const titles = await page.locator(".examples option:not([hidden])").allTextContents();
  for (const title of titles.filter((each) => each !== "An empty file")) {
    await page.getByLabel("Examples").selectOption(title);
    await playground.settle();
    await expect(playground.build, title).toHaveText(/^\w[\w.-]+, [1-9]\d+ bytes$/);
    const [, dialect] = /\((\w+)\)$/.exec(title.replace("/", "").toLowerCase());
    await expect(page.getByLabel("Dialect").locator(":checked"), title).toHaveText(`auto: ${dialect}`);
  }
});

test("the source outlasts a reload, and an example can be undone", async ({ page, playground }) => {
  await playground.write("; my own work");
  await page.reload();
  await expect(playground.editor).toHaveText("; my own work");
  await page.getByLabel("Examples").selectOption({ index: 1 });
  await expect(playground.editor).toContainText("Eratosthenes");
  await playground.button("Undo").click();
  await expect(playground.editor).toHaveText("; my own work");
});

test("markup in a source, a label, a file name and the output stays text", async ({ page, playground }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const name = `${markup}.asx`;
  const print = ` org $600\n mva #11 $342\n mwa #text $344\n mwa #${markup.length} $348\n ldx #0\n jmp $e456`;
  await playground.drop({ [name]: `${print}\ntext dta c'${markup}' ; ${markup}\n` });
  await expect(playground.notice).toContainText(name);
  await expect(page.locator(".files .tab")).toHaveText(name);
  await playground.button("Run").click();
  await expect(playground.output).toHaveText(markup);
  await page.getByText("text", { exact: true }).first().hover();
  await expect(page.locator(".explanation")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(1);

  await playground.write(`${markup} nop\n icl '${markup}x'`);
  await expect(playground.problems).toContainText(`cannot find the file "${markup}x`);
  await page.locator(".cm-lintRange-error").last().hover();
  await expect(page.locator(".cm-diagnosticText")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(1);
});

test("a name is explained, completed and followed into another file", async ({ page, playground }) => {
  await playground.button("New file").click();
  await page.keyboard.type("names.asx\n");
  await playground.write("border equ $d020 ; the frame's colour");
  await playground.button("primes.asx").click();
  await playground.write(" icl 'names.asx'\n org $600\n sta ");
  await page.keyboard.type("bor");
  await page.getByRole("option", { name: "border" }).click();
  await expect(playground.build).toHaveText("primes.obx, 9 bytes");
  await page.locator(".token-symbol").hover();
  await expect(page.locator(".explanation")).toContainText(/\$D020.*the frame's colour/s);
  await page.keyboard.press("ControlOrMeta+B");
  await expect(playground.editor).toContainText("equ $d020");
});

test("a macro's code stands beside its call, where a breakpoint can be too", async ({ page, playground }) => {
  await playground.write("; poly65 dialect=atasm\n .macro both\n inx\n iny\n .endm\n *= $600\n nop\n both\n rts");
  await expect(page.locator(".listing-bytes")).toHaveText(["E8", "C8", "EA", "E8 C8", "60"]);
  await page.locator(".cm-lineNumbers").getByText("8", { exact: true }).click();
  await playground.button("Run").click();
  // At a macro's first instruction the program is shown at the call.
  await expect(page.locator(".current-line")).toHaveText("both");
});

test("the limit on statements is one that a browser has memory for", async ({ playground }) => {
  await playground.write(` opt h-\n${" org 0\n:60000 nop\n".repeat(9)}`);
  await expect(playground.problems).toContainText("more than the limit of 0.5 million statements");
});
