// The protocol allows messages only between `initialize` and `shutdown`. Outside that time a request gets an error,
// and any notification but `exit` is dropped.

import * as lsp from "vscode-languageserver";

/** Only a handler can answer a request, so one that is refused is turned into a request for this method. */
const REFUSE = "poly65/refuse";

interface Refusal {
  readonly code: number;
  readonly reason: string;
}

export class Lifecycle {
  phase: "starting" | "running" | "shutDown" = "starting";

  listen(connection: lsp.Connection): void {
    connection.onRequest(REFUSE, ({ code, reason }: Refusal) => new lsp.ResponseError(code, reason));
  }

  /** Gives the message to handle in place of the one that has come, or undefined to drop it. */
  admit(message: lsp.Message): lsp.Message | undefined {
    if (lsp.Message.isNotification(message)) {
      return this.phase === "running" || message.method === lsp.ExitNotification.type.method ? message : undefined;
    }
    const params = lsp.Message.isRequest(message) ? this.refusalOf(message.method) : undefined;
    const refusal = { ...message, method: REFUSE, params };
    return params ? refusal : message;
  }

  private refusalOf(method: string): Refusal | undefined {
    if (this.phase === "shutDown")
      return { code: lsp.ErrorCodes.InvalidRequest, reason: "the server has been shut down" };
    const isRunning = this.phase === "running";
    if (method === lsp.InitializeRequest.method) {
      return isRunning
        ? { code: lsp.ErrorCodes.InvalidRequest, reason: "the server is initialized already" }
        : undefined;
    }
    return isRunning ? undefined : { code: lsp.ErrorCodes.ServerNotInitialized, reason: "initialize must come first" };
  }
}
