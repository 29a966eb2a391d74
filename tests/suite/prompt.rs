//! The prompt, through a real pseudo-terminal.
#![cfg(unix)]

use crate::support::Folder;
use crate::support::prompt::{prompt, prompt_with};
use crate::support::terminal::Terminal;

const UP: &str = "\x1b[A";
const RIGHT: &str = "\x1b[C";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const CLEAR_LINE: &str = "\x15";
const LOOP: &str = "fun rec loop with n = loop n in loop 0";

#[test]
fn unfinished_input_continues_and_is_recalled_as_one_entry() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter("if true\rthen 1\relse 2", "λ+> if true\n    then 1\n    else 2\n1");
    terminal.press(UP).ends_with("1\nλ+> if true\n    then 1\n    else 2").enter("0", "else 20\n1");
}

#[test]
fn alt_enter_forces_a_line_and_two_empty_lines_force_the_end() {
    let home = Folder::new();
    prompt(&home).enter("1 + 2\x1b\r+ 3", "+ 3\n6").enter("(1\r\r", "Hint: this `(` needs a `)`");
}

#[test]
fn hopeless_input_is_reported_at_once() {
    prompt(&Folder::new()).press("(1 + + \r").sees("Expected an expression, but found `+`");
}

#[test]
fn a_paste_runs_all_its_phrases_and_commands_in_order() {
    let home = Folder::new();
    let text =
        "let a = 1\nfun f with x =\n  x + a\n  + 1\noops\nf 1\nf 2\n:lang untyped\nif true 5 6\n";
    let mut terminal = prompt(&home);
    terminal
        .press(format!("\x1b[200~{text}\x1b[201~\r"))
        .ends_with("3\n4\nSwitched to untyped.\n5\nuntyped>");
    terminal.sees("f = lambda x. x + 1 + 1\nRun-time error: Unbound variable oops");
}

#[test]
fn lines_typed_ahead_are_not_lost() {
    prompt(&Folder::new()).enter("let a = 1\rlet b = 2\ra + b", "λ+> a + b\n3");
}

#[test]
fn tab_completes_names_keywords_commands_options_and_paths() {
    let home = Folder::new();
    let mut terminal = prompt(home.write("my work/first file.lp", "42"));
    terminal.enter("let quantity = 1", "quantity = 1");
    for (typed, completed) in [
        ("1 + qua", "1 + quantity"),
        ("lamb", "lambda"),
        ("lambda width. wid", "lambda width. width"),
        (":tr\t--e", ":trace --env"),
        (":trace --for", ":trace --format"),
        (":trace --format la", ":trace --format latex"),
        (":trace --env qua", ":trace --env quantity"),
        (":trace --out my", ":trace --out my\\ work/"),
        (":set max-st", ":set max-steps"),
        (":set engine s", ":set engine subst"),
        (":lang un", ":lang untyped"),
        (":help pai", ":help pairs"),
        (":load \"my work/f", ":load \"my work/first file.lp\""),
        (":load ~/my w\tf", ":load ~/my work/first file.lp"),
    ] {
        terminal.press(CLEAR_LINE).press(typed).press("\t").ends_with(&format!("λ+> {completed}"));
    }
    terminal.press("\r").sees("\n42\n");
}

#[test]
fn ctrl_c_stops_a_run_and_keeps_the_definitions() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter("let kept = 7", "kept = 7");
    for engine in ["env", "map", "subst"] {
        terminal.enter(&format!(":set engine {engine}"), &format!("engine is now {engine}."));
        terminal
            .press(LOOP)
            .press("\r")
            .sees("Ctrl-C stops it")
            .press(CTRL_C)
            .ends_with("`loop 0` leads to the same call again, so it can never end.\n`:debug` opens the run here.\nλ+>")
            .sees("loop 0\nInterrupted, in `loop`\n");
    }
    terminal.enter("kept", "\n7");
}

#[test]
fn ctrl_c_stops_a_long_print() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal
        .press(":print fun rec r with n = if n = 0 then Nil else n :: r (n - 1) in r 3000000\r");
    terminal.sees(" :: 299").press(CTRL_C).ends_with("Interrupted\nλ+>").enter("1", "\n1");
}

#[test]
fn ctrl_c_at_the_prompt_only_clears_and_ctrl_d_leaves() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.press("let x =\r1 +").ends_with("1 +");
    for count in 1..=4 {
        terminal.press(CTRL_C).ends_with(&format!("1 +{}", "\nλ+>".repeat(count)));
    }
    assert_eq!(terminal.enter("y", "╯").press(CTRL_D).exit_code(), 0);
}

#[test]
fn ctrl_c_ends_a_script_by_its_signal() {
    let home = Folder::new();
    let mut terminal = Terminal::start(home.path(), 24, &["-e", LOOP], &[]);
    let signal = terminal.sees("Ctrl-C stops it").press(CTRL_C).signal();
    assert!(signal.is_some_and(|name| name.starts_with("Interrupt")));
}

#[test]
fn ctrl_j_starts_a_line_unless_it_was_an_enter_typed_during_a_run() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter("1 + 2\n+ 3", "λ+> 1 + 2\n    + 3\n6");
    terminal.press(":set max-steps 30000000\r").ends_with("30000000.\nλ+>").press(LOOP).press("\r");
    terminal.wait_until("the run", |terminal| !terminal.is_editing());
    terminal.enter("let a = 4\rlet b = 5\ra * b", "\n20");
}

#[cfg(target_os = "linux")]
#[test]
fn a_damaged_history_loses_nothing() {
    let home = Folder::new();
    let path = ".local/share/lambdaplus/history";
    let old = b"#V2\n11\n22 // caf\xe9\n33 +";
    prompt(home.write(path, old)).enter("44", "\n44").press(UP.repeat(4)).ends_with("λ+> 11");
    assert_eq!(std::fs::read(home.path().join(path)).ok(), Some([&old[..], b"\n44\n"].concat()));
}

#[test]
fn moving_the_cursor_redraws_only_for_a_bracket() {
    let home = Folder::new();
    let mut terminal = prompt_with(&home, &[], &[]);
    terminal.press("1000 + 2000").ends_with("2000");
    let drawn = terminal.raw.len();
    terminal
        .press("\x1b[D".repeat(5))
        .wait_until("the cursor", |own| own.screen().cursor_position().1 == 10);
    // The line editor redraws once more after any change.
    assert!(String::from_utf8_lossy(&terminal.raw[drawn..]).matches("1000").count() <= 1);
}

#[test]
fn labels_and_steps_fit_a_narrow_window() {
    let home = Folder::new();
    let mut terminal = Terminal::narrow(home.path(), 40);
    terminal
        .ends_with("λ+>")
        .press("fun f with number = number * number\r")
        .sees("f = lambda")
        .ends_with("λ+>");
    terminal.enter("f + 1", "waits for one");
    terminal.sees("this is a function: lambda\n   │    number. number * number");
    terminal
        .press(":step --max-steps 3000 (fix f is lambda n. 1 + f n) 0\re\r")
        .sees("Cut at the limit");
    terminal.sees("f + 1").press("q\r").ends_with("λ+>");
    assert!(terminal.text().lines().filter(|line| line.contains("))))")).count() < 20);
}

#[test]
fn a_terminal_adds_what_lazy_parts_give() {
    let home = Folder::new();
    prompt(&home)
        .enter("(1 + 1, $1 (2, 2 * 2))", "with its parts evaluated: (2, $1 (2, 4))")
        .enter("(1, fix x is x)", "\n(1, fix x is x)")
        .enter(
            "fun rec from with n = (n, from (n + 1)) in from 1",
            &format!("(17, …{}", ")".repeat(17)),
        );
}

#[test]
fn history_merges_between_windows_and_survives_a_kill() {
    let home = Folder::new();
    let mut first = prompt(&home);
    let mut second = prompt(&home);
    first.enter("1 +\r1", "\n2");
    second.enter("3", "\n3");
    first.press(LOOP).press("\r").sees("Ctrl-C stops it");
    drop((first, second));
    prompt(&home)
        .press(UP)
        .ends_with(LOOP)
        .press(UP)
        .ends_with("λ+> 3")
        .press(UP)
        .ends_with("λ+> 1 +\n    1");
}

#[cfg(target_os = "linux")]
#[test]
fn history_in_the_first_format_gives_hints() {
    let home = Folder::new();
    home.write(".local/share/lambdaplus/history", "#V2\nlet answer = 42\n");
    prompt_with(&home, &[], &[])
        .press("let an")
        .ends_with("let answer = 42")
        .press(RIGHT)
        .enter("", "\nanswer = 42");
}

#[cfg(target_os = "linux")]
#[test]
fn a_history_written_by_0_1_0_opens_whole() {
    let home = Folder::new();
    let path = ".local/share/lambdaplus/history";
    let old = include_str!("../fixtures/0.1.0/history");
    let mut terminal = prompt(home.write(path, old));
    terminal.press(UP.repeat(4)).ends_with(r"λ+> let k = \x. \y. x // a comment");
    terminal.press(UP.repeat(2)).ends_with("if n = 0 then 1\n    else n * fact (n - 1)");
    terminal.press(CTRL_C).ends_with("\nλ+>").enter("1", "\n1");
    assert_eq!(home.read(path), format!("{old}1\n"));
}

#[test]
fn an_unwritable_home_is_no_obstacle() {
    let home = Folder::new();
    prompt_with(&home, &[], &[("HOME", "/dev/null/home"), ("NO_COLOR", "1")])
        .enter("1", "λ+> 1\n1")
        .press(UP)
        .ends_with("1\nλ+> 1");
}

#[test]
fn input_is_highlighted_with_the_matching_bracket() {
    let home = Folder::new();
    let mut terminal = prompt_with(&home, &[], &[]);
    let cell = |terminal: &Terminal, column| {
        terminal.screen().cell(1, column).expect("it is on the screen").clone()
    };
    terminal
        .press("if (f (x) y)")
        .wait_until("the marked bracket", |terminal| cell(terminal, 15).underline());
    assert_ne!(cell(&terminal, 4).fgcolor(), vt100::Color::Default);
    assert!(cell(&terminal, 7).underline() && !cell(&terminal, 10).underline());
}

#[test]
fn colour_can_be_declined() {
    let home = Folder::new();
    for mut terminal in [prompt(&home), prompt_with(&home, &["--color=never"], &[])] {
        terminal.enter("if true then y else 1", "╯");
        let codes = String::from_utf8_lossy(&terminal.raw).into_owned();
        assert!(codes.split("\x1b[").skip(1).all(|code| {
            !code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m')
        }));
    }
}

#[test]
fn a_dumb_terminal_gets_no_escape_codes() {
    let home = Folder::new();
    let mut terminal = Terminal::start(home.path(), 24, &[], &[("TERM", "dumb")]);
    terminal
        .sees("λ+>")
        .press("6 *\n7\n")
        .sees("42\nλ+>")
        .press("1 +\n")
        .press(CTRL_D)
        .sees("Expected an expression");
    assert!(!terminal.raw.contains(&0x1b));
}

#[test]
fn a_long_value_is_wrapped_and_visibly_cut() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter(
        "fun rec r with n = if n = 0 then Nil else n :: r (n - 1) in r 1000",
        "`:print it` shows all",
    );
    terminal.sees("r 1000\n1000 :: 999 ::").sees("::\n  9").enter(":print it", " 1 :: Nil");
}

#[test]
fn a_huge_trace_is_folded_and_visibly_cut() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.press(
        "fun rec fib with n = if n < 2 then n else fib (n - 1) + fib (n - 2)\r:trace fib 40\r",
    );
    terminal.sees("100,000 rules, folded at depth").sees("Cut at the limit");
}

#[test]
fn over_finishes_the_calls_among_the_arguments_first() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter("fun square with x = x * x", "x * x");
    let call = ":step (fix add is lambda a, b. a + b) (square 2) (square 3)\r";
    terminal.press(call).ends_with("step>");
    for shown in [" 4 (square 3)\n", "  6  (lambda b. 4 + b) 9", "  8  13"] {
        terminal.press("o\r").sees(shown).ends_with("step>");
    }
}

#[test]
fn the_stepper_moves_both_ways() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.enter("fun square with x = x * x", "x * x");
    for (keys, shown) in [
        (":step square 2 + square 3", "0  square 2 + square 3\n     ‾‾‾‾‾‾‾‾ E-App-Abs in E-Add1"),
        ("", "1  2 * 2 + square 3\n     ‾‾‾‾‾ E-Mul in E-Add1"),
        ("b", "0  square 2 + square 3\n     ‾‾‾‾‾‾‾‾ E-App-Abs in E-Add1"),
        ("o", "2  4 + square 3\n         ‾‾‾‾‾‾‾‾ E-App-Abs in E-Add2"),
        ("2", "4  4 + 9\n     ‾‾‾‾‾ E-Add"),
        ("e", "5  13\nA value, after 5 steps. Enter leaves, b goes back."),
        ("-2", "3  4 + 3 * 3\n         ‾‾‾‾‾ E-Mul in E-Add2"),
    ] {
        terminal.press(keys).press("\r").ends_with(&format!("{shown}\nstep>"));
    }
    terminal.enter("q", "step> q");
}
