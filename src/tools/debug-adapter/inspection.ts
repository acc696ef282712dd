// The requests that look at a launched program or change its values, and do not move it.

import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import type { Backend } from "../../debug/backend.js";
import type { StackFrame } from "../../debug/call-stack.js";
import { dataIdOf } from "./breakpoint-lists.js";
import { Expressions } from "./expressions.js";
import { referenceTo } from "./memory.js";
import type { Sources } from "./sources.js";
import { type Item, Variables } from "./variables.js";

function frameName({ kind, name }: StackFrame): string {
  return kind === "routine" ? name : `${name} (${kind === "macro" ? kind : kind.toUpperCase()})`;
}

export class Inspection {
  readonly variables: Variables;

  constructor(
    readonly backend: Backend,
    readonly sources: Sources,
    /** The number that the editor gives to the first column of a line. */
    private readonly firstColumn: number,
  ) {
    this.variables = new Variables(backend);
  }

  /** A frame's id is its position in the stack, from 1. */
  stackTrace({ startFrame = 0, levels }: Dap.StackTraceArguments): Dap.StackTraceResponse["body"] {
    const frames = this.backend.callStack().map(
      (frame, index): Dap.StackFrame => ({
        id: index + 1,
        name: frameName(frame),
        instructionPointerReference: referenceTo(frame.address),
        ...(frame.line
          ? { ...this.sources.locate(frame.line), column: this.firstColumn }
          : { line: 0, column: 0, presentationHint: "subtle" }),
      }),
    );
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }

  evaluate(expression: string, frameId: number | undefined): Dap.EvaluateResponse["body"] {
    const item = this.variables.itemFor(expression, this.expressionsIn(frameId));
    const { value, variablesReference, memoryReference, presentationHint } = this.variables.describe(item, "");
    return { result: value, variablesReference, memoryReference, presentationHint };
  }

  async setVariable({ variablesReference, name, value }: Dap.SetVariableArguments): Promise<{ value: string }> {
    return this.assign(() => this.variables.find(variablesReference, name), value, this.expressionsIn(undefined));
  }

  async setExpression({ expression, value, frameId }: Dap.SetExpressionArguments): Promise<{ value: string }> {
    const expressions = this.expressionsIn(frameId);
    return this.assign(() => this.variables.itemFor(expression, expressions), value, expressions);
  }

  async dataBreakpointInfo(wanted: Dap.DataBreakpointInfoArguments): Promise<Dap.DataBreakpointInfoResponse["body"]> {
    const { variablesReference, name, frameId, bytes } = wanted;
    const item = variablesReference
      ? await this.variables.find(variablesReference, name)
      : this.variables.itemFor(name, this.expressionsIn(frameId));
    const address = item.bytes?.address ?? (variablesReference ? undefined : item.target);
    if (address === undefined) return { dataId: null, description: `${name} is not in memory` };
    return {
      dataId: dataIdOf(address, bytes ?? item.bytes?.size ?? 1),
      description: this.backend.map.describe(address),
      accessTypes: this.backend.capabilities.canWatchReads ? ["write", "read", "readWrite"] : ["write"],
    };
  }

  private async assign(
    find: () => Item | Promise<Item>,
    text: string,
    expressions: Expressions,
  ): Promise<{ value: string }> {
    await this.variables.set(await find(), text, expressions);
    return { value: (await find()).value };
  }

  private expressionsIn(frameId: number | undefined): Expressions {
    return new Expressions(this.backend, frameId ? this.backend.callStack()[frameId - 1]?.address : undefined);
  }
}
