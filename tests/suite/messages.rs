//! The messages for the wrong programs in `tests/wrong`. Each snapshot holds source and message.

use std::path::Path;

use crate::support::{BINARY, ROOT, execute};

#[test]
fn wrong_programs_get_messages_that_teach() {
    let folder = Path::new(ROOT).join("tests/wrong");
    for entry in folder
        .read_dir()
        .expect("the folder exists")
        .flatten()
        .filter(|entry| entry.path().is_file())
    {
        let name = entry.file_name().into_string().expect("the name is text");
        let flags: &[&str] = if name.starts_with("type_") { &["--typed"] } else { &[] };
        let ran = execute(BINARY, &folder, &[flags, &[&name]].concat(), "");
        assert!(!ran.err.is_empty(), "{name} gets no message");
        let source = std::fs::read_to_string(entry.path()).expect("the file is text");
        let snapshot = format!("{source}\n----- exit {}\n{}", ran.code, ran.err);
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path("../wrong/messages");
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name, snapshot));
    }
}
