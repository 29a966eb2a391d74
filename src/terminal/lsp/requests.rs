//! The requests that the server answers, each in the form that the client says it takes.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::analysis::Analysed;
use super::convert::{TextPosition, TextRange};
use super::protocol::{
    CodeAction, CompletionItem, LspHover, LspLocation, LspSymbol, MarkupContent, RequestParams,
    SemanticTokens, TextDocumentEdit, TextEdit, VersionedDocument, WorkspaceEdit, completion_kind,
    symbol_kind, token_type,
};
use super::rpc::{ErrorCode, ResponseError, ResponseResult, success};
use super::state::{Buffer, ClientState};
use crate::language::limits::{Budget, Watch, grouped};
use crate::language::syntax::{self, Edit, line_end_of, respacing};
use crate::language::term::Span;
use crate::render::Diagnostic;
use crate::render::messages::editing::RenameRefusal;

/// An item of an answer takes kilobytes until it is sent, and no editor could show more.
const MAX_ITEMS: usize = 200_000;

/// A request about one open file.
pub struct FileRequest<'a> {
    pub state: &'a ClientState,
    /// Stops a pass when the request is cancelled.
    pub watch: &'a Watch,
    pub uri: &'a str,
    pub buffer: &'a Buffer,
    pub file: &'a Analysed,
    pub params: &'a RequestParams,
}

pub type Handler = fn(&FileRequest) -> ResponseResult;

pub fn handler(method: &str) -> Result<Handler, ResponseError> {
    Ok(match method.strip_prefix("textDocument/") {
        Some("hover") => hover,
        Some("completion") => completion,
        Some("definition") => definition,
        Some("references") => references,
        Some("prepareRename") => prepare_rename,
        Some("rename") => rename,
        Some("documentSymbol") => symbols,
        Some("formatting") => formatting,
        Some("codeAction") => quick_fixes,
        Some("semanticTokens/full") => semantic_tokens,
        _ => {
            let message = format!("Unknown method {method}");
            return Err(ResponseError::new(ErrorCode::MethodNotFound, message));
        }
    })
}

impl From<RenameRefusal> for ResponseError {
    fn from(refusal: RenameRefusal) -> ResponseError {
        ResponseError::new(ErrorCode::RequestFailed, refusal.to_string())
    }
}

fn within_limit<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, ResponseError> {
    let items: Vec<T> = items.into_iter().take(MAX_ITEMS + 1).collect();
    if items.len() > MAX_ITEMS {
        let message =
            format!("The answer would pass the limit of {} items", grouped(MAX_ITEMS as u64));
        return Err(ResponseError::new(ErrorCode::RequestFailed, message));
    }
    Ok(items)
}

impl FileRequest<'_> {
    /// The byte offset of the request's position.
    fn offset(&self) -> Result<usize, ResponseError> {
        let position = self.params.position.0.ok_or_else(|| ResponseError::missing("position"))?;
        Ok(position.offset_in(self.file.document.text()))
    }

    /// The binder of the name at the request's position.
    fn binder(&self) -> Result<Option<Span>, ResponseError> {
        Ok(self.file.document.name_at(self.offset()?).and_then(|name| name.binder))
    }

    /// Edits of this file, with its line ends.
    fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let line_end = line_end_of(&self.buffer.text);
        let convert = |edit: &Edit| TextEdit {
            range: self.file.range(edit.span),
            new_text: edit.text.replace('\n', line_end),
        };
        edits.iter().map(convert).collect()
    }

    /// Given the version of each open file, a client refuses edits that have come too late.
    fn workspace_edit(&self, edits: BTreeMap<String, Vec<TextEdit>>) -> WorkspaceEdit {
        if !self.state.capabilities.versioned_edits {
            return WorkspaceEdit::Changes(edits);
        }
        let mut changes = Vec::new();
        for (uri, edits) in edits {
            let version = self.state.buffers.get(&uri).and_then(|buffer| buffer.version);
            changes.push(TextDocumentEdit {
                text_document: VersionedDocument { uri, version },
                edits,
            });
        }
        WorkspaceEdit::DocumentChanges(changes)
    }
}

fn hover(request: &FileRequest) -> ResponseResult {
    let Some(hover) = request.file.document.hover(request.offset()?) else {
        return Ok(Value::Null);
    };
    let contents = if request.state.capabilities.markdown_hover {
        let text =
            format!("```lambdaplus\n{}\n```\n{}", hover.signature, as_markdown(&hover.comment));
        MarkupContent::Markdown(text.trim_end().into())
    } else {
        let text = format!("{}\n{}", hover.signature, hover.comment);
        MarkupContent::PlainText(text.trim_end().into())
    };
    success(LspHover { contents, range: request.file.range(hover.span) })
}

/// Markdown that shows `text` as it is.
fn as_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for line in text.lines() {
        // An indented line would be code, and these marks mean something only at a line's start.
        let line = line.trim_start();
        let first_mark = line.find(|c: char| !c.is_ascii_digit());
        for (index, character) in line.char_indices() {
            let starts_block = Some(index) == first_mark && "#+-=.)".contains(character);
            if starts_block || "\\`*_[]<>&~|$".contains(character) {
                escaped.push('\\');
            }
            escaped.push(character);
        }
        escaped.push('\n');
    }
    escaped
}

fn completion(request: &FileRequest) -> ResponseResult {
    let mut items = Vec::new();
    for completion in within_limit(request.file.document.completions(request.offset()?))? {
        items.push(CompletionItem {
            label: completion.word,
            kind: completion_kind(completion.sort),
            detail: completion.ty.unwrap_or_default(),
        });
    }
    success(items)
}

fn definition(request: &FileRequest) -> ResponseResult {
    let span = request.file.document.definition(request.offset()?);
    success(span.and_then(|span| request.file.locate(span)))
}

fn references(request: &FileRequest) -> ResponseResult {
    let Some(binder) = request.binder()? else { return Ok(Value::Null) };
    // A set, since several programs may load the same file.
    let mut places = BTreeSet::new();
    request.for_each_user(binder, |user, binder| {
        places.extend(user.document.uses_of(binder).filter_map(|span| user.locate(span)));
        if request.params.includes_declaration()
            && let Some(place) = user.locate(binder)
        {
            places.insert(place);
        }
        Ok(())
    })?;
    success(within_limit(places)?)
}

fn prepare_rename(request: &FileRequest) -> ResponseResult {
    match request.file.document.name_at(request.offset()?) {
        Some(name) if name.binder.is_some() => success(request.file.range(name.span)),
        _ => Ok(Value::Null),
    }
}

fn rename(request: &FileRequest) -> ResponseResult {
    let Some(new_name) = &request.params.new_name.0 else {
        return Err(ResponseError::missing("newName"));
    };
    let binder = request.binder()?.ok_or(RenameRefusal::Nothing)?;
    let binder_text = request.file.document.sources.text(binder.source);
    let mut places = BTreeSet::new();
    request.for_each_user(binder, |user, binder| {
        if user.document.sources.text(binder.source) != binder_text {
            return Err(RenameRefusal::Changed.into());
        }
        let spans = user.document.rename(binder, new_name)?;
        places.extend(spans.into_iter().filter_map(|span| user.locate(span)));
        Ok(())
    })?;
    let mut edits = BTreeMap::<String, Vec<TextEdit>>::new();
    for LspLocation { uri, range } in within_limit(places)? {
        edits.entry(uri).or_default().push(TextEdit { range, new_text: new_name.clone() });
    }
    success(request.workspace_edit(edits))
}

fn symbols(request: &FileRequest) -> ResponseResult {
    let file = request.file;
    let mut symbols = Vec::new();
    for symbol in within_limit(file.document.symbols())? {
        let name = file.document.sources.slice(symbol.name);
        let kind = symbol_kind(symbol.sort);
        let range = file.range(symbol.whole);
        symbols.push(if request.state.capabilities.hierarchical_symbols {
            let detail = symbol.ty.unwrap_or_default();
            LspSymbol::Hierarchical {
                name,
                kind,
                detail,
                range,
                selection_range: file.range(symbol.name),
            }
        } else {
            LspSymbol::Flat { name, kind, location: LspLocation { uri: request.uri.into(), range } }
        });
    }
    success(symbols)
}

/// Edits only the gaps that change. A file with a syntax error gets no edits: its diagnostics say why.
fn formatting(request: &FileRequest) -> ResponseResult {
    let document = &request.file.document;
    let text = document.text();
    let budget = Budget::new(request.state.options.limits, request.watch.clone());
    let mut edits = match syntax::format(text, document.language, &budget) {
        Ok(formatted) => respacing(text, &formatted, document.language),
        Err(_) => Vec::new(),
    };
    edits.retain(|edit| text[edit.span.range()].trim_start_matches('\u{feff}') != edit.text);
    for edit in &mut edits {
        edit.span.source = document.whole.source;
    }
    success(request.text_edits(&within_limit(edits)?))
}

fn quick_fixes(request: &FileRequest) -> ResponseResult {
    let FileRequest { file, state, params, .. } = request;
    let selection = params.range.ordered().ok_or_else(|| ResponseError::missing("range"))?;
    let mut actions = Vec::new();
    if !(params.wants_quick_fixes() && state.capabilities.quick_fixes) {
        return success(actions);
    }
    for found in diagnostics_at(file, selection) {
        let is_in_this_file = found.fix.iter().all(|edit| file.document.whole.contains(edit.span));
        if found.fix.is_empty() || !is_in_this_file {
            continue;
        }
        let edits = BTreeMap::from([(request.uri.into(), request.text_edits(&found.fix))]);
        actions.push(CodeAction {
            title: file.document.describe_fix(&found.fix),
            kind: "quickfix",
            diagnostics: vec![file.diagnostic(found, state)],
            edit: request.workspace_edit(edits),
            is_preferred: state.capabilities.preferred_actions,
        });
    }
    success(actions)
}

/// The diagnostics that `selection` touches or, if it touches none, those that start on its line.
fn diagnostics_at(file: &Analysed, selection: TextRange) -> Vec<&Diagnostic> {
    let mut touched = Vec::new();
    let mut on_line = Vec::new();
    for found in &file.document.diagnostics {
        let range = file.range(found.span().unwrap_or(file.document.whole));
        if range.start <= selection.end && selection.start <= range.end {
            touched.push(found);
        } else if range.start.line == selection.start.line {
            on_line.push(found);
        }
    }
    if touched.is_empty() { on_line } else { touched }
}

fn semantic_tokens(request: &FileRequest) -> ResponseResult {
    let file = request.file;
    let mut data = Vec::new();
    let mut previous = TextPosition::default();
    for (span, class) in within_limit(file.document.highlights())? {
        // Not every client takes a token of several lines.
        for part in split_lines(span, file.document.sources.slice(span)) {
            let TextRange { start, end } = file.range(part);
            let lines = start.line - previous.line;
            let columns =
                if lines == 0 { start.character - previous.character } else { start.character };
            data.extend([lines, columns, end.character - start.character, token_type(class), 0]);
            previous = start;
        }
    }
    success(SemanticTokens { data })
}

/// The span of each line of `text` that is not empty. `span` is that of all of `text`.
fn split_lines(span: Span, text: &str) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut start = span.start;
    for line in text.split('\n') {
        let end = start + line.len() as u32;
        if !line.is_empty() {
            lines.push(Span { start, end, ..span });
        }
        start = end + 1;
    }
    lines
}
