//! Nothing ends or hangs a session or the server: a bad history file, a damaged paste, many open files.
#![cfg(unix)]

use std::fs::File;
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::support::client::{Client, range};
use crate::support::prompt::prompt;
use crate::support::{BINARY, Folder};

#[test]
fn a_locked_history_does_not_hold_up_the_prompt() {
    let home = Folder::new();
    prompt(&home).enter("1 + 1", "2");
    let history = home.shell("find . -name history").out;
    let history = home.path().join(history.trim());
    let folder = history.parent().unwrap().metadata().unwrap();
    assert_eq!(folder.permissions().mode() & 0o777, 0o700);
    let file = File::open(history).unwrap();
    file.lock().unwrap();
    prompt(&home).enter("2 + 3", "5").press("\x1b[A").ends_with("λ+> 2 + 3");
}

#[test]
fn none_of_a_damaged_paste_runs() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.press(b"\x1b[200~let a = 1 // \xff ").sees("not UTF-8").ends_with("λ+>");
    terminal.press("\r111 * 3\r\x1b[201~").sees("none of it has run");
    terminal.ends_with("λ+>").enter("1 + 1", "2");
    assert!(!terminal.text().contains("333"), "{}", terminal.text());
}

#[test]
fn a_long_paste_without_brackets_is_one_entry() {
    let home = Folder::new();
    let sum = format!("(0\r{})\r", "+ 1000000000000000000000000000001\r".repeat(100));
    prompt(&home).press(sum).sees("\n100000000000000000000000000000100\n");
}

#[test]
fn the_server_takes_500_files_in_4_gib() {
    let folder = Folder::new();
    folder.write("server", format!("#!/bin/sh\nulimit -v 4194304\nexec '{BINARY}' \"$@\"\n"));
    folder.shell("chmod +x server");
    let mut client = Client::start(&folder.path().join("server").to_string_lossy(), Value::Null);
    for number in 0..500 {
        assert_eq!(client.open(&format!("untitled:{number}"), "let a = b").len(), 1);
    }
    assert_eq!(client.finish(), Some(0));
}

#[test]
fn the_server_ends_with_its_client() {
    let script =
        "mkfifo input; sleep 1 & lambdaplus lsp --stdio --clientProcessId=$! <> input; echo $?";
    Folder::new().shell(script).prints("1");
}

#[test]
fn many_changes_apply_in_order_and_a_comment_stays_text() {
    let uri = "untitled:one";
    let mut client = Client::start(BINARY, Value::Null);
    client.open(uri, "// a*b*c <list>\r\nlet f = 𝜆x. 0\r\n");
    let append = json!({ "range": range([1, 999_999, 1, 999_999]), "text": " + 1" });
    let mut changes = vec![append; 2000];
    changes.push(json!({ "range": range([1, 13, 1, 14]), "text": "x" }));
    let document = json!({ "uri": uri, "version": 2 });
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": document, "contentChanges": changes }),
    );
    let position = json!({ "line": 1, "character": 4 });
    let hover = client
        .request("textDocument/hover", json!({ "textDocument": document, "position": position }));
    assert_eq!(
        hover.unwrap()["contents"]["value"],
        "```lambdaplus\nf: Int -> Int\n```\na\\*b\\*c \\<list\\>"
    );
}
