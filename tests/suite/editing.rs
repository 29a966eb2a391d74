//! `lambdaplus check` and `lambdaplus fmt`.

use crate::support::{Folder, Ran, pipe, run};

/// Each diagnostic as `line:column severity`.
fn places(ran: &Ran) -> Vec<String> {
    let show = |own: &serde_json::Value| {
        format!("{}:{} {}", own["line"], own["column"], own["severity"].as_str().unwrap())
    };
    ran.json()["diagnostics"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn check_reports_everything_in_one_run() {
    let text = "let a = )\nlet b = a + nobody\nlet c = 1 + true\nlet d = if\n";
    let ran = pipe(&["check", "--format=json", "-"], text);
    assert_eq!(
        (ran.code, places(&ran).join(", ")),
        (3, "1:9 error, 2:13 warning, 4:11 error".into())
    );
    let ran = pipe(&["check", "--format=json", "--typed", "-"], text);
    assert_eq!(places(&ran).join(", "), "1:9 error, 2:13 error, 3:13 error, 4:11 error");
    assert_eq!(places(&pipe(&["check", "--format=json", "-"], "let a = )\n".repeat(50))).len(), 50);
}

#[test]
fn each_diagnostic_has_its_code() {
    let text = "let a = )\nlet b = z\nlet c = 1 + true\n#load none.lp\n:quit\n";
    let found = pipe(&["check", "--format=json", "--typed", "-"], text).json();
    let codes: Vec<_> =
        found["diagnostics"].as_array().unwrap().iter().map(|one| &one["code"]).collect();
    assert_eq!(
        codes,
        ["syntax-error", "unbound-name", "type-mismatch", "unreadable-file", "misplaced-command"]
    );
}

#[test]
fn check_runs_nothing_and_passes_with_warnings() {
    let folder = Folder::new();
    folder.write("a.lp", "#save out.lp\nfix x is x ;; nobody ;; 1 + true");
    let ran = folder.run(&["check", "a.lp"]);
    assert_eq!((ran.code, ran.out.as_str()), (0, "0 errors, 1 warning, in 1 file\n"));
    assert_eq!(folder.run(&["check", "--typed", "."]).code, 4);
    assert!(!folder.path().join("out.lp").exists());
}

#[test]
fn check_follows_loads() {
    let folder = Folder::new();
    folder.write("lib/a.lp", "let one = 1 in one").write("lib/b.lp", "#load a.lp\none");
    folder
        .write("broken.lp", "let x = (")
        .write("c.lp", "#load broken.lp\nx")
        .write("d.lp", "#load d.lp");
    folder.run(&["check", "--typed", "lib"]).prints("0 errors, 0 warnings, in 2 files");
    let ran = folder.run(&["check", "--format=json", "c.lp"]);
    assert_eq!((ran.code, places(&ran)), (3, vec!["1:1 error".into()]));
    assert_eq!(folder.run(&["check", "d.lp"]).code, 2);
}

#[test]
fn the_examples_are_formatted_and_have_no_warning() {
    assert_eq!(run(&["fmt", "--check", "programs"]).lines(), [""; 0]);
    assert!(run(&["check", "programs"]).out.starts_with("0 errors, 0 warnings"));
}

#[test]
fn fmt_rewrites_a_file_in_its_own_encoding() {
    let folder = Folder::new();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    folder.write("a.lp", utf16("\u{feff}λ x.x\r\n")).write("b.lp", b"1+1 // \xe9");
    let ran = folder.run(&["fmt", "--check", "."]);
    assert_eq!((ran.code, ran.lines().len()), (1, 2));
    assert_eq!(folder.run(&["fmt", "."]).code, 0);
    let bytes = |name| std::fs::read(folder.path().join(name)).unwrap();
    assert_eq!(bytes("a.lp"), utf16("\u{feff}λx. x\r\n"));
    assert_eq!(bytes("b.lp"), b"1 + 1 // \xe9\n");
    assert_eq!(folder.run(&["fmt", "--check", "."]).code, 0);
}

#[test]
fn fmt_leaves_a_broken_file_alone_and_goes_on() {
    let folder = Folder::new();
    folder.write("a.lp", "1+(").write("b.lp", "1+1");
    folder.run(&["fmt", "."]).fails(3, "a.lp");
    assert_eq!([folder.read("a.lp"), folder.read("b.lp")], ["1+(", "1 + 1\n"]);
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn fmt_keeps_long_chains_within_80_columns() {
    for link in ["1 :: ", "f x + 2 * ", "let x = 1 in ", "if a then b else ", "f ", "lambda x, y. "]
    {
        let count = if link.starts_with("lambda") { 1000 } else { 20_000 };
        let ran = pipe(&["fmt", "-"], link.repeat(count) + "z");
        assert!(
            ran.code == 0 && ran.lines().iter().all(|line| line.len() <= 80),
            "{link}{}",
            ran.err
        );
    }
}

#[test]
fn a_check_ends_its_expression_for_every_command() {
    let text = "1 // expect: 1\n2 // expect: 2\n";
    pipe(&["--typed", "-"], text).prints("1\n2");
    pipe(&["check", "--typed", "-"], text).prints("0 errors, 0 warnings, in 1 file");
}

#[test]
fn check_and_a_typed_run_give_the_same_exit_code() {
    for (flags, text, code) in [
        ("--strategy=value", "#load lib.lp\na", 4),
        ("--strategy=value", "1 + true\n#load none.lp", 4),
        ("--strategy=value", ":type --constraints 1 + true", 4),
        ("--strategy=value", "let b = 1\n#save new.lp\n#load new.lp\nb", 0),
        ("--typing=mono", "let b = fst (1, 2)\nlet c = fst (true, 2)", 0),
        ("--lang=k --typing=annotated", "1", 2),
    ] {
        let folder = Folder::new();
        folder.write("lib.lp", "let a = 1\n1 + true").write("main.lp", text);
        let arguments: Vec<_> = flags.split(' ').chain(["--typed", "main.lp"]).collect();
        assert_eq!(folder.run(&[&["check"], &arguments[..]].concat()).code, code, "{text}");
        assert_eq!(folder.run(&arguments).code, code, "{text}");
    }
}
