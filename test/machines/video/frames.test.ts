// Each scene has to give the frame that Atari800 gave for it. The digests come from Atari800, and never from poly65:
// docs/hardware.md tells how to record one.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hardwareComputer } from "../../../src/machines/hardware-machines.js";
import { buildScene } from "./scene.js";
import { SCENES } from "./scenes.js";

const RECORDED = JSON.parse(readFileSync(new URL("atari800-frames.json", import.meta.url), "utf8"));
/** By then the program has set its registers, and shown the collisions of a whole frame. */
const FRAMES = 4;

function digestOf(scene, tv) {
  const computer = hardwareComputer(buildScene(scene), { tv, frames: FRAMES });
  expect(computer.run()).toBe("frames");
  return createHash("sha256").update(computer.hardware.picture().pixels).digest("hex").slice(0, 16);
}

test("each recorded frame has a scene", () => {
  expect(Object.keys(RECORDED)).toEqual(Object.keys(SCENES));
});

test.each(Object.keys(SCENES))("%s", (name) => {
  expect(digestOf(SCENES[name], "pal")).toBe(RECORDED[name]);
});

test.each(["colours from interrupts", "PRIOR $31"])("%s is the same on NTSC", (name) => {
  expect(digestOf(SCENES[name], "ntsc")).toBe(RECORDED[name]);
});
