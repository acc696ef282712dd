// Starts VICE for a debugger. Its binary monitor listens on a free port of the loopback address, and nowhere else.

import { once } from "node:events";
import net, { type AddressInfo, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { BinaryMonitor, EmulatorLost } from "../../../debug/vice/binary-monitor.js";
import { ViceBackend } from "../../../debug/vice/vice-backend.js";
import { readCrt, readCrtProgram } from "../../../formats/commodore/cartridge.js";
import { readPrg, writePrg } from "../../../formats/commodore/prg.js";
import { aboutFile, CommandError, EXIT } from "../../system/command-error.js";
import type { Recipe } from "../project/recipes.js";
import type { LoadedTarget } from "../simulation/targets.js";
import { chooseEmulator } from "./choice.js";
import { deliver } from "./delivery.js";
import { EmulatorProcess } from "./emulator-process.js";
import { viceSettings } from "./emulators.js";

const LOOPBACK = "127.0.0.1";
const RETRY_MS = 50;
/** A socket closes a little before its process has ended, and the end of the process tells more. */
const ENDING_MS = 500;
/** With this, a jam stops the machine for the monitor, and opens no dialog. */
const STOP_AT_JAM = ["-jamaction", "2"];

export interface ViceSession {
  /** It stands at the program's first instruction. */
  readonly backend: ViceBackend;
  /** This gives the reason once VICE has ended, or has stopped answering. */
  readonly lost: Promise<string>;
}

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function connect(port: number, vice: EmulatorProcess, patienceMs: number): Promise<Socket> {
  for (const end = performance.now() + patienceMs; performance.now() < end; ) {
    const ending = await Promise.race([vice.ended, sleep(RETRY_MS)]);
    if (ending) throw new EmulatorLost(ending.explanation);
    const socket = net.connect({ host: LOOPBACK, port, noDelay: true });
    if (await once(socket, "connect").catch(() => false)) return socket;
  }
  throw new EmulatorLost(`VICE did not open its binary monitor within ${patienceMs / 1000} s`);
}

function monitorOn(socket: Socket, vice: EmulatorProcess, patienceMs: number): BinaryMonitor {
  const monitor = new BinaryMonitor((bytes) => socket.write(bytes), patienceMs);
  socket.on("data", (bytes) => monitor.receive(bytes));
  // An error also closes the socket.
  socket.on("error", () => {});
  socket.on("close", () => setTimeout(() => monitor.lose("VICE has closed its binary monitor"), ENDING_MS).unref());
  void vice.ended.then(({ explanation }) => monitor.lose(explanation));
  void monitor.lost.then(() => vice.stop()).then(() => socket.destroy());
  return monitor;
}

/**
 * A launch that fails throws a CommandError. `patienceMs` is how long VICE may take to open its monitor, to reach the
 * program, or to answer.
 */
export async function debugInVice(
  { program, machine, map, medium }: LoadedTarget,
  recipe: Recipe,
  patienceMs = 20_000,
): Promise<ViceSession> {
  const installed = chooseEmulator("vice", machine, recipe);
  const port = await freePort();
  const cartridge = medium?.cartridge;
  const bytes = cartridge ?? aboutFile(recipe.source, () => writePrg(program));
  const { start, segments } = aboutFile(recipe.source, () => (cartridge ? readCrtProgram(bytes) : readPrg(bytes)));
  if (cartridge && start === undefined)
    throw new CommandError(`${recipe.source}: the cartridge does not start by itself`);
  // VICE heeds no checkpoint at the first instruction after a reset.
  if (cartridge && readCrt(cartridge).mode === "ultimax") {
    throw new CommandError(
      `${recipe.source}: VICE cannot stop at the start of an Ultimax cartridge; leave out the emulator`,
    );
  }
  const info = { ...program, symbols: map.symbols, lines: [], files: [] };
  const delivery = deliver({ bytes, format: cartridge ? "crt" : "prg", info }, installed.emulator, recipe);
  const entry = delivery.sys ?? start!;
  const load = delivery.sys === undefined ? delivery.file : segments[0]!;
  const listen = ["-binarymonitor", "-binarymonitoraddress", `ip4://${LOOPBACK}:${port}`];
  const args = [...installed.args, ...viceSettings(delivery), ...STOP_AT_JAM, ...listen];
  const vice = new EmulatorProcess(installed, args, false, delivery.remove);
  let timer: NodeJS.Timeout | undefined;
  try {
    const monitor = monitorOn(await connect(port, vice, patienceMs), vice, patienceMs);
    const lateness = `VICE did not reach the program's start, ${map.describe(entry)}, within ${patienceMs / 1000} s`;
    timer = setTimeout(() => monitor.lose(lateness), patienceMs);
    const loaded = { map, entry, load, isCartridge: cartridge !== undefined };
    return { backend: await ViceBackend.start(loaded, monitor, () => vice.stop()), lost: monitor.lost };
  } catch (error) {
    await vice.stop();
    throw error instanceof EmulatorLost ? new CommandError(error.message, EXIT.failed) : error;
  } finally {
    clearTimeout(timer);
  }
}
