// The page as a user meets it, served by the built command. Every test also checks that the page logged no error and
// asked for nothing but its own files.

import fs from "node:fs";
import { test as base, expect } from "@playwright/test";
import { folderWith } from "../../test/support/command.js";
import { startPlayground } from "../../test/support/playground.js";

export { expect };

export class Playground {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Source" });
    this.problems = page.getByRole("region", { name: "Problems" });
    this.output = page.getByRole("log", { name: "Output" });
    for (const name of ["Build", "Run", "Notice"]) this[name.toLowerCase()] = page.getByRole("status", { name });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  register(name) {
    return this.page.locator(".registers > div", { has: this.page.getByText(name, { exact: true }) }).locator("dd");
  }

  async settle() {
    await expect(this.build).toHaveAttribute("aria-busy", "false");
  }

  /** In place of the whole text. */
  async write(text) {
    await this.editor.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
    await this.settle();
  }

  /** By name. */
  async drop(files) {
    const contents = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
    const dataTransfer = await this.page.evaluateHandle((contents) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of contents) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, contents);
    await this.page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
    await expect(this.notice).toContainText(contents.length === 1 ? contents[0][0] : `${contents.length} files`);
    await this.settle();
  }

  /** The item of the menu is named by its first word. */
  async choose(item) {
    await this.button("Download").click();
    await this.page.locator(".item", { has: this.page.getByText(item, { exact: true }) }).click();
  }

  async download(item) {
    // Chromium drops a download when more than ten come in one second.
    await this.page.waitForTimeout(150);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.choose(item)]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
  }
}

export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the pattern to learn what a fixture needs
    async ({}, use) => {
      const { url, stop } = await startPlayground();
      await use(url);
      stop();
    },
    { scope: "worker" },
  ],

  playground: async ({ context, page, site }, use) => {
    const faults = [];
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => request.url().startsWith(site) || faults.push(request.url()));
    await page.goto(site);
    const playground = new Playground(page);
    await expect(playground.build).toContainText("primes.obx");
    await use(playground);
    expect(faults).toEqual([]);
  },

  /** A folder in which to run the command. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  folder: async ({}, use) => {
    const cleanups = [];
    await use(folderWith({ onTestFinished: (cleanup) => cleanups.push(cleanup) }));
    for (const cleanup of cleanups) cleanup();
  },
});
