// A CPU with 64 KiB of RAM and nothing else.

import type { BuildMachine } from "../machine.js";

export const buildBare: BuildMachine = () => ({ roms: [], entryNames: new Map(), routines: new Map(), exits: [] });
