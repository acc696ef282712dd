// Keeps the editor's diagnostics, colours and hints up to date with what has been typed.

import type { Connection, Diagnostic } from "vscode-languageserver";
import type { Client } from "./client.js";
import { pathOf } from "./contents.js";
import { diagnosticsOf } from "./diagnostics.js";
import type { Workspace } from "./workspace.js";

export class Publisher {
  /** The URIs for which the editor shows diagnostics. */
  private shown = new Set<string>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `afterwards` runs when the diagnostics are out. */
  constructor(
    private readonly connection: Connection,
    private readonly client: Client,
    private readonly workspace: Workspace,
    private readonly afterwards: () => void,
  ) {}

  /** An assembly is too quick to need a pause. One turn of the event loop gathers the keys typed during it. */
  schedule(): void {
    this.cancel();
    this.timer = setTimeout(() => {
      try {
        this.publish();
        this.afterwards();
      } catch (error) {
        this.connection.console.error(`poly65: internal error: ${error instanceof Error ? error.stack : error}`);
      }
    });
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  private publish(): void {
    const { contents } = this.workspace;
    contents.invalidate();
    const programs = this.workspace.openPrograms();
    // Programs that share a file often share its diagnostics.
    const byUri = new Map<string, Map<string, Diagnostic>>();
    for (const uri of [...this.shown, ...contents.openPaths.map((path) => contents.uriOf(path))]) {
      byUri.set(uri, new Map());
    }
    this.shown = new Set();
    for (const { uri, shown } of programs.flatMap(diagnosticsOf)) {
      const key = JSON.stringify([shown.range, shown.message]);
      const diagnostics = byUri.get(uri) ?? new Map<string, Diagnostic>();
      if (!diagnostics.has(key)) diagnostics.set(key, this.client.diagnostic(shown));
      byUri.set(uri, diagnostics);
      this.shown.add(uri);
    }
    for (const [uri, diagnostics] of byUri) {
      const version = this.client.takesDiagnosticVersions ? contents.documentAt(pathOf(uri))?.version : undefined;
      this.connection.sendDiagnostics({ uri, version, diagnostics: [...diagnostics.values()] });
    }
  }
}
