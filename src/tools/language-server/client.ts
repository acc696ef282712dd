// What the editor has declared that it understands. Each feature gives its fullest answer, and this file reduces that
// to the forms and fields that the editor can take.

import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type Command,
  type CompletionItem,
  CompletionItemKind,
  type DocumentSymbol,
  type FoldingRange,
  type Hover,
  type Diagnostic as LspDiagnostic,
  MarkupContent,
  MarkupKind,
  type ServerCapabilities,
  type SymbolInformation,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { baseName } from "../../base/paths.js";
import { printable } from "../../base/text.js";
import { pathOf } from "./contents.js";
import { LEGEND } from "./semantic-tokens.js";

/** The command that stands for a quick fix in an editor that takes no code actions. Its argument is the edit. */
export const APPLY_FIX = "poly65.applyFix";

/** The editor lists its favourite first. */
function preferredOf(formats: readonly MarkupKind[] | undefined): MarkupKind {
  return formats?.find(MarkupKind.is) ?? MarkupKind.PlainText;
}

function flattened(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(uri, children, name),
  ]);
}

export class Client {
  capabilities: ClientCapabilities = {};

  /** The editor's own choice decides which requests it makes, but some options may be offered only if it knows them. */
  get serverCapabilities(): ServerCapabilities {
    const { workspace } = this.capabilities;
    const { tokenTypes, tokenModifiers } = LEGEND;
    return {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: this.takesCodeActions
        ? { codeActionKinds: [CodeActionKind.QuickFix] }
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

  get hoverMarkup(): MarkupKind {
    return preferredOf(this.text.hover?.contentFormat);
  }

  get completionMarkup(): MarkupKind {
    return preferredOf(this.text.completion?.completionItem?.documentationFormat);
  }

  /** Notes that cannot be given as related places become lines of the message. */
  diagnostic({ relatedInformation, tags, ...diagnostic }: LspDiagnostic): LspDiagnostic {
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

  fixes(actions: readonly CodeAction[]): (CodeAction | Command)[] {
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
  hover(hover: Hover | undefined): Hover | undefined {
    if (!MarkupContent.is(hover?.contents) || this.text.hover?.contentFormat?.includes(hover.contents.kind))
      return hover;
    return { ...hover, contents: { language: "text", value: hover.contents.value } };
  }

  /** An editor that lists no kinds knows those of the first protocol, which has none for a constant. */
  completion({ documentation, ...item }: CompletionItem): CompletionItem {
    const { completionItem, completionItemKind } = this.text.completion ?? {};
    const isKindKnown = item.kind !== CompletionItemKind.Constant || completionItemKind?.valueSet?.includes(item.kind);
    const isBare =
      MarkupContent.is(documentation) && !completionItem?.documentationFormat?.includes(documentation.kind);
    return {
      ...item,
      kind: isKindKnown ? item.kind : CompletionItemKind.Value,
      documentation: isBare ? documentation.value : documentation,
    };
  }

  outline(uri: string, symbols: DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    return this.text.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flattened(uri, symbols);
  }

  folds(ranges: readonly FoldingRange[]): FoldingRange[] {
    return ranges.slice(0, this.text.foldingRange?.rangeLimit ?? ranges.length);
  }

  private get text(): NonNullable<ClientCapabilities["textDocument"]> {
    return this.capabilities.textDocument ?? {};
  }

  private get takesCodeActions(): boolean {
    return Boolean(this.text.codeAction?.codeActionLiteralSupport);
  }
}
