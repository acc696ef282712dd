// The panel with the running machine's picture. It opens with a session's first picture, and closes with the session.
// panel/page.ts runs inside it.

import * as vscode from "vscode";
import type { Input } from "../../../src/machines/hardware/types.js";
import {
  INPUT_REQUEST,
  NEXT_PICTURE_REQUEST,
  PICTURE_EVENT,
  type PictureBody,
} from "../../../src/tools/debug-adapter/screen-protocol.js";
import { DEBUG_TYPE } from "./debugging.js";

function pageOf(webview: vscode.Webview, folder: vscode.Uri): string {
  const uriOf = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
  const policy = `default-src 'none'; img-src data:; script-src ${webview.cspSource}; style-src ${webview.cspSource}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${uriOf("page.css")}">
  </head>
  <body>
    <img alt="The machine's screen. It takes the keyboard." tabindex="0">
    <footer>
      <label>Arrow keys <select></select></label>
      <span>Ctrl is the button. F2, F3 and F4 are OPTION, SELECT and START.</span>
      <output aria-live="off"></output>
    </footer>
    <script src="${uriOf("page.js")}"></script>
  </body>
</html>`;
}

class ScreenPanel {
  private panel: vscode.WebviewPanel | undefined;
  private picture: PictureBody | undefined;

  constructor(
    private readonly session: vscode.DebugSession,
    private readonly folder: vscode.Uri,
  ) {}

  /** A panel that the user has closed stays closed. */
  show(picture: PictureBody): void {
    if (this.picture === undefined) this.open();
    this.picture = picture;
    if (this.panel?.visible) void this.panel.webview.postMessage(picture);
  }

  open(): void {
    if (this.panel) return void this.panel.reveal();
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, localResourceRoots: [this.folder] };
    const panel = vscode.window.createWebviewPanel("poly65.screen", `Screen: ${this.session.name}`, place, options);
    panel.webview.html = pageOf(panel.webview, this.folder);
    panel.webview.onDidReceiveMessage((message: Input | "ready" | "shown") => {
      if (message === "ready") void panel.webview.postMessage(this.picture);
      else if (message === "shown") this.request(NEXT_PICTURE_REQUEST);
      else this.request(INPUT_REQUEST, message);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    this.panel = panel;
  }

  close(): void {
    this.panel?.dispose();
  }

  /** The request may come just after the session has ended, so its failure does not matter. */
  private request(name: string, input?: Input): void {
    this.session.customRequest(name, input).then(undefined, () => undefined);
  }
}

/** `folder` has the page's script and styles. */
export function registerScreens(folder: vscode.Uri): vscode.Disposable[] {
  const panels = new Map<string, ScreenPanel>();
  return [
    vscode.debug.onDidReceiveDebugSessionCustomEvent(({ session, event, body }) => {
      if (session.type !== DEBUG_TYPE || event !== PICTURE_EVENT) return;
      if (!panels.has(session.id)) panels.set(session.id, new ScreenPanel(session, folder));
      panels.get(session.id)!.show(body);
    }),
    vscode.debug.onDidTerminateDebugSession(({ id }) => {
      panels.get(id)?.close();
      panels.delete(id);
    }),
    vscode.commands.registerCommand("poly65.showScreen", () => {
      const panel = panels.get(vscode.debug.activeDebugSession?.id ?? "");
      if (panel) panel.open();
      else void vscode.window.showInformationMessage("Only a simulated machine with chips has a screen here.");
    }),
  ];
}
