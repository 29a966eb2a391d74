//! What the client and the server tell each other that they can do.

use serde::Serialize;
use serde_json::{Value, json};

use crate::language::syntax::Class;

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

/// `didChange` sends only what has changed.
const INCREMENTAL_SYNC: u8 = 2;

/// The number by which a semantic token names its class.
pub fn token_type(class: Class) -> u32 {
    TOKEN_TYPES.iter().position(|(listed, _)| *listed == class).unwrap_or(0) as u32
}

/// The forms of result that the client takes.
#[derive(Clone, Copy)]
pub struct ClientCapabilities {
    pub related_information: bool,
    pub markdown_hover: bool,
    pub prepare_rename: bool,
    pub versioned_edits: bool,
    pub hierarchical_symbols: bool,
    /// A fix is an edit, which is of no use to a client that takes only commands as its actions.
    pub quick_fixes: bool,
    pub preferred_actions: bool,
}

impl ClientCapabilities {
    /// Picks these few facts out of the protocol's large tree.
    pub fn read(tree: &Value) -> ClientCapabilities {
        let document = &tree["textDocument"];
        let actions = &document["codeAction"];
        ClientCapabilities {
            related_information: document["publishDiagnostics"]["relatedInformation"] == true,
            // The client lists its favourite format first.
            markdown_hover: document["hover"]["contentFormat"][0] == "markdown",
            prepare_rename: document["rename"]["prepareSupport"] == true,
            versioned_edits: tree["workspace"]["workspaceEdit"]["documentChanges"] == true,
            hierarchical_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            quick_fixes: actions.is_null() || !actions["codeActionLiteralSupport"].is_null(),
            preferred_actions: actions["isPreferredSupport"] == true,
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct InitializeResult {
    capabilities: Value,
    server_info: ServerInfo,
}

#[derive(Serialize)]
struct ServerInfo {
    name: &'static str,
    version: &'static str,
}

impl InitializeResult {
    pub fn new(client: ClientCapabilities) -> InitializeResult {
        let rename =
            if client.prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) };
        let capabilities = json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
            "hoverProvider": true,
            "completionProvider": {},
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": rename,
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": client.quick_fixes,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] },
                "full": true,
            },
        });
        let server_info = ServerInfo { name: "lambdaplus", version: env!("CARGO_PKG_VERSION") };
        InitializeResult { capabilities, server_info }
    }
}
