// As much of VICE's binary monitor as the backend uses, over a simulated CPU. It answers in small pieces, as a socket may.
import { BinaryMonitor } from "../../src/debug/vice/binary-monitor.js";

const REGISTERS = Object.entries({ PC: "pc", FL: "p", SP: "sp", Y: "y", X: "x", A: "a", CYC: "cycles" });
const word = (value) => [value & 0xff, (value >> 8) & 0xff];
const long = (value) => [...word(value), ...word(value >>> 16)];
const array = (items) => [...word(items.length), ...items.flatMap((item) => [item.length, ...item])];
/** The mock sees only the accesses of LDA, STA and INC with an absolute address. */
const OPERATIONS = { 173: 1, 141: 2, 238: 2 };

export function mockVice(computer) {
  const checkpoints = new Map();
  let [lastNumber, isRunning] = [0, false];
  const respond = (type, id, body = []) => {
    const bytes = Buffer.concat([Buffer.from([2, 2, ...long(body.length), type, 0, ...long(id)]), Buffer.from(body)]);
    for (const piece of [bytes.subarray(0, 5), bytes.subarray(5, 13), bytes.subarray(13)]) monitor.receive(piece);
  };
  const stop = (hits) => {
    isRunning = false;
    for (const { first, operation } of hits) respond(0x11, -1, [...long(0), 1, ...word(first), 0, 0, 1, 1, operation]);
    respond(0x62, -1, word(computer.pc));
  };
  const hitsOf = (operation, address) =>
    [...checkpoints.values()].filter(
      (each) => each.isEnabled && each.operation === operation && address >= each.first && address <= each.last,
    );
  let isLoading = true;
  const run = () => {
    for (let count = 0; count < 20_000 && isRunning; count++) {
      const accesses = hitsOf(OPERATIONS[computer.peek(computer.pc)], computer.word(computer.pc + 1));
      const hasJammed = !isLoading && computer.step() === "jam";
      isLoading = false;
      const hits = [...hitsOf(4, computer.pc).filter(({ floor = 0 }) => computer.sp >= floor), ...accesses];
      if (hits.length > 0 || hasJammed) stop(hits);
    }
    if (isRunning) setImmediate(run);
  };
  const commands = {
    1: () => Buffer.concat([Buffer.from([0, 0]), computer.memory]),
    2: (body) => computer.memory.set(body.subarray(8), body.readUint16LE(1)),
    18: (body) => {
      const [first, last] = [body.readUint16LE(0), body.readUint16LE(2)];
      checkpoints.set(++lastNumber, { first, last, isEnabled: body[5], operation: body[6] });
      return long(lastNumber);
    },
    19: (body) => void checkpoints.delete(body.readUint32LE(0)),
    21: (body) => void Object.assign(checkpoints.get(body.readUint32LE(0)), { isEnabled: body[4] }),
    34: (body) => {
      checkpoints.get(body.readUint32LE(0)).floor = Number.parseInt(/^SP >= \$(\w+)$/.exec(body.subarray(5))[1], 16);
    },
    49: () => array(REGISTERS.map(([, field], id) => [id, ...word(computer[field])])),
    50: (body) => void Object.assign(computer, { [REGISTERS[body[4]][1]]: body.readUint16LE(5) }),
    131: () => array(REGISTERS.map(([name], id) => [id, 16, name.length, ...Buffer.from(name)])),
    170: () => {
      isRunning = true;
      setImmediate(run);
    },
  };
  const serve = (request) => {
    if (mock.isDeaf) return;
    if (isRunning) stop([]);
    respond(request[10], request.readUint32LE(6), commands[request[10]]?.(request.subarray(11)));
  };
  const monitor = new BinaryMonitor((bytes) => queueMicrotask(() => serve(Buffer.from(bytes))), 20_000);
  const close = async () => {
    isRunning = false;
    monitor.lose("closed");
  };
  const mock = { monitor, close, isDeaf: false };
  return mock;
}
