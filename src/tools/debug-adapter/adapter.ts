// The debug adapter: requests of the Debug Adapter Protocol go in, and act on a backend of the debug session.
// Requests are served one after another, in the order of their arrival. A motion goes on between them.

import { DebugSession, Event, OutputEvent, Response } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Motion } from "../../debug/stepping.js";
import { Diagnostic } from "../../diagnostics/diagnostic.js";
import { BreakpointLists, type Wanted } from "./breakpoint-lists.js";
import { type Client, Execution, THREAD } from "./execution.js";
import { Inspection } from "./inspection.js";
import { diagnosticText, type Print, refusal, type Surroundings } from "./launch.js";
import { disassemble, readMemory, writeMemory } from "./memory.js";
import type { Screen } from "./screen.js";
import { INPUT_REQUEST, NEXT_PICTURE_REQUEST } from "./screen-protocol.js";
import { Sources } from "./sources.js";

const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
};

/** An editor shows the error of any other request where its answer would have been. */
const REQUESTS_WITH_ALERT = ["launch", "restart", "attach"];
const ERROR_ID = 1;

/** It takes the request's arguments, and gives the body of the response. */
type Handler = (args: Dap.Request["arguments"]) => unknown;

export class DebugAdapter extends DebugSession {
  private queue: Promise<unknown> = Promise.resolve();
  private editor: Partial<Dap.InitializeRequestArguments> = {};
  private settings: object = {};
  private launched: { readonly execution: Execution; readonly inspection: Inspection } | undefined;
  private isConfigured = false;
  /** What has to wait until the response to the current request has been sent. */
  private afterResponse: (() => void)[] = [];
  /** Programs print a character at a time, and editors want fewer events than that. */
  private printed = "";

  private readonly print: Print = (text, category) => {
    if (category !== "stdout") return this.client.send(new OutputEvent(text, category));
    if (this.printed === "") setTimeout(() => this.flush());
    this.printed += text;
  };

  private readonly client: Client = {
    print: this.print,
    send: (event) => {
      this.flush();
      this.sendEvent(event);
    },
    explain: (thrown) => (thrown instanceof Diagnostic ? diagnosticText(thrown) : this.surroundings.explain(thrown)),
  };

  private readonly breakpoints = new BreakpointLists(this.print, this.client.explain);

  private readonly handlers: Readonly<Record<string, Handler>> = {
    initialize: (args) => this.initialize(args),
    launch: (args) => this.launch(args),
    restart: (args: Dap.RestartArguments) => this.launch(args.arguments ?? this.settings),
    configurationDone: () => this.configurationDone(),
    terminate: () => this.end(() => this.client.send(new Event("terminated"))),
    disconnect: () => this.end(this.onEnd),

    setBreakpoints: (args) => this.setLineBreakpoints(args),
    setFunctionBreakpoints: (args) => this.setList("function", args.breakpoints),
    setInstructionBreakpoints: (args) => this.setList("instruction", args.breakpoints),
    setDataBreakpoints: (args) => this.setList("data", args.breakpoints),
    setExceptionBreakpoints: () => ({ breakpoints: [] }),
    dataBreakpointInfo: (args) => this.inspection.dataBreakpointInfo(args),

    continue: () => this.move({ kind: "run" }),
    reverseContinue: () => this.move({ kind: "reverse" }),
    next: (args) => this.step("over", args),
    stepIn: (args) => this.step("into", args),
    stepBack: (args) => this.step("back", args),
    stepOut: () => this.move({ kind: "out" }),
    pause: () => void this.afterResponse.push(() => this.launched?.execution.pause()),

    threads: () => ({ threads: [THREAD] }),
    stackTrace: (args) => this.inspection.stackTrace(args),
    source: (args: Dap.SourceArguments) => ({ content: this.inspection.sources.text({ ...args, ...args.source }) }),
    scopes: async () => ({ scopes: await this.inspection.variables.scopes() }),
    variables: async (args) => ({ variables: await this.inspection.variables.list(args.variablesReference) }),
    evaluate: (args) => this.evaluate(args),
    setVariable: (args) => this.changed(this.inspection.setVariable(args)),
    setExpression: (args) => this.changed(this.inspection.setExpression(args)),
    readMemory: (args) => readMemory(this.inspection.backend, args),
    writeMemory: (args) => this.changed(writeMemory(this.inspection.backend, args)),
    disassemble: (args) => ({ instructions: disassemble(this.inspection.backend, this.inspection.sources, args) }),
    [INPUT_REQUEST]: (args) => this.screen.take(args),
    [NEXT_PICTURE_REQUEST]: () => this.screen.wantPicture(),
  };

  constructor(
    private readonly surroundings: Surroundings,
    /** This is called when the editor has left, and the machine has been closed. */
    private readonly onEnd: () => void,
  ) {
    super();
  }

  override shutdown(): void {
    this.queue = this.queue.then(() => this.launched?.execution.close()).finally(this.onEnd);
  }

  protected override dispatchRequest(request: Dap.Request): void {
    this.queue = this.queue.then(() => this.serve(request));
  }

  private async serve(request: Dap.Request): Promise<void> {
    const { command } = request;
    const response: Dap.Response = new Response(request);
    try {
      if (!Object.hasOwn(this.handlers, command)) throw refusal(`poly65 does not serve the request "${command}"`);
      response.body = await this.handlers[command]!(request.arguments ?? {});
    } catch (thrown) {
      const message = this.client.explain(thrown);
      // The message is given as a variable, since braces in a format have a meaning.
      const error = {
        id: ERROR_ID,
        format: "{message}",
        variables: { message },
        showUser: REQUESTS_WITH_ALERT.includes(command),
      };
      Object.assign(response, {
        success: false,
        message,
        body: { error: /[{}]/.test(message) ? error : { ...error, format: message } },
      });
    }
    this.sendResponse(response);
    for (const action of this.afterResponse.splice(0)) action();
  }

  private get program(): NonNullable<DebugAdapter["launched"]> {
    if (this.launched === undefined) throw refusal("no program has been launched");
    return this.launched;
  }

  private get inspection(): Inspection {
    return this.program.inspection;
  }

  private get screen(): Screen {
    const { screen } = this.program.execution;
    if (screen === undefined) throw refusal('this machine has no chips; launch it with "hardware": true');
    return screen;
  }

  private flush(): void {
    if (this.printed !== "") this.sendEvent(new OutputEvent(this.printed, "stdout"));
    this.printed = "";
  }

  private sendAfterResponse(event: string, body?: object): void {
    this.afterResponse.push(() => this.client.send(new Event(event, body)));
  }

  private initialize(editor: Dap.InitializeRequestArguments): Dap.Capabilities {
    if (editor.pathFormat === "uri") throw refusal("poly65 takes paths, and not URIs");
    this.editor = editor;
    this.sendAfterResponse("initialized");
    return CAPABILITIES;
  }

  /** If a restart fails, the old program stays. */
  private async launch(settings: object): Promise<void> {
    const launch = await this.surroundings.launch(settings, this.print);
    const { backend } = launch;
    const { linesStartAt1 = true, columnsStartAt1 = true } = this.editor;
    if (this.launched) this.client.send(new Event("continued", { threadId: THREAD.id }));
    await this.launched?.execution.close();
    const inspection = new Inspection(backend, new Sources(launch, Number(linesStartAt1)), Number(columnsStartAt1));
    const execution = new Execution(launch, this.breakpoints, this.client);
    this.settings = settings;
    this.launched = { execution, inspection };
    this.sendAfterResponse("capabilities", { capabilities: { supportsStepBack: backend.capabilities.canReverse } });
    for (const breakpoint of launch.isPlainRun ? [] : await this.breakpoints.moveTo(inspection)) {
      this.sendAfterResponse("breakpoint", { reason: "changed", breakpoint });
    }
    if (this.isConfigured) this.afterResponse.push(() => execution.start());
  }

  private configurationDone(): void {
    if (!this.isConfigured) this.afterResponse.push(() => this.launched?.execution.start());
    this.isConfigured = true;
  }

  private async end(then: () => void): Promise<void> {
    this.afterResponse.push(then);
    await this.launched?.execution.close();
  }

  private async setLineBreakpoints({ source, breakpoints, lines = [] }: Dap.SetBreakpointsArguments): Promise<object> {
    const { path, sourceReference } = source;
    const wanted = (breakpoints ?? lines.map((line) => ({ line }))).map(
      (each): Wanted => ({ ...each, kind: "line", source: { path, sourceReference } }),
    );
    return { breakpoints: await this.breakpoints.replace(`source ${sourceReference || path}`, wanted) };
  }

  private async setList(kind: Wanted["kind"], list: readonly Wanted[] = []): Promise<object> {
    const wanted = list.map((each) => Object.assign(each, { kind }));
    return { breakpoints: await this.breakpoints.replace(kind, wanted) };
  }

  private move(motion: Motion): object {
    this.program.execution.move(motion);
    return { allThreadsContinued: true };
  }

  private step(kind: "over" | "into" | "back", { granularity }: Dap.NextArguments): object {
    return this.move({ kind, by: granularity === "instruction" ? "instruction" : "line" });
  }

  /** While the program waits for input, a line in the console is that input. */
  private async evaluate({
    expression,
    frameId,
    context,
  }: Dap.EvaluateArguments): Promise<Dap.EvaluateResponse["body"]> {
    const { execution, inspection } = this.program;
    if (context !== "repl" || !execution.waitsForInput) return inspection.evaluate(expression, frameId);
    await execution.type(expression === "^D" ? "" : `${expression}\n`);
    return { result: "", variablesReference: 0 };
  }

  /** One value may be on show in several places, and a new PC changes the stack too. */
  private async changed<T>(change: Promise<T>): Promise<T> {
    const { pc } = this.inspection.backend.machine;
    const body = await change;
    const areas = pc === this.inspection.backend.machine.pc ? ["variables"] : ["all"];
    if (this.editor.supportsInvalidatedEvent) this.sendAfterResponse("invalidated", { areas });
    return body;
  }
}
