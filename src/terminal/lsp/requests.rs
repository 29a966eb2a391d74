//! The requests that the server answers. An answer about a file that is not open is `null`.

use std::collections::BTreeMap;
use std::convert::Infallible;

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::{CodeActionParams, Location, Position, Range, TextEdit, Uri};
use serde_json::{Value, from_value, json};

use super::convert;
use super::workspace::{Analysed, Buffer, OpenFiles};
use crate::language::syntax::{Class, Sources};
use crate::language::term::Span;
use crate::program::document::{self, WordKind};
use crate::program::files::Text;
use crate::render::Diagnostic;
use crate::render::messages::editing::RenameRefusal;

const TOKEN_TYPES: [(Class, &str); 8] = [
    (Class::Keyword, "keyword"),
    (Class::Literal, "number"),
    (Class::Comment, "comment"),
    (Class::Operator, "operator"),
    (Class::Command, "macro"),
    (Class::Type, "type"),
    (Class::Variable, "variable"),
    (Class::Function, "function"),
];

pub fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
        "hoverProvider": true,
        "completionProvider": {},
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "semanticTokensProvider": {
            "legend": { "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] },
            "full": true,
        },
    })
}

/// A request about one open file.
struct Question<'a> {
    workspace: &'a OpenFiles,
    uri: Uri,
    buffer: &'a Buffer,
    file: &'a Analysed,
    parameters: Value,
}

struct RequestError(ErrorCode, String);

impl From<serde_json::Error> for RequestError {
    fn from(error: serde_json::Error) -> RequestError {
        RequestError(ErrorCode::InvalidParams, error.to_string())
    }
}

impl From<RenameRefusal> for RequestError {
    fn from(refusal: RenameRefusal) -> RequestError {
        RequestError(ErrorCode::RequestFailed, refusal.to_string())
    }
}

type Handled = Result<Value, RequestError>;

pub fn answer(workspace: &OpenFiles, request: Request) -> Response {
    match dispatch(workspace, &request.method, request.params) {
        Ok(result) => Response::new_ok(request.id, result),
        Err(RequestError(code, message)) => Response::new_err(request.id, code as i32, message),
    }
}

fn dispatch(workspace: &OpenFiles, method: &str, parameters: Value) -> Handled {
    let handler = match method.strip_prefix("textDocument/") {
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
            return Err(RequestError(
                ErrorCode::MethodNotFound,
                format!("Unknown method {method}"),
            ));
        }
    };
    let uri = from_value(parameters["textDocument"]["uri"].clone())?;
    match workspace.buffer(&uri) {
        Some(buffer @ Buffer { analysed: Some(file), .. }) => {
            handler(&Question { workspace, uri, buffer, file, parameters })
        }
        _ => Ok(Value::Null),
    }
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, RequestError> {
        Ok(convert::offset(&self.buffer.text, from_value(self.parameters["position"].clone())?))
    }

    fn binder(&self) -> Result<Option<Span>, RequestError> {
        Ok(self.file.document.name_at(self.offset()?).and_then(|name| name.binder))
    }

    fn edit(&self, span: Span, text: &str) -> TextEdit {
        TextEdit::new(self.file.range(span), text.replace('\n', self.buffer.line_end))
    }
}

fn hover(question @ Question { file, .. }: &Question) -> Handled {
    Ok(json!(file.document.hover(question.offset()?).map(|hover| {
        let value = format!("```lambdaplus\n{}\n```\n{}", hover.signature, hover.comment);
        json!({ "contents": { "kind": "markdown", "value": value.trim_end() }, "range": file.range(hover.span) })
    })))
}

fn completion(question: &Question) -> Handled {
    use lsp_types::CompletionItemKind as Kind;
    let items =
        question.file.document.completions(question.offset()?).into_iter().map(|completion| {
            let kind = match completion.sort {
                WordKind::Function => Kind::FUNCTION,
                WordKind::Value => Kind::VARIABLE,
                WordKind::Keyword => Kind::KEYWORD,
            };
            json!(lsp_types::CompletionItem {
                label: completion.word,
                kind: Some(kind),
                detail: completion.ty,
                ..Default::default()
            })
        });
    Ok(items.collect())
}

fn definition(question @ Question { file, .. }: &Question) -> Handled {
    Ok(json!(file.document.definition(question.offset()?).and_then(|span| file.locate(span))))
}

/// In order, and each once, although several programs may load the same file.
fn in_order(mut places: Vec<Location>) -> Vec<Location> {
    places.sort_by(|a, b| (&a.uri, a.range.start).cmp(&(&b.uri, b.range.start)));
    places.dedup();
    places
}

fn references(question: &Question) -> Handled {
    let Some(binder) = question.binder()? else { return Ok(Value::Null) };
    let wants_binder = question.parameters["context"]["includeDeclaration"] == true;
    let mut places = Vec::new();
    let Ok(()) =
        question.workspace.for_each_user::<Infallible>(question.file, binder, |user, binder| {
            let spans = user.document.uses_of(binder).chain(wants_binder.then_some(binder));
            places.extend(spans.filter_map(|span| user.locate(span)));
            Ok(())
        });
    Ok(json!(in_order(places)))
}

fn prepare_rename(question @ Question { file, .. }: &Question) -> Handled {
    let name = file.document.name_at(question.offset()?).filter(|name| name.binder.is_some());
    Ok(json!(name.map(|name| file.range(name.span))))
}

fn rename(question: &Question) -> Handled {
    let new: String = from_value(question.parameters["newName"].clone())?;
    let (binder, mut places) = (question.binder()?.ok_or(RenameRefusal::Nothing)?, Vec::new());
    question.workspace.for_each_user::<RenameRefusal>(question.file, binder, |user, binder| {
        places.extend(
            user.document.rename(binder, &new)?.into_iter().filter_map(|span| user.locate(span)),
        );
        Ok(())
    })?;
    let mut changes = BTreeMap::<String, Vec<TextEdit>>::new();
    for Location { uri, range } in in_order(places) {
        changes.entry(uri.to_string()).or_default().push(TextEdit::new(range, new.clone()));
    }
    Ok(json!({ "changes": changes }))
}

fn symbols(Question { file, .. }: &Question) -> Handled {
    use lsp_types::SymbolKind as Kind;
    let symbols = file.document.symbols().into_iter().map(|symbol| {
        json!({
            "name": file.document.sources.slice(symbol.name),
            "detail": symbol.ty.unwrap_or_default(),
            "kind": if symbol.sort == WordKind::Function { Kind::FUNCTION } else { Kind::VARIABLE },
            "range": file.range(symbol.whole),
            "selectionRange": file.range(symbol.name),
        })
    });
    Ok(symbols.collect())
}

/// A file with a syntax error gets no edits: its diagnostics say why.
fn formatting(question @ Question { buffer, .. }: &Question) -> Handled {
    let whole = question.file.document.whole;
    let (text, budget) = (Text::given("file", &buffer.text), question.workspace.budget());
    let formatted = document::format(text, buffer.language, &mut Sources::default(), &budget).ok();
    let edit = formatted.filter(|new| *new != buffer.text).map(|new| question.edit(whole, &new));
    Ok(json!(Vec::from_iter(edit)))
}

fn quick_fixes(question @ Question { file, .. }: &Question) -> Handled {
    let CodeActionParams { range: Range { start, end }, .. } =
        from_value(question.parameters.clone())?;
    let (document, mut actions) = (&file.document, Vec::new());
    let range_of = |found: &&Diagnostic| file.range(found.span().unwrap_or(document.whole));
    let is_here =
        |found: &&Diagnostic| range_of(found).start <= end && start <= range_of(found).end;
    let is_on_line = |found: &&Diagnostic| range_of(found).start.line == start.line;
    // A cursor that is on no diagnostic asks about those of its line.
    let is_aimed = document.diagnostics.iter().any(|found| is_here(&found));
    for found in document
        .diagnostics
        .iter()
        .filter(|found| if is_aimed { is_here(found) } else { is_on_line(found) })
    {
        if !found.fix.is_empty() && found.fix.iter().all(|edit| document.whole.contains(edit.span))
        {
            let edits: Vec<_> =
                found.fix.iter().map(|edit| question.edit(edit.span, &edit.text)).collect();
            actions.push(json!({
                "title": document.describe_fix(&found.fix),
                "kind": "quickfix",
                "diagnostics": [convert::diagnostic(found, |span| file.locate(span))],
                "isPreferred": true,
                "edit": { "changes": { question.uri.as_str(): edits } },
            }));
        }
    }
    Ok(actions.into())
}

/// Each token is five numbers, and its place is relative to that of the one before.
fn semantic_tokens(Question { file, .. }: &Question) -> Handled {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (span, class) in file.document.highlights() {
        let number =
            TOKEN_TYPES.iter().position(|(listed, _)| *listed == class).unwrap_or(0) as u32;
        let first = file.range(span).start;
        // Not every client takes a token of several lines.
        for (line, text) in (first.line..)
            .zip(file.document.sources.slice(span).split('\n'))
            .filter(|(_, text)| !text.is_empty())
        {
            let column = if line == first.line { first.character } else { 0 };
            let shift = if line == last.line { column - last.character } else { column };
            data.extend([line - last.line, shift, text.encode_utf16().count() as u32, number, 0]);
            last = Position::new(line, column);
        }
    }
    Ok(json!({ "data": data }))
}
