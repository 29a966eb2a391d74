//! Arguments, streams, exit codes, and how a file divides into phrases.

use std::sync::atomic::{AtomicBool, Ordering};

use lambdaplus::{ErrorKind, Interpreter, Language};

use crate::support::{Folder, check, pipe, run};

#[test]
fn a_file_is_one_expression_or_a_sequence_of_phrases() {
    check(
        &[],
        "
        (lambda x. x + 1)⏎2 => 3
        let a = 1⏎a + 1⏎a + 2 => 2⏎3
        1 ;; 2 ;; ;; 3;; => 1⏎2⏎3
        let f = lambda x. x⏎f⏎  1⏎f 2 => 1⏎2
        let a = 1 +⏎2⏎a⏎+ 3⏎-4 => 6⏎-4
        let a = 1⏎let b = 2⏎in a + b => 3
        let a = 1⏎let a = 2 in a⏎a => 2⏎1
        let a = 1⏎if a = 1⏎then 2⏎else⏎3⏎(4⏎) => 2⏎4
        let a = 1⏎match Nil with⏎Nil -> 1⏎| h :: t ->⏎2 end⏎a => 1⏎1
        #!/usr/bin/env lambdaplus⏎1 => 1
    ",
    );
    pipe(&["-"], "").prints("");
    pipe(&["-"], "// nothing\nlet x = 1\n").prints("");
}

#[test]
fn results_and_errors_keep_to_their_streams() {
    assert_eq!(run(&["-e", "1 ;; y ;; 2"]).fails(1, "Unbound variable y").out, "1\n");
    assert_eq!(run(&["-e", "1 ;; 2 +"]).fails(3, "Expected an expression").out, "");
    assert_eq!(run(&["-e", "-5"]).prints("-5").err, "");
}

#[test]
fn wrong_usage_exits_2() {
    run(&["--frobnicate"]).fails(2, "--frobnicate");
    run(&["--max-steps", "0", "-e", "1"]).fails(2, "1 or more");
    run(&["--lang", "ocaml"]).fails(2, "possible values");
    run(&["tset", "programs"]).fails(2, "did you mean `lambdaplus test`?");
    run(&["trace"]).fails(2, "required");
    run(&["trace", "-e", ""]).fails(2, "needs an expression");
    run(&["ast", "--format", "latex", "-e", "1"]).fails(2, "it has text, json and dot");
    run(&["ast", "--env", "-e", "1"]).fails(2, "no option `--env`");
}

#[test]
fn options_go_before_or_after_a_subcommand() {
    run(&["--lang", "k", "type", "-e", "1 <= 2"]).prints("Bool");
    run(&["type", "-e", "1 <= 2", "--lang", "k"]).prints("Bool");
}

#[test]
fn files_run_in_one_session() {
    let folder = Folder::new();
    folder.write("lib.lp", "let one = 1 in one").write("main.lp", "one + 1");
    folder.run(&["lib.lp", "main.lp", "-e", "one + 2"]).prints("1\n2\n3");
}

#[test]
fn i_loads_before_the_session() {
    let ran = pipe(&["-i", "programs/factorial.lp"], "fact 3\n");
    assert_eq!(ran.lines()[1..], ["Loaded programs/factorial.lp: defined fact", "6"]);
}

#[test]
fn colour_is_for_terminals_unless_it_is_asked_for() {
    let [plain, coloured] =
        ["--color=auto", "--color=always"].map(|color| run(&[color, "-e", "1 ;; y"]));
    assert!(!plain.out.contains('\x1b') && !plain.err.contains('\x1b'));
    assert!(coloured.out.contains('\x1b') && coloured.err.contains('\x1b'));
}

#[test]
fn an_option_takes_the_same_values_everywhere() {
    for (name, value) in
        [("color", "on"), ("max-steps", "off"), ("max-depth", "1_000"), ("engine", "map")]
    {
        assert_eq!(run(&[&format!("--{name}={value}"), "-e", "1"]).code, 0);
        assert_eq!(pipe(&[], format!(":set {name} {value}")).code, 0);
    }
    run(&["--engine=fast"]).fails(2, "`engine` takes env, map or subst");
    pipe(&[], ":set engine fast").fails(2, "`engine` takes env, map or subst");
    pipe(&[], ":trace --depth=x 1").fails(2, "`depth` takes a whole number");
}

#[test]
fn help_version_and_completions_work() {
    assert!(run(&["--help"]).out.contains("Examples:"));
    run(&["--version"]).prints(concat!("lambdaplus ", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).out.contains("max-depth"));
    }
}

#[test]
fn help_gives_the_limit_on_steps_that_holds_for_each_subcommand() {
    let help = |subcommand| run(&[subcommand, "--help"]).out;
    assert!(help("trace").contains("100000]") && !help("trace").contains("normal"));
    assert!(help("synth").contains("10000000]") && help("grade").contains("100000000]"));
    run(&["trace", "-e", "fix x is x"]).fails(5, "100,000");
    run(&["synth", "--max-steps=1", "-e", "'a * 'b -> 'b * 'a"]).fails(5, "limit");
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let program = "fun rec r with n = if n = 0 then Nil else n :: r (n - 1) in r 200000";
    let ran = Folder::new().shell(&format!("(lambdaplus -e '{program}'; echo $? >&2) | head -c 6"));
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("200000", "0\n"));
}

#[test]
fn the_library_keeps_definitions_and_touches_no_files() {
    let mut interpreter = Interpreter::new(Language::K).with_max_steps(100);
    assert_eq!(interpreter.run("let x = 7 ;; x / 2").ok(), Some(vec!["3".to_string()]));
    let mut kind = |program| interpreter.run(program).err().map(|error| error.kind());
    assert_eq!(kind("x"), None);
    assert_eq!(kind("mu y . y"), Some(ErrorKind::Limit));
    assert_eq!(kind("#load Cargo.toml"), Some(ErrorKind::Usage));
}

#[test]
fn the_library_can_be_limited_and_interrupted() {
    let mut interpreter = Interpreter::new(Language::Plus).with_max_memory(1);
    let error = interpreter.run("fun rec grow with l = grow (1 :: l) in grow Nil").unwrap_err();
    assert!(error.to_string().contains("limit of 1 MiB"));

    let mut interpreter = Interpreter::new(Language::Plus);
    let interrupter = interpreter.interrupter();
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::Relaxed) {
                interrupter.interrupt();
            }
        });
        let outcome = interpreter.run("fix x is x").map_err(|error| error.kind());
        is_done.store(true, Ordering::Relaxed);
        assert_eq!(outcome, Err(ErrorKind::Interrupted));
    });
    assert_eq!(interpreter.run("1 + 1").ok(), Some(vec!["2".to_string()]));
}

#[test]
fn help_lists_only_what_a_subcommand_uses_and_the_rest_stays_accepted() {
    for (subcommand, listed, unlisted) in [
        ("free", "values: text, json]", "--engine"),
        ("ast", "values: text, json, dot]", "--max-depth"),
        ("trace", "--strategy", "--engine"),
        ("fmt", "--lang", "--typed"),
        ("compare", "--typing", "--lang"),
        ("completions", "SHELL", "--color"),
    ] {
        let help = run(&[subcommand, "-h"]).out.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(help.contains(listed) && !help.contains(unlisted), "{help}");
    }
    run(&["--max-digits=9", "free", "--engine=map", "--lang=k", "-e", "mu x . y"]).prints("y");
    run(&["--lang=k", "free", "-e", "mu x . y"]).prints("y");
    run(&["--max-digits=1", "synth", "--typed", "-e", "'a -> 'a"]).prints("lambda x. x");
}

#[test]
fn what_may_not_do_what_was_meant_gets_a_note() {
    let ran = run(&["trace", "--engine", "map", "-e", "1"]);
    assert!(ran.code == 0 && ran.err.contains("is `--env`"), "{ran:?}");
    assert_eq!(run(&["trace", "--engine=map", "--env", "-e", "1"]).err, "");
    pipe(&[], ":trace --engine map 1").fails(2, "is `--env`");

    let folder = Folder::new();
    folder.write("lsp", "42").write("fmt", "43");
    assert!(folder.run(&["lsp"]).prints("42").err.contains("lsp --stdio"));
    assert!(folder.run(&["fmt"]).prints("43").err.contains("not the subcommand"));
    assert_eq!(folder.run(&["./fmt"]).prints("43").err, "");
    assert_eq!(folder.run(&["lsp", "--stdio"]).out, "");
}

#[test]
fn checks_may_come_from_standard_input() {
    let ran = crate::support::pipe(&["test", "-"], "1 + 1 // expect: 2");
    ran.prints("1 passed, 0 failed, in 1 file");
}

#[cfg(unix)]
#[test]
fn a_usage_error_obeys_the_colour_option() {
    let usage =
        |flag| Folder::new().shell(&format!("CLICOLOR_FORCE=1 lambdaplus {flag} --bad")).err;
    assert!(usage("").contains('\x1b'));
    assert!(!usage("--color never").contains('\x1b'));
}
