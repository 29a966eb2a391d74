//! `lambdaplus lsp`, over its real streams.

use lsp_server::{Message, Request};
use serde_json::{Value, json};

use crate::support::client::{Client, range};
use crate::support::{BINARY, Folder, pipe};

const FILE: &str = "untitled:one";

fn start() -> Client {
    Client::start(BINARY, Value::Null)
}

/// Asks with every parameter that any request needs.
fn ask(
    client: &mut Client,
    method: &str,
    uri: &str,
    [line, column]: [u32; 2],
) -> Result<Value, String> {
    let parameters = json!({
        "textDocument": { "uri": uri },
        "position": { "line": line, "character": column },
        "range": range([line, column, line, column]),
        "context": { "includeDeclaration": true, "diagnostics": [] },
        "newName": "other",
    });
    client.request(&format!("textDocument/{method}"), parameters)
}

fn each<'a>(list: &'a Value, key: &'a str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[key]).collect()
}

#[test]
fn diagnostics_follow_the_edits_in_utf16() {
    let mut client = start();
    let found = client.open(FILE, "let a = 1\r\nlet f = 𝜆x. x + b\r\n");
    assert_eq!((found.len(), &found[0]["range"]), (1, &range([1, 17, 1, 18])));
    assert_eq!(found[0]["code"], "unbound-name");
    assert!(client.edit(FILE, [1, 17, 1, 999], "a").is_empty());
    assert_eq!(client.edit(FILE, [99, 0, 99, 0], "let g = )")[0]["severity"], 1);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": FILE } }));
    assert!(client.diagnostics(FILE).is_empty());
    assert_eq!(client.finish(), Some(0));
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn an_answer_past_the_limit_is_refused_and_the_server_goes_on() {
    let mut client = start();
    client.open(FILE, &format!("let x = 1\n{}x", "x+".repeat(200_000)));
    for method in ["semanticTokens/full", "references", "rename", "formatting"] {
        assert!(ask(&mut client, method, FILE, [0, 4]).unwrap_err().contains("200,000"));
    }
    assert_eq!(each(&ask(&mut client, "documentSymbol", FILE, [0, 0]).unwrap(), "name"), ["x"]);
}

#[test]
fn a_flood_of_findings_is_cut_and_a_text_past_the_limit_is_not_read() {
    let mut client = start();
    let found = client.open(FILE, &("let a = b\n".repeat(5010) + "let c = )"));
    assert!(found.len() == 5002 && found[0]["message"].as_str().unwrap().contains("10 more"));
    assert_eq!(found[5001]["code"], "syntax-error");
    let found = client.open("untitled:two", &"let a = 1\n".repeat(1_700_000));
    assert_eq!((found.len(), &found[0]["code"]), (1, &json!("limit-reached")));
    assert_eq!(ask(&mut client, "documentSymbol", "untitled:two", [0, 0]), Ok(Value::Null));
}

#[test]
fn a_type_error_is_a_hint_until_types_are_on() {
    let mut client = start();
    assert_eq!(client.open(FILE, "fix x is x ;; 1 + true")[0]["severity"], 4);
    let settings = json!({ "settings": { "lambdaplus": { "typed": true } } });
    client.notify("workspace/didChangeConfiguration", settings);
    assert_eq!(client.diagnostics(FILE)[0]["severity"], 1);
    assert_eq!(Client::start(BINARY, json!({ "typed": true })).open(FILE, "1 2")[0]["severity"], 1);
    assert_eq!(start().open("file:///nowhere/a.tlc", "1 2")[0]["severity"], 1);
}

#[test]
fn a_hint_with_one_repair_is_a_quick_fix() {
    let mut client = start();
    let found = client.open(FILE, "fun loop with n = loop n");
    assert!(found[0]["message"].as_str().unwrap().contains("fun rec"));
    let fix = &ask(&mut client, "codeAction", FILE, [0, 19]).unwrap()[0];
    assert_eq!(fix["title"], "Insert `rec`");
    assert_eq!(
        fix["edit"]["changes"][FILE],
        json!([{ "range": range([0, 4, 0, 4]), "newText": "rec " }])
    );
}

#[test]
fn a_cursor_on_no_diagnostic_gets_the_fixes_of_its_line() {
    let mut client = start();
    client.open(FILE, "fun loop with n = loop n\nlet a = 1");
    let mut fixes_at = |at| ask(&mut client, "codeAction", FILE, at).unwrap();
    assert_eq!(each(&fixes_at([0, 0]), "title"), ["Insert `rec`"]);
    assert_eq!(fixes_at([1, 0]), json!([]));
}

#[test]
fn a_broken_phrase_does_not_silence_the_others() {
    let mut client = start();
    client.open(FILE, "let a = )\nfun f with x = x < 1\nf 2");
    let mut ask = |method, at| ask(&mut client, method, FILE, at).unwrap();
    assert_eq!(ask("hover", [2, 0])["contents"]["value"], "```lambdaplus\nf: Int -> Bool\n```");
    assert_eq!(each(&ask("documentSymbol", [0, 0]), "name"), ["a", "f"]);
    assert_eq!(each(&ask("completion", [1, 16]), "label")[..2], ["x", "a"]);
    assert_eq!(ask("formatting", [0, 0]), json!([]));
}

#[test]
fn formatting_and_tokens_cover_the_file() {
    let mut client = start();
    client.open("file:///nowhere/a.lambda", "/* a\r\nb */ 1+x");
    let mut ask = |method| ask(&mut client, method, "file:///nowhere/a.lambda", [0, 0]).unwrap();
    let edits = ask("formatting");
    assert_eq!(each(&edits, "newText"), ["\r\n", " ", " ", "\r\n"]);
    assert_eq!(edits[0]["range"], range([1, 4, 1, 5]));
    let tokens =
        [[0, 0, 4, 2, 0], [1, 0, 4, 2, 0], [0, 5, 1, 1, 0], [0, 1, 1, 3, 0], [0, 1, 1, 6, 0]];
    assert_eq!(ask("semanticTokens/full")["data"], json!(tokens.concat()));
}

#[cfg(unix)]
#[test]
fn names_are_followed_across_loads() {
    let folder = Folder::new();
    let text = "#load lib.lp\n#save written.lp\ninc 1";
    folder.write("lib.lp", "fun inc with n = n + 1").write("closed.lp", "#load lib.lp\ninc");
    let uri = |name| format!("file://{}/{name}", folder.path().canonicalize().unwrap().display());
    let mut client = start();
    let main = uri("main.lp");
    let library = uri("lib.lp");
    assert!(client.open(&main, text).is_empty());
    let place = json!({ "uri": library, "range": range([0, 4, 0, 7]) });
    assert_eq!(ask(&mut client, "definition", &main, [2, 1]), Ok(place));
    let users = ask(&mut client, "references", &main, [2, 1]).unwrap();
    assert_eq!(each(&users, "uri"), [&uri("closed.lp"), &library, &main]);
    let renamed = ask(&mut client, "rename", &main, [2, 1]).unwrap();
    assert_eq!(renamed["changes"].as_object().unwrap().len(), 3);

    folder.write("closed.lp", "#load lib.lp\nlambda other. inc");
    assert!(ask(&mut client, "rename", &main, [2, 1]).unwrap_err().contains("capture"));
    // The diagnostics of the two files come in either order.
    client.open_without_waiting(&library, "fun dec with n = n - 1");
    assert_eq!(client.diagnostics(&main).len(), 1);
    assert!(!folder.path().join("written.lp").exists());
}

#[test]
fn a_wrong_request_ends_nothing() {
    let mut client = start();
    client.open(FILE, "x");
    client.notify("textDocument/didChange", json!(7));
    assert!(client.request("textDocument/hover", json!({})).is_err());
    assert!(client.request("no/such", json!({})).is_err());
    assert_eq!(ask(&mut client, "hover", "untitled:other", [0, 0]), Ok(Value::Null));
    assert_eq!(ask(&mut client, "definition", FILE, [u32::MAX, u32::MAX]), Ok(Value::Null));
    assert_eq!(client.finish(), Some(0));
}

#[cfg(unix)]
#[test]
fn a_file_that_changes_on_the_disk_is_read_again_and_edits_have_versions() {
    let folder = Folder::new();
    folder.write("[λ] 1/lib.lp", "let aa = 1\nlet bb = 2");
    let main = format!("file://{}/[λ] 1/main.lp", folder.path().canonicalize().unwrap().display());
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut client = Client::with(BINARY, json!({ "capabilities": capabilities }));
    assert!(client.open(&main, "#load lib.lp\naa").is_empty());
    folder.write("[λ] 1/lib.lp", "let bb = 2\nlet aa = 1");
    let changes = &ask(&mut client, "rename", &main, [1, 0]).unwrap()["documentChanges"];
    assert_eq!(changes[0]["edits"][0]["range"], range([1, 4, 1, 6]));
    assert_eq!(changes[0]["textDocument"]["version"], Value::Null);
    assert_eq!(changes[1]["textDocument"], json!({ "uri": main, "version": 0 }));
    folder.write("[λ] 1/lib.lp", "let bb = 2");
    assert_eq!(client.diagnostics(&main)[0]["code"], "unbound-name");
}

#[test]
fn a_client_gets_only_the_forms_that_it_takes() {
    let mut client =
        Client::with(BINARY, json!({ "capabilities": { "textDocument": { "codeAction": {} } } }));
    client.open(FILE, "fun f with n = f 1");
    let mut ask = |method, at| ask(&mut client, method, FILE, at).unwrap();

    assert_eq!(ask("hover", [0, 11])["contents"], json!({ "kind": "plaintext", "value": "n: 'a" }));
    assert_eq!(ask("documentSymbol", [0, 0])[0]["location"]["uri"], FILE);
    assert_eq!(ask("codeAction", [0, 15]), json!([]));
}

#[test]
fn a_slow_file_holds_up_no_other_and_its_requests_can_be_cancelled() {
    let mut client = start();
    client.open(FILE, "let a = 1");
    // Minutes of work, which nothing here waits for.
    let doubling: String =
        (0..40).map(|n| format!("let p{} = lambda x. p{n} (p{n} x)\n", n + 1)).collect();
    let text = format!("let p0 = lambda x. (x, x)\n{doubling}").repeat(100);
    let slow = json!({ "textDocument": { "uri": "untitled:slow", "text": text, "version": 0 } });
    client.notify("textDocument/didOpen", slow.clone());
    client.send(Request::new(2.into(), "textDocument/documentSymbol".into(), slow).into());
    assert!(ask(&mut client, "hover", FILE, [0, 4]).unwrap().to_string().contains("a: Int"));
    client.notify("$/cancelRequest", json!({ "id": 2 }));
    let Message::Response(response) = client.receive() else { panic!("the slow file is done") };
    assert_eq!((response.id, response.response_result.unwrap_err().code), (2.into(), -32800));
    assert!(client.edit("untitled:slow", [0, 0, u32::MAX, 0], "1").is_empty());
    assert_eq!(client.finish(), Some(0));
}

#[test]
fn every_message_is_answered_as_the_protocol_says() {
    let request = |id: u32, method: &str| json!({ "id": id, "method": method }).to_string();
    let bodies = [
        request(1, "shutdown"),
        "{".into(),
        request(2, "initialize"),
        "[]".into(),
        request(3, "initialize"),
        request(4, "$/x"),
        r#"{"id":5}"#.into(),
        request(6, "textDocument/hover"),
        request(7, "shutdown"),
        request(8, "textDocument/hover"),
        r#"{"method":"exit"}"#.into(),
    ];
    let input: String =
        bodies.iter().map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
    let ran = pipe(&["lsp", "--stdio"], input);
    let replies = ran
        .out
        .split("Content-Length")
        .filter_map(|frame| serde_json::from_str(frame.split_once("\r\n\r\n")?.1).ok());
    let codes: Vec<_> =
        replies.map(|reply: Value| format!("{} {}", reply["id"], reply["error"]["code"])).collect();
    assert_eq!(
        codes.join(", "),
        "1 -32002, null -32700, 2 null, null -32600, 3 -32600, 4 -32601, 5 -32600, 6 -32602, 7 null, 8 -32600"
    );
    assert_eq!(ran.code, 0);
}

/// `EDITS=100000` makes more.
#[test]
fn random_edits_are_all_answered() {
    let pieces = [
        "",
        "",
        "\n",
        "\r\n",
        "𝜆x. ",
        "(",
        ")",
        " in ",
        "let a = ",
        "// ",
        " 1 ",
        "\n#clear\n",
        " l ",
        "\nfun ",
        "end",
    ];
    let methods = [
        "hover",
        "completion",
        "references",
        "rename",
        "formatting",
        "codeAction",
        "documentSymbol",
        "semanticTokens/full",
    ];
    let mut client = start();
    let mut dice = fastrand::Rng::with_seed(1);
    for number in 0..std::env::var("EDITS").map_or(300, |count| count.parse().unwrap()) {
        if number % 30 == 0 {
            client.open(FILE, include_str!("../../programs/lists.lp"));
        }
        let line = dice.u32(0..40);
        let column = dice.u32(0..50);
        let at = [line, column, line + dice.u32(0..9) / 8, column + dice.u32(0..3)];
        client.edit(FILE, at, pieces[dice.usize(..pieces.len())]);
        let method = methods[dice.usize(..methods.len())];
        assert!(ask(&mut client, method, FILE, [line, column]).is_ok() || method == "rename");
    }
    assert_eq!(client.finish(), Some(0));
}
