//! What the server sends about a file. A name starts with `Lsp` where the crate has its own type too.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::program::document::WordKind;
use crate::render::Diagnostic;
use crate::terminal::lsp::convert::TextRange;

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct LspLocation {
    pub uri: String,
    pub range: TextRange,
}

#[derive(Serialize)]
pub struct PublishDiagnostics<'a> {
    pub uri: &'a str,
    pub diagnostics: Vec<LspDiagnostic>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<i64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct LspDiagnostic {
    pub range: TextRange,
    pub severity: u8,
    pub code: String,
    pub source: &'static str,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub related_information: Option<Vec<RelatedInformation>>,
}

pub fn severity(diagnostic: &Diagnostic) -> u8 {
    const ERROR: u8 = 1;
    const WARNING: u8 = 2;
    const HINT: u8 = 4;
    match diagnostic.kind {
        Some(_) => ERROR,
        None if diagnostic.is_note => HINT,
        None => WARNING,
    }
}

#[derive(Serialize)]
pub struct RelatedInformation {
    pub location: LspLocation,
    pub message: String,
}

#[derive(Serialize)]
pub struct LspHover {
    pub contents: MarkupContent,
    pub range: TextRange,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "value", rename_all = "lowercase")]
pub enum MarkupContent {
    Markdown(String),
    PlainText(String),
}

#[derive(Serialize)]
pub struct CompletionItem {
    pub label: String,
    pub kind: u8,
    pub detail: String,
}

/// The protocol's `CompletionItemKind`.
pub fn completion_kind(kind: WordKind) -> u8 {
    match kind {
        WordKind::Function => 3,
        WordKind::Value => 6,
        WordKind::Keyword => 14,
    }
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum LspSymbol<'a> {
    /// The protocol's `DocumentSymbol`.
    Hierarchical {
        name: &'a str,
        kind: u8,
        detail: String,
        range: TextRange,
        selection_range: TextRange,
    },
    /// The protocol's `SymbolInformation`.
    Flat { name: &'a str, kind: u8, location: LspLocation },
}

/// The protocol's `SymbolKind`.
pub fn symbol_kind(kind: WordKind) -> u8 {
    match kind {
        WordKind::Function => 12,
        WordKind::Value | WordKind::Keyword => 13,
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: TextRange,
    pub new_text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum WorkspaceEdit {
    /// The edits for each URI.
    Changes(BTreeMap<String, Vec<TextEdit>>),
    DocumentChanges(Vec<TextDocumentEdit>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocumentEdit {
    pub text_document: VersionedDocument,
    pub edits: Vec<TextEdit>,
}

#[derive(Serialize)]
pub struct VersionedDocument {
    pub uri: String,
    /// `None` for a file that is not open.
    pub version: Option<i64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CodeAction {
    pub title: String,
    pub kind: &'static str,
    pub diagnostics: Vec<LspDiagnostic>,
    pub edit: WorkspaceEdit,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_preferred: bool,
}

#[derive(Serialize)]
pub struct SemanticTokens {
    /// Five numbers for each token: its line and its column, both relative to the token before, then
    /// its length, its type and its modifiers.
    pub data: Vec<u32>,
}
