// The debugger's backend for VICE, against mocks. test/emulators has the real one.
import { test, vi } from "vitest";
import { debugInVice } from "../../src/cli/commands/emulator/vice.js";
import { ViceBackend } from "../../src/debug/vice/vice-backend.js";
import { mockVice } from "../support/mock-vice.js";
import { targetOf } from "../support/simulation.js";
import { launchOf, PROGRAM, testDebugging } from "../support/vice.js";

async function started() {
  const { map, boot } = targetOf(PROGRAM, { dialect: "xa" });
  const mock = mockVice(boot());
  const backend = await ViceBackend.start({ map, entry: map.lookUp("main"), load: "a.prg" }, mock.monitor, mock.close);
  return { mock, backend };
}

testDebugging(async () => (await started()).backend);

test("an emulator that stops answering is lost", async ({ expect, onTestFinished }) => {
  const { mock, backend } = await started();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  mock.isDeaf = true;
  const motion = backend.move({ kind: "run" });
  await vi.runAllTimersAsync();
  const explanation = "VICE did not answer within 20 s";
  expect(await motion).toEqual({ kind: "lost", explanation });
  await expect(backend.setRegister("a", 1)).rejects.toThrow(explanation);
  expect(await mock.monitor.lost).toBe(explanation);
});

/** The mock is a script that notes its process, and finds the port among its arguments. */
const PRELUDE = `require("fs").writeFileSync("pid", String(process.pid));
const [, host, port] = /ip4:..(.*):(.*)/.exec(process.argv.at(-1));
const serve = (act) => require("net").createServer((socket) => socket.once("data", () => act(socket))).listen(port, host);`;

test.concurrent.for([
  ["fails at once", 'console.log("no kernal"); process.exit(3)', "VICE ended with status 3\n  no kernal", 20_000],
  ["opens no port", "setInterval(() => {}, 1000)", "VICE did not open its binary monitor within 1 s", 1000],
  ["dies when it is asked", 'serve(() => process.kill(process.pid, "SIGKILL"))', "VICE was ended by SIGKILL", 20_000],
  ["talks nonsense", 'serve((socket) => socket.write("(C:$e5cf) hello"))', "is not in the protocol", 20_000],
  [
    "refuses, and will not be ended",
    'process.on("SIGTERM", () => {}); serve((socket) => socket.write(Buffer.from([2,2,0,0,0,0,0,0x82,1,0,0,0])))',
    "VICE refused a request, with the error $82",
    20_000,
  ],
])("a VICE that %s fails the launch, and is gone", async ([, script, message, patienceMs], context) => {
  const launch = launchOf(context, { program: process.execPath, args: ["mock.cjs"] });
  launch.folder.write("mock.cjs", PRELUDE + script);
  await context.expect(debugInVice(launch.target, launch.recipe, patienceMs)).rejects.toThrow(message);
  // A mock on a busy machine may be ended before it has noted anything.
  const pid = launch.folder.has("pid") && Number(launch.folder.text("pid"));
  if (pid) context.expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});
