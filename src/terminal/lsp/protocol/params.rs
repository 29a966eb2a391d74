//! The parameters that a client sends.
//!
//! Each field is read on its own. One that is missing or malformed is `None` and spoils no other, so
//! it matters only to a handler that needs it.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::terminal::lsp::convert::{TextPosition, TextRange};
use crate::terminal::lsp::rpc::RequestId;

/// A field that is `None` if it is missing or malformed.
pub struct Lenient<T>(pub Option<T>);

/// A list that is `None` if it is missing or no list, with a `None` for each malformed item.
pub struct LenientList<T>(pub Option<Vec<Option<T>>>);

/// `value` as a `T`, which is no list.
pub fn read<T: DeserializeOwned>(value: Value) -> Option<T> {
    // `serde` would take a list for the fields of a struct, in order.
    if value.is_array() { None } else { T::deserialize(value).ok() }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(field: D) -> Result<Self, D::Error> {
        Ok(Lenient(Option::<Value>::deserialize(field)?.and_then(read)))
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for LenientList<T> {
    fn deserialize<D: Deserializer<'de>>(field: D) -> Result<Self, D::Error> {
        Ok(LenientList(match Option::<Value>::deserialize(field)? {
            Some(Value::Array(items)) => Some(items.into_iter().map(read).collect()),
            _ => None,
        }))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct InitializeParams {
    pub capabilities: Value,
    /// Settings, as in [`ConfigurationParams`].
    pub initialization_options: Value,
    pub process_id: Value,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct ConfigurationParams {
    /// The names and values of `:set`, as in `{"typed": true}`.
    pub settings: Value,
}

#[derive(Deserialize)]
pub struct CancelParams {
    pub id: RequestId,
}

/// The parameters of `didOpen`, `didChange` and `didClose`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SyncParams {
    pub text_document: Lenient<TextDocument>,
    pub content_changes: LenientList<ContentChange>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocument {
    pub uri: String,
    pub version: Lenient<i64>,
    /// Only `didOpen` has this and the text.
    pub language_id: Lenient<String>,
    pub text: Lenient<String>,
}

#[derive(Deserialize)]
pub struct ContentChange {
    /// Without a range, the whole text is replaced.
    pub range: Option<Lenient<RangeParam>>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct RangeParam {
    start: Lenient<TextPosition>,
    end: Lenient<TextPosition>,
}

impl Lenient<RangeParam> {
    /// The range with its ends in order.
    pub fn ordered(&self) -> Option<TextRange> {
        let range = self.0.as_ref()?;
        let start = range.start.0?;
        let end = range.end.0?;
        Some(TextRange { start: start.min(end), end: start.max(end) })
    }
}

/// The parameters of every request about a file. Each request uses some of them.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RequestParams {
    pub text_document: Lenient<TextDocument>,
    pub position: Lenient<TextPosition>,
    pub range: Lenient<RangeParam>,
    pub new_name: Lenient<String>,
    context: Lenient<RequestContext>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RequestContext {
    include_declaration: Lenient<bool>,
    /// The kinds of code action that are wanted.
    only: LenientList<String>,
}

impl RequestParams {
    pub fn includes_declaration(&self) -> bool {
        self.context.0.as_ref().is_some_and(|context| context.include_declaration.0 == Some(true))
    }

    pub fn wants_quick_fixes(&self) -> bool {
        let Some(context) = &self.context.0 else { return true };
        let Some(kinds) = &context.only.0 else { return true };
        kinds.iter().any(|kind| matches!(kind.as_deref(), Some("quickfix" | "")))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_malformed_field_spoils_no_other() {
        let at = |line: u64| json!({ "line": line, "character": 0 });
        let params = json!({
            "textDocument": { "uri": "a", "version": "new" },
            "position": [1, 2],
            "range": { "start": at(1 << 40), "end": at(3) },
            "context": { "includeDeclaration": true, "only": [7, "refactor"] },
        });
        let params: RequestParams = read(params).unwrap();
        assert!(params.includes_declaration() && !params.wants_quick_fixes());
        assert!(params.position.0.is_none() && params.new_name.0.is_none());
        let range = params.range.ordered().unwrap();
        assert_eq!([range.start.line, range.end.line], [3, u32::MAX]);
        assert_eq!(params.text_document.0.unwrap().uri, "a");
    }
}
