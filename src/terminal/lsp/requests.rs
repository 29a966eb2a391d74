//! The requests that the server answers, each in the form that the client says it takes.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::analysis::{Analysed, Location};
use super::convert::{Position, Range};
use super::state::{Buffer, State};
use super::transport::{Answer, ErrorCode, Refusal};
use crate::language::limits::{Budget, Watch, grouped};
use crate::language::syntax::{self, Class, Edit, line_end_of, respacing};
use crate::language::term::Span;
use crate::program::document::WordKind;
use crate::render::Diagnostic;
use crate::render::messages::editing::RenameRefusal;

/// An item of an answer takes kilobytes until it is sent, and no editor could show more.
const MAX_ITEMS: usize = 200_000;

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

pub fn capabilities(state: &State) -> Value {
    let prepares = state.capability("/textDocument/rename/prepareSupport") == true;
    json!({
        "positionEncoding": "utf-16",
        // The 2 asks for only what has changed.
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "hoverProvider": true,
        "completionProvider": {},
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": if prepares { json!({ "prepareProvider": true }) } else { json!(true) },
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": takes_fixes(state),
        "semanticTokensProvider": {
            "legend": { "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] },
            "full": true,
        },
    })
}

/// A fix is an edit, which is of no use to a client that takes only commands as its actions.
fn takes_fixes(state: &State) -> bool {
    let actions = state.capability("/textDocument/codeAction");
    actions.is_null() || !actions["codeActionLiteralSupport"].is_null()
}

/// A request about one open file.
pub struct Question<'a> {
    pub state: &'a State,
    /// It stops a pass when the request is cancelled.
    pub watch: &'a Watch,
    pub address: &'a str,
    pub buffer: &'a Buffer,
    pub file: &'a Analysed,
    pub parameters: &'a Value,
}

pub type Handler = fn(&Question) -> Answer;

impl From<RenameRefusal> for Refusal {
    fn from(refusal: RenameRefusal) -> Refusal {
        Refusal(ErrorCode::RequestFailed, refusal.to_string())
    }
}

fn within_limit<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Refusal> {
    let items: Vec<T> = items.into_iter().take(MAX_ITEMS + 1).collect();
    let why = || format!("The answer would pass the limit of {} items", grouped(MAX_ITEMS as u64));
    if items.len() > MAX_ITEMS { Err(Refusal(ErrorCode::RequestFailed, why())) } else { Ok(items) }
}

pub fn lacks(parameter: &str) -> Refusal {
    Refusal(ErrorCode::InvalidParams, format!("`{parameter}` is missing or malformed"))
}

pub fn handler(method: &str) -> Result<Handler, Refusal> {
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
        _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("Unknown method {method}"))),
    })
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        let position =
            Position::read(&self.parameters["position"]).ok_or_else(|| lacks("position"))?;
        Ok(position.offset_in(self.file.document.text()))
    }

    fn binder(&self) -> Result<Option<Span>, Refusal> {
        Ok(self.file.document.name_at(self.offset()?).and_then(|name| name.binder))
    }

    /// Edits of this file, with its line ends.
    fn text_edits(&self, edits: &[Edit]) -> Vec<Value> {
        let line_end = line_end_of(&self.buffer.text);
        edits
            .iter()
            .map(|edit| text_edit(self.file.range(edit.span), &edit.text.replace('\n', line_end)))
            .collect()
    }

    /// With the version of each open file, a client refuses edits that have come too late.
    fn workspace_edit(&self, edits: BTreeMap<String, Vec<Value>>) -> Value {
        if self.state.capability("/workspace/workspaceEdit/documentChanges") != true {
            return json!({ "changes": edits });
        }
        let changes = edits.into_iter().map(|(address, edits)| {
            let version = self.state.buffers.get(&address).map(|buffer| &buffer.version);
            json!({ "textDocument": { "uri": address, "version": version }, "edits": edits })
        });
        json!({ "documentChanges": changes.collect::<Value>() })
    }
}

fn text_edit(range: Range, text: &str) -> Value {
    json!({ "range": range.json(), "newText": text })
}

fn hover(question @ Question { file, state, .. }: &Question) -> Answer {
    // The client lists the formats with its favourite first.
    let is_markdown = state.capability("/textDocument/hover/contentFormat/0") == "markdown";
    Ok(json!(file.document.hover(question.offset()?).map(|hover| {
        let (kind, value) = match is_markdown {
            true => ("markdown", format!("```lambdaplus\n{}\n```\n{}", hover.signature, hover.comment)),
            false => ("plaintext", format!("{}\n{}", hover.signature, hover.comment)),
        };
        json!({ "contents": { "kind": kind, "value": value.trim_end() }, "range": file.range(hover.span).json() })
    })))
}

fn completion(question: &Question) -> Answer {
    let offers = within_limit(question.file.document.completions(question.offset()?))?.into_iter();
    let items = offers.map(|offer| {
        let kind = match offer.sort {
            WordKind::Function => 3,
            WordKind::Value => 6,
            WordKind::Keyword => 14,
        };
        json!({ "label": offer.word, "kind": kind, "detail": offer.ty.unwrap_or_default() })
    });
    Ok(items.collect())
}

fn definition(question @ Question { file, .. }: &Question) -> Answer {
    let place = file.document.definition(question.offset()?).and_then(|span| file.locate(span));
    Ok(json!(place.as_ref().map(Location::json)))
}

fn references(question: &Question) -> Answer {
    let Some(binder) = question.binder()? else { return Ok(Value::Null) };
    let wants_binder = question.parameters["context"]["includeDeclaration"] == true;
    // Each once, although several programs may load the same file.
    let mut places = BTreeSet::new();
    question.for_each_user(binder, |user, binder| {
        let spans = user.document.uses_of(binder).chain(wants_binder.then_some(binder));
        places.extend(spans.filter_map(|span| user.locate(span)));
        Ok(())
    })?;
    Ok(within_limit(&places)?.into_iter().map(Location::json).collect())
}

fn prepare_rename(question @ Question { file, .. }: &Question) -> Answer {
    let name = file.document.name_at(question.offset()?).filter(|name| name.binder.is_some());
    Ok(json!(name.map(|name| file.range(name.span).json())))
}

fn rename(question: &Question) -> Answer {
    let new = question.parameters["newName"].as_str().ok_or_else(|| lacks("newName"))?;
    let (binder, mut places) = (question.binder()?.ok_or(RenameRefusal::Nothing)?, BTreeSet::new());
    let home = question.file.document.sources.text(binder.source);
    question.for_each_user(binder, |user, binder| {
        if user.document.sources.text(binder.source) != home {
            return Err(RenameRefusal::Changed.into());
        }
        places.extend(
            user.document.rename(binder, new)?.into_iter().filter_map(|span| user.locate(span)),
        );
        Ok(())
    })?;
    let mut edits = BTreeMap::<String, Vec<Value>>::new();
    for Location { address, range } in within_limit(places)? {
        edits.entry(address).or_default().push(text_edit(range, new));
    }
    Ok(question.workspace_edit(edits))
}

fn symbols(Question { file, state, address, .. }: &Question) -> Answer {
    let takes_tree =
        state.capability("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true;
    let symbols = within_limit(file.document.symbols())?.into_iter().map(|symbol| {
        let (name, range) = (file.document.sources.slice(symbol.name), file.range(symbol.whole).json());
        let kind = if symbol.sort == WordKind::Function { 12 } else { 13 };
        let (detail, selected) = (symbol.ty.unwrap_or_default(), file.range(symbol.name).json());
        match takes_tree {
            true => json!({ "name": name, "kind": kind, "detail": detail, "range": range, "selectionRange": selected }),
            false => json!({ "name": name, "kind": kind, "location": { "uri": address, "range": range } }),
        }
    });
    Ok(symbols.collect())
}

/// Only the gaps that change are edited. A file with a syntax error gets no edits: its diagnostics say why.
fn formatting(question @ Question { file, state, watch, .. }: &Question) -> Answer {
    let (text, language) = (file.document.text(), file.document.language);
    let budget = Budget::new(state.options.limits, (*watch).clone());
    let formatted = syntax::format(text, language, &budget);
    let mut edits = formatted.map_or(Vec::new(), |formatted| respacing(text, &formatted, language));
    edits.retain(|edit| text[edit.span.range()].trim_start_matches('\u{feff}') != edit.text);
    edits.iter_mut().for_each(|edit| edit.span.source = file.document.whole.source);
    Ok(question.text_edits(&within_limit(edits)?).into())
}

fn quick_fixes(question @ Question { file, state, parameters, .. }: &Question) -> Answer {
    let Range { start, end } = Range::read(&parameters["range"]).ok_or_else(|| lacks("range"))?;
    let is_wanted = parameters["context"]["only"]
        .as_array()
        .is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""));
    let document = &file.document;
    let range_of = |found: &Diagnostic| file.range(found.span().unwrap_or(document.whole));
    let is_here = |found: &Diagnostic| range_of(found).start <= end && start <= range_of(found).end;
    // A cursor that is on no diagnostic asks about those of its line.
    let is_aimed = document.diagnostics.iter().any(is_here);
    let is_meant = |found: &&Diagnostic| {
        if is_aimed { is_here(found) } else { range_of(found).start.line == start.line }
    };
    let has_fix = |found: &&Diagnostic| {
        !found.fix.is_empty() && found.fix.iter().all(|edit| document.whole.contains(edit.span))
    };
    let found = document.diagnostics.iter().filter(|_| is_wanted && takes_fixes(state));
    let actions = found.filter(is_meant).filter(has_fix).map(|found| {
        let mut action = json!({
            "title": document.describe_fix(&found.fix),
            "kind": "quickfix",
            "diagnostics": [file.diagnostic(found, state)],
            "edit": question.workspace_edit([(question.address.into(), question.text_edits(&found.fix))].into()),
        });
if state.capability("/textDocument/codeAction/isPreferredSupport") == true { action["isPreferred"] = true.into(); }
action
    });
    Ok(actions.collect())
}

/// Each token is five numbers, and its place is relative to that of the one before.
fn semantic_tokens(Question { file, .. }: &Question) -> Answer {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (span, class) in within_limit(file.document.highlights())? {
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
            last = Position { line, character: column };
        }
    }
    Ok(json!({ "data": data }))
}
