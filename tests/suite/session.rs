//! The session on a pipe: definitions, commands and recovery from errors.

use crate::support::{Folder, pipe};

#[track_caller]
fn answers(input: &str, code: i32, output: &[&str]) {
    let ran = pipe(&[], input);
    assert_eq!((ran.code, &ran.lines()[..]), (code, output), "{}", ran.err);
}

#[test]
fn definitions_last_and_expressions_become_it() {
    answers(
        "let x = 1 + 1\nfun f with y =\n  x * y\nf 4\nit + 1\n",
        0,
        &["x = 2", "f = lambda y. 2 * y", "8", "9"],
    );
    answers("let x = 1 in x\nx\n", 1, &["1"]);
}

#[test]
fn scope_is_lexical_across_lines() {
    answers(
        "let x = 1\nfun f with y = x\nlet x = 2\nf 0\n",
        0,
        &["x = 1", "f = lambda y. 1", "x = 2", "1"],
    );
    pipe(&[], "fun f with y = x\nlet x = 2\nf 0\n").fails(1, "was defined after this code");
}

#[test]
fn a_failed_input_changes_nothing() {
    answers(
        "let x = 1\n5\nlet x = y\nlet x = 2 ;; y\nlet x = )\nx + it\n",
        1,
        &["x = 1", "5", "x = 2", "6"],
    );
}

#[test]
fn the_exit_code_is_that_of_the_first_error() {
    answers("1 + )\ny\n2\n", 3, &["2"]);
    answers(":nonsense\n1 + )\n:quit\n2\n", 2, &[]);
}

#[test]
fn unfinished_input_is_an_error_at_the_end_or_before_a_command() {
    answers("1\nlet x =", 3, &["1"]);
    answers("1 +\n:env\n", 3, &["No definitions yet."]);
}

#[test]
fn input_that_cannot_become_valid_is_reported_at_once() {
    answers("(1 + + \n2\n", 3, &["2"]);
}

#[test]
fn in_makes_the_definition_before_it_local() {
    answers("let x = 1\nlet x = 2\n\n// so\nin x + 1\nx\n", 0, &["x = 1", "x = 2", "3", "1"]);
    answers("let x = 2\nin y\nx\n", 1, &["x = 2", "2"]);
    answers("let x = 2\n1\nin x\n", 3, &["x = 2", "1"]);
    answers("let x = 2;;\nin x\n", 3, &["x = 2"]);
}

#[test]
fn a_definition_echoes_on_one_short_line() {
    let ran = pipe(&[], format!("let long = {}Nil\n", "1 :: ".repeat(1000)));
    assert!(matches!(ran.lines()[..], [line]
            if line.starts_with("long = 1 :: ") && line.ends_with('…') && line.chars().count() <= 80));
}

#[test]
fn undo_takes_back_one_definition_and_reset_all() {
    let ran = pipe(
        &[],
        "let a = 1\nlet b = 2\nlet a = 3\n7\n:undo\na + it\n:undo\n:env\n:reset\n:env\nfst (1, 2)\n",
    );
    let after = ["8", "Took back b.", "a = 1", "Forgot 1 definition.", "No definitions yet.", "1"];
    assert_eq!((ran.code, &ran.lines()[5..]), (0, &after[..]));
}

#[test]
fn definitions_carry_over_when_the_engine_changes() {
    let ran = pipe(
        &[],
        "fun add with x, y = x + y\n:set engine subst\nlet inc = add 1\n:set engine map\n\
            let two = add (inc 1)\n:set engine env\ninc 2\ninc\ntwo\n",
    );
    assert_eq!(ran.lines()[6..], ["3", "lambda y. 1 + y", "lambda y. 2 + y"]);
}

#[test]
fn a_prefix_names_the_first_command_that_has_it() {
    answers(":ty 1\n:q\n1\n", 0, &["Int"]);
    answers(
        ":t 1\n:s 1\n:e\n:p 2\n:la\n:se typed\n",
        0,
        &[
            "Int",
            "  1",
            "No definitions yet.",
            "2",
            "The language is plus. There are plus, k, untyped and typed.",
            "typed       off      check types before running, and show them",
        ],
    );
    pipe(&[], ":l\n").fails(2, "`:load` needs");
    pipe(&[], ":r\n").fails(2, "No file has been loaded");
    pipe(&[], ":tarce 1\n").fails(2, "did you mean `:trace`?");
    pipe(&[], ":trace --dpeth 1 2\n").fails(2, "did you mean `--depth`?");
    pipe(&[], ":set max-step 1\n").fails(2, "did you mean `max-steps`?");
    pipe(&[], ":set typed maybe\n").fails(2, "takes on or off");
}

#[test]
fn a_views_expression_can_span_lines_and_begin_with_a_minus() {
    answers(":type let x = 1 in\n  x < 2\n:type -1\n", 0, &["Bool", "Int"]);
}

#[test]
fn load_keeps_definitions_and_the_outermost_chain() {
    let folder = Folder::new();
    folder.write("my file.lp", "let a = 1\nlet b = 2 in fun f with x = (let c = 3 in c) in f b");
    for path in ["my file.lp", "\"my file.lp\"", "my\\ file.lp", "~/my file.lp"] {
        let ran = folder.session(&format!(":load {path}\nf a + b + it\nc\n"));
        assert!(
            ran.fails(1, "Unbound variable c").out.ends_with("my file.lp: defined a, b, f\n8\n"),
            "{ran:?}"
        );
    }
}

#[test]
fn a_failed_load_keeps_only_what_ran() {
    let folder = Folder::new();
    folder
        .write("syntax.lp", "let a = 2\nlet b = )")
        .write("runtime.lp", "let a = 3 in\nlet b = y in\nlet c = 4 in c");
    assert_eq!(
        folder.session("let a = 1\n:load syntax.lp\n:env\n").fails(3, "syntax.lp:2:9").out,
        "a = 1\na = 1\n"
    );
    let ran = folder.session(":load runtime.lp\n:env\n");
    assert_eq!(
        ran.fails(1, "loading stopped at line 2 of runtime.lp; still defined: a").out,
        "a = 3\n"
    );
}

#[test]
fn reload_reads_the_file_again() {
    let ran = Folder::new().session(
        "let a = 1\n:save a.lp\n:load a.lp\nlet a = 2\n:save --force a.lp\n:reset\n:reload\na\n",
    );
    assert_eq!(ran.lines().last(), Some(&"2"));
    pipe(&[], ":reload\n").fails(2, "No file has been loaded");
}

#[test]
fn an_error_points_into_the_line_or_file_that_it_comes_from() {
    let folder = Folder::new();
    let ran = folder
        .write("lib.lp", "\nfun inc with n = n + 1")
        .session(":load lib.lp\nfun g with x = inc x\n\ng true\n");
    ran.fails(1, "lib.lp:2:18").fails(1, "inc true  stdin:2").fails(1, "g true    stdin:4");
}

#[test]
fn a_file_that_loads_itself_is_caught() {
    let folder = Folder::new();
    folder.write("a.lp", ":load b.lp").write("b.lp", "#load ./a.lp");
    folder.run(&["a.lp"]).fails(2, "loads itself");
    assert_eq!(folder.session(":load a.lp\n1\n").fails(2, "loads itself").out, "1\n");
}

#[test]
fn commands_in_a_file_do_not_confuse_its_load() {
    let folder = Folder::new();
    let ran =
        folder.write("a.lp", "#clear\nlet b = 2 in b\n#print").session("let z = 1\n:load a.lp\n");
    ran.prints("z = 1\nForgot 1 definition.\n2\nb = 2\nLoaded a.lp: defined b");
}

#[test]
fn undo_keeps_an_it_that_does_not_depend_on_the_definition() {
    for (inputs, it) in [
        ("it + 1", "11"),
        ("it + 1\nit * 2", "22"),
        ("b\n5\nit + 1", "6"),
        ("it + b", "10"),
        ("b\nit + 1", "10"),
    ] {
        let ran = pipe(&[], format!("10\nlet b = 2\n{inputs}\n:undo\n:type it\nit\n"));
        assert!(ran.out.ends_with(&format!("Int\n{it}\n")), "{ran:?}");
    }
}

#[test]
fn an_echo_and_env_show_functions_by_name() {
    answers(
        "fun rec d with n = d n\nfun f with x =\n  d x // again\n:env f\n",
        0,
        &["d = lambda n. d n", "f = lambda x. d x", "fun f with x =", "  d x"],
    );
    pipe(&[], "let total = 1\n:env totl\n").fails(2, "did you mean `total`?");
}

#[test]
fn test_runs_the_checks_of_a_file_apart_from_the_prompt() {
    let folder = Folder::new();
    folder.write("a.lp", "let a = 1\na // expect: 1\na 1 // expect: error\nb // expect: 2\n");
    folder.write("b.lambda", "7 / 2 // expect: 3").write("none.lp", "1");
    let ran = folder.session("let b = 2\n:test a.lp\n:env");
    assert_eq!(ran.code, 1);
    assert_eq!(ran.lines()[1..3], ["FAIL a.lp:4", "  checked:  b"]);
    assert_eq!(ran.lines()[5..], ["2 passed, 1 failed", "b = 2"]);
    folder.session(":test b.lambda\n:t 1 - 1").prints("1 passed, 0 failed\nInt");
    assert_eq!(folder.session(":load b.lambda\n:test").lines().last(), Some(&"1 passed, 0 failed"));
    folder.session(":test").fails(2, "No file has been loaded");
    folder.session(":test lost.lp").fails(2, "Cannot read lost.lp");
    folder.session(":test none.lp").fails(1, "Nothing to check");
}
