// An editor's side of the Debug Adapter Protocol, talking to `poly65 dap` in a process of its own.
import { spawn } from "node:child_process";
import path from "node:path";
import { TOOL_FOLDER } from "./command.js";

class DebugClient {
  /** All events that have come, and those of them that no test has waited for yet. */
  events = [];
  unread = [];
  stderr = "";
  responses = new Map();
  sequence = 0;
  received = Buffer.alloc(0);
  waiting = [];

  constructor(folder, env) {
    this.folder = folder;
    this.process = spawn(path.join(TOOL_FOLDER, "poly65"), ["dap"], { cwd: folder, env: { ...process.env, ...env } });
    this.exited = new Promise((resolve) => this.process.on("close", resolve));
    this.process.stdout.on("data", (chunk) => this.receive(chunk));
    this.process.stderr.on("data", (chunk) => {
      this.stderr += chunk;
    });
  }

  receive(chunk) {
    this.received = Buffer.concat([this.received, chunk]);
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(this.received.toString("latin1", 0, 40)) ?? [];
      if (header === undefined || this.received.length < header.length + Number(length)) break;
      const message = JSON.parse(this.received.subarray(header.length, header.length + Number(length)));
      this.received = this.received.subarray(header.length + Number(length));
      if (message.type === "response") this.responses.set(message.request_seq, message);
      else for (const list of [this.events, this.unread]) list.push(message);
    }
    for (const wake of this.waiting.splice(0)) wake();
  }

  async until(find) {
    for (let found = find(); ; found = find()) {
      if (found) return found;
      await new Promise((resolve) => this.waiting.push(resolve));
    }
  }

  /** Gives the body of the response, and throws its message if the request has failed. */
  async request(command, args) {
    const seq = ++this.sequence;
    const text = JSON.stringify({ seq, type: "request", command, arguments: args });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    const { success, message, body } = await this.until(() => this.responses.get(seq));
    if (!success) throw new Error(message);
    return body;
  }

  /** Gives the body of the next event that has one of the names. */
  async event(...names) {
    const found = await this.until(() => this.unread.find(({ event }) => names.includes(event)));
    this.unread.splice(this.unread.indexOf(found), 1);
    return found.body;
  }

  output(category) {
    return this.events
      .flatMap(({ event, body }) => (event === "output" && body.category === category ? body.output : []))
      .join("");
  }

  /** Gives the event with which the motion ends. */
  async move(command, args = {}) {
    await this.request(command, { threadId: 1, ...args });
    return this.event("stopped", "exited");
  }

  /** Each breakpoint is a line's number, or an object of the protocol. */
  async breakAt(file, ...points) {
    const breakpoints = points.map((point) => (typeof point === "number" ? { line: point } : point));
    return (await this.request("setBreakpoints", { source: { path: path.join(this.folder, file) }, breakpoints }))
      .breakpoints;
  }

  /** Gives each frame as `name file:line`. */
  async stack() {
    const { stackFrames } = await this.request("stackTrace", { threadId: 1 });
    return stackFrames.map(({ name, source, line }) => (source ? `${name} ${source.name}:${line}` : name));
  }

  async line() {
    return (await this.request("stackTrace", { threadId: 1, levels: 1 })).stackFrames[0].line;
  }

  async evaluate(expression, context = "watch") {
    return (await this.request("evaluate", { expression, context, frameId: 1 })).result;
  }

  /** Gives the reference of a scope, or of a variable below it. */
  async reference(scope, ...names) {
    let found = (await this.request("scopes", { frameId: 1 })).scopes.find(({ name }) => name === scope);
    for (const wanted of names)
      found = (await this.request("variables", found)).variables.find(({ name }) => name === wanted);
    return found.variablesReference;
  }

  async variables(...way) {
    const { variables } = await this.request("variables", { variablesReference: await this.reference(...way) });
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async set(way, name, value) {
    return (await this.request("setVariable", { variablesReference: await this.reference(...way), name, value })).value;
  }
}

/** Starts an adapter in the folder, which is ended with the test. Pass the test's context. */
export async function debugClient({ onTestFinished }, folder, { editor, env } = {}) {
  const client = new DebugClient(folder, env);
  onTestFinished(() => {
    client.process.stdin.end();
    return client.exited;
  });
  client.capabilities = await client.request("initialize", { adapterID: "poly65", pathFormat: "path", ...editor });
  await client.event("initialized");
  return client;
}

/** Launches a program, and waits until it stands at its first instruction. */
export async function stoppedAtEntry(context, folder, settings, options) {
  const client = await debugClient(context, folder, options);
  await client.request("launch", { stopOnEntry: true, ...settings });
  await client.move("configurationDone");
  return client;
}
