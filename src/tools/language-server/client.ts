// What the editor has declared that it understands. Each feature gives its fullest answer, and this file reduces that
// to the forms and fields that the editor can take.

import * as lsp from "vscode-languageserver";
import { baseName } from "../../base/paths.js";
import { printable } from "../../base/text.js";
import { pathOf } from "./contents.js";
import { LEGEND } from "./semantic-tokens.js";

/** The command that stands for a quick fix in an editor that takes no code actions. Its argument is the edit. */
export const APPLY_FIX = "poly65.applyFix";

/** The editor lists its preferred format first. */
function preferredOf(formats: readonly lsp.MarkupKind[] | undefined): lsp.MarkupKind {
  return formats?.find(lsp.MarkupKind.is) ?? lsp.MarkupKind.PlainText;
}

function flattened(
  uri: string,
  symbols: readonly lsp.DocumentSymbol[],
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(uri, children, name),
  ]);
}

export class Client {
  capabilities: lsp.ClientCapabilities = {};

  /** The editor's own choice decides which requests it makes, but some options may be offered only if it knows them. */
  get serverCapabilities(): lsp.ServerCapabilities {
    const { workspace } = this.capabilities;
    const { tokenTypes, tokenModifiers } = LEGEND;
    return {
      textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: this.takesCodeActions
        ? { codeActionKinds: [lsp.CodeActionKind.QuickFix] }
        : this.takesFixCommands,
      ...(this.takesFixCommands && { executeCommandProvider: { commands: [APPLY_FIX] } }),
      completionProvider: { triggerCharacters: [".", "?", "@", "#"] },
      definitionProvider: true,
      documentHighlightProvider: true,
      documentSymbolProvider: true,
      foldingRangeProvider: true,
      hoverProvider: true,
      inlayHintProvider: true,
      referencesProvider: true,
      renameProvider: this.text.rename?.prepareSupport ? { prepareProvider: true } : true,
      semanticTokensProvider: {
        legend: { tokenTypes: [...tokenTypes], tokenModifiers: [...tokenModifiers] },
        full: true,
      },
      workspaceSymbolProvider: true,
      ...(workspace?.workspaceFolders && {
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      }),
    };
  }

  get takesFixCommands(): boolean {
    return !this.takesCodeActions && this.capabilities.workspace?.applyEdit === true;
  }

  get takesDiagnosticVersions(): boolean {
    return this.text.publishDiagnostics?.versionSupport === true;
  }

  get hoverMarkup(): lsp.MarkupKind {
    return preferredOf(this.text.hover?.contentFormat);
  }

  get completionMarkup(): lsp.MarkupKind {
    return preferredOf(this.text.completion?.completionItem?.documentationFormat);
  }

  /** Notes that cannot be given as related places become lines of the message. */
  diagnostic({ relatedInformation, tags, ...diagnostic }: lsp.Diagnostic): lsp.Diagnostic {
    const support = this.text.publishDiagnostics;
    const knownTags = tags?.filter((tag) => support?.tagSupport?.valueSet.includes(tag)) ?? [];
    const tagged = knownTags.length > 0 ? { ...diagnostic, tags: knownTags } : diagnostic;
    if (relatedInformation === undefined) return tagged;
    if (support?.relatedInformation) return { ...tagged, relatedInformation };
    const notes = relatedInformation.map(
      ({ location: { uri, range }, message }) =>
        `${printable(baseName(pathOf(uri)))}:${range.start.line + 1}: ${message}`,
    );
    return { ...tagged, message: [diagnostic.message, ...notes].join("\n") };
  }

  fixes(actions: readonly lsp.CodeAction[]): (lsp.CodeAction | lsp.Command)[] {
    if (this.takesFixCommands)
      return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
    if (!this.takesCodeActions) return [];
    return actions.map(({ isPreferred, diagnostics, ...action }) => ({
      ...action,
      diagnostics: diagnostics?.map((diagnostic) => this.diagnostic(diagnostic)),
      ...(this.text.codeAction?.isPreferredSupport && { isPreferred }),
    }));
  }

  /** A bare string would be read as Markdown, so the oldest form of a hover that stays text is a block of code. */
  hover(hover: lsp.Hover | undefined): lsp.Hover | undefined {
    if (!lsp.MarkupContent.is(hover?.contents) || this.text.hover?.contentFormat?.includes(hover.contents.kind))
      return hover;
    return { ...hover, contents: { language: "text", value: hover.contents.value } };
  }

  /** An editor that lists no kinds knows those of the first protocol, which has none for a constant. */
  completion({ documentation, ...item }: lsp.CompletionItem): lsp.CompletionItem {
    const { completionItem, completionItemKind } = this.text.completion ?? {};
    const isKindKnown =
      item.kind !== lsp.CompletionItemKind.Constant || completionItemKind?.valueSet?.includes(item.kind);
    const isBare =
      lsp.MarkupContent.is(documentation) && !completionItem?.documentationFormat?.includes(documentation.kind);
    return {
      ...item,
      kind: isKindKnown ? item.kind : lsp.CompletionItemKind.Value,
      documentation: isBare ? documentation.value : documentation,
    };
  }

  outline(uri: string, symbols: lsp.DocumentSymbol[]): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
    return this.text.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flattened(uri, symbols);
  }

  folds(ranges: readonly lsp.FoldingRange[]): lsp.FoldingRange[] {
    return ranges.slice(0, this.text.foldingRange?.rangeLimit ?? ranges.length);
  }

  private get text(): NonNullable<lsp.ClientCapabilities["textDocument"]> {
    return this.capabilities.textDocument ?? {};
  }

  private get takesCodeActions(): boolean {
    return Boolean(this.text.codeAction?.codeActionLiteralSupport);
  }
}
