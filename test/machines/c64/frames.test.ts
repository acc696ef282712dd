// Each scene has to give the frame that VICE gave for it. The digests come from VICE, and never from poly65:
// docs/hardware.md tells how to record one.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { digestOf, pixelsOf } from "./scene.js";
import { SCENES } from "./scenes.js";

const RECORDED = JSON.parse(readFileSync(new URL("vice-frames.json", import.meta.url), "utf8"));

test("each recorded frame has a scene", () => {
  expect(Object.keys(RECORDED)).toEqual(Object.keys(SCENES));
});

test.each(Object.keys(SCENES))("%s", (name) => {
  expect(digestOf(pixelsOf(SCENES[name]))).toBe(RECORDED[name]);
});
