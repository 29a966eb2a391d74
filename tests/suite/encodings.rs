//! Files as people save them.

use crate::support::{Folder, pipe, run};

const CLEAN: &str = "// café\nlet first = fix f is λn. match n with Nil -> -1 | h :: t -> h * 2 \
    end\nfirst\n  Nil - 1\nfirst  oops\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_form_gives_the_clean_files_value_and_place() {
    let marked = format!("\u{feff}{CLEAN}");
    let forms: Vec<(&str, Vec<u8>)> = vec![
        ("clean", CLEAN.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE, unmarked", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE, unmarked", utf16(CLEAN, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252 comment", [b"// caf\xe9 \x93quoted\x94", &CLEAN.as_bytes()[8..]].concat()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(' ', "\t").into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{a0}").into()),
        ("zero-width spaces", CLEAN.replace("match", "\u{200b}mat\u{200b}ch\u{200b}").into()),
        ("no final newline", CLEAN.trim_end().into()),
        (
            "typeset",
            CLEAN
                .replace("->", "→")
                .replace('-', "−")
                .replace('*', "∗")
                .replace("fix", "ﬁx")
                .replacen("first", "ﬁrst", 1)
                .into(),
        ),
    ];
    for (form, bytes) in forms {
        println!("{form}");
        assert_eq!(
            Folder::new().write("a.lp", &bytes).run(&["a.lp"]).fails(1, "a.lp:5:8").out,
            "-2\n"
        );
        pipe(&[], bytes).fails(1, "stdin:5:8");
    }
}

#[test]
fn what_is_not_a_text_file_is_named_as_such() {
    let folder = Folder::new();
    folder.write("picture.lp", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").write("lists.lp", "");
    folder.run(&["picture.lp"]).fails(2, "binary file");
    folder.run(&["."]).fails(2, "it is a folder");
    folder.run(&["lists"]).fails(2, "no such file").fails(2, "did you mean lists.lp?");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for ran in [
        run(&["-e", "y // \x1b[2J\x07\u{9b}"]),
        run(&["-e", "1 \x1b[2J"]),
        run(&["no\x1b[2J.lp"]),
        pipe(&[], ":help \x1b[2J"),
    ] {
        assert!(ran.code != 0 && !ran.err.contains(['\x1b', '\x07', '\u{9b}']), "{ran:?}");
    }
}

#[test]
fn an_error_on_a_huge_line_shows_a_short_window() {
    let padding = "1 + ".repeat(60_000);
    let ran =
        pipe(&["-"], format!("(λx. x) 1 + {padding}oops + {padding}1 // {}", "é".repeat(500_000)));
    ran.fails(1, "stdin:1:240013").fails(1, "+ oops +");
    assert!(ran.err.len() < 1000, "{}", ran.err.len());
}
