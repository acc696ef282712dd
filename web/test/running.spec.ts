import { expect, test } from "./playground.js";

const CALLER = " org $600\n ldx #1\n jsr twice\n stx $80\n rts\ntwice inx\n inx\n rts";

test("the first example prints its primes", async ({ playground }) => {
  await playground.button("Run").click();
  await expect(playground.output).toHaveText(/^ +2 +3 +5 +7 +11 .* 241 251 $/);
});

test("step, step over, step back and break", async ({ page, playground }) => {
  const current = page.locator(".current-line");
  await playground.write(CALLER);
  for (const [key, line] of [
    ["F11", "ldx #1"],
    ["F11", "jsr twice"],
    ["F10", "stx $80"],
    ["F7", "rts"],
    ["F7", "inx"],
  ]) {
    await page.keyboard.press(key);
    await expect(current).toHaveText(line);
  }
  await expect(playground.register("X")).toHaveText("02");

  await page.locator(".cm-lineNumbers").getByText("5", { exact: true }).click();
  await playground.button("Run").click();
  await expect(playground.run).toHaveText("Paused: breakpoint");
  await expect(playground.register("PC")).toHaveText("0607");
  await page.locator(".picture i").first().click();
  await expect(page.locator(".dump .written")).toHaveText("03");

  await playground.button("Stop").click();
  await expect(playground.run).toHaveText("Ready");
  await expect(current).toHaveCount(0);
});

test("a breakpoint moves with its line, and holds on the first instruction", async ({ page, playground }) => {
  await playground.write(CALLER);
  for (const key of ["ControlOrMeta+Home", "ArrowDown", "F9", "ControlOrMeta+Home", "Enter", "Control+Enter"]) {
    await page.keyboard.press(key);
  }
  await expect(page.locator(".cm-lineNumbers .breakpoint")).toHaveText("3");
  await expect(page.locator(".current-line")).toHaveText("ldx #1");
  await playground.button("Run").click();
  await expect(playground.run).toHaveText("Ended: the program returned");
});

test("an endless program leaves the page and the assembler free", async ({ page, playground }) => {
  const printing = " mva #11 $342\n mwa #loop $344\n mwa #20 $348\n ldx #0\n jsr $e456";
  await playground.write(` org $600\nloop inc $80\n${printing}\n jmp loop`);
  await page.keyboard.press("Control+Enter");
  await expect(playground.register("Cycles")).toHaveText(/,\d{3},\d{3}$/);
  await expect(playground.run).toHaveText("Running");
  await playground.button("Pause").click();
  await expect(playground.run).toHaveText("Paused");

  await playground.button("Run").click();
  await expect(playground.run).toHaveText("Running");
  await playground.write(" org $600\n lda nowhere");
  await expect(playground.build).toHaveText("1 error");
  await expect(playground.run).toHaveText("Ready");
});

test("a program that reads a line waits for it", async ({ page, playground }) => {
  await page.getByLabel("Examples").selectOption("Mirror, for a C64 (xa)");
  await page.keyboard.press("Control+Enter");
  await expect(page.getByLabel("Input")).toBeFocused();
  await page.keyboard.type("ADA L\n");
  await expect(playground.run).toHaveText("Ended: the program returned");
  await expect(playground.output).toHaveText("YOUR NAME? ADA L IN THE MIRROR, L ADA");
});

test("a program with no bytes is refused in words", async ({ page, playground }) => {
  await playground.write("; nothing");
  await page.keyboard.press("Control+Enter");
  await expect(playground.notice).toContainText(/^Cannot run the program: .*no bytes/);
});

test("tests pass, fail at their place, and end if they are endless", async ({ page, playground }) => {
  await playground.write(
    " org $600\ntest_good lda #1\n ;; expect a = 1\n rts\ntest_bad lda #2\n ;; expect a = 3\n rts\ntest_endless inx\n jmp test_endless",
  );
  await page.keyboard.press("Control+Shift+Enter");
  await expect(page.getByRole("status", { name: "Tests" })).toHaveText("1 passed, 2 failed");
  await expect(page.locator(".failure")).toContainText(["expected a = 3, but a is 2 ($02)", "cycle limit"]);
  await expect(page.locator(".cm-lintRange-error").first()).toHaveText("a = 3");
  await expect(page.locator(".coverage")).toContainText("5 of 6 lines ran");
});

test("a step by line passes a line of several instructions, both ways", async ({ page, playground }) => {
  await playground.write(" org $600\n ldx #3\n mva:rpl #7 $80,x-\n rts");
  for (const [key, line] of [
    ["Shift+F11", "ldx #3"],
    ["Shift+F11", "mva:rpl #7 $80,x-"],
    ["Shift+F10", "rts"],
    ["Shift+F7", "mva:rpl #7 $80,x-"],
  ]) {
    await page.keyboard.press(key);
    await expect(page.locator(".current-line")).toHaveText(line);
  }
  await expect(playground.register("X")).toHaveText("03");
});
