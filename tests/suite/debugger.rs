//! `:debug` on a pseudo-terminal, and `:why` on a pipe.

use crate::support::Folder;
#[cfg(unix)]
use crate::support::terminal::Terminal;

const SUMS: &str = "\
fun rec sum with l =
  match l with
  | Nil -> 1
  | h :: t -> h + sum t
  end
fun double_sum with l = 2 * sum l
double_sum (1 :: 2 :: Nil) // expect: 6
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("sums.lp", SUMS);
    folder
}

/// Gives an answer on an empty screen, and waits for all of `parts`.
#[cfg(unix)]
#[track_caller]
fn answer(terminal: &mut Terminal, line: &str, parts: &[&str]) {
    terminal.wait_until("a prompt", Terminal::is_editing).press("\x0c");
    terminal.wait_until("an empty screen", |terminal| terminal.text().lines().count() == 1);
    terminal.press(line).press("\r");
    for part in parts {
        terminal.sees(part);
    }
    terminal.ends_with(">");
}

#[cfg(unix)]
#[test]
fn a_walk_goes_both_ways_between_breakpoints() {
    let folder = folder();
    let terminal = &mut Terminal::start(folder.path(), 24, &["-i", "sums.lp"], &[]);
    answer(terminal, ":debug double_sum (5 :: 6 :: 7 :: Nil)", &["step 0"]);
    answer(terminal, "break 4 if h > 5", &["Breakpoint 1: line 4 of sums.lp if h > 5"]);
    answer(terminal, "c", &["h = 6, t = 7 :: Nil", "in  sum (6 :: 7 :: Nil)"]);
    answer(terminal, "c", &["h = 7, t = Nil"]);
    answer(terminal, "r", &["h = 6"]);
    answer(terminal, "s", &["6 + sum (7 :: Nil)"]);
    answer(terminal, "p sum t + h", &["\n14\n"]);
    answer(terminal, "f", &["match, extends E", "◀ current"]);
    answer(terminal, "o", &["⇓ 14"]);
    answer(terminal, "u", &["sum (6 :: 7 :: Nil) ⇓ 14"]);
    answer(terminal, "u", &["sum (5 :: 6 :: 7 :: Nil) ⇓ 19"]);
    answer(terminal, "w", &["in  double_sum (5 :: 6 :: 7 :: Nil)"]);
    answer(terminal, "e", &["the end", "⇓ 38"]);
}

#[cfg(unix)]
#[test]
fn a_wrong_answer_keeps_the_place_and_nothing_is_defined() {
    let folder = folder();
    let terminal = &mut Terminal::start(folder.path(), 24, &["-i", "sums.lp"], &[]);
    answer(terminal, "sum (1 :: true :: Nil)", &["`:debug` opens the run here."]);
    answer(terminal, ":debug", &["the run fails", "h = true"]);
    answer(terminal, "jump", &["does not understand `jump`"]);
    answer(terminal, "break summ", &["no function `summ`", "did you mean `sum`?"]);
    answer(terminal, "break 99", &["cannot stop on line 99"]);
    answer(terminal, "p let y = 1", &["needs one expression"]);
    answer(terminal, "p 1 +", &["Syntax error"]);
    answer(terminal, "break sum if 3", &["Breakpoint 1"]);
    answer(terminal, "p h", &["\ntrue\n"]);
    answer(terminal, "r", &["must be a boolean", "l = Nil"]);
    answer(terminal, "q", &["λ+>"]);
    answer(terminal, "y", &["Unbound variable"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_returns_to_the_last_stop() {
    let folder = folder();
    let program = "fun rec spin with n = spin (n + 1) in spin 0";
    let terminal = &mut Terminal::start(folder.path(), 24, &["step", "--env", "-e", program], &[]);
    answer(terminal, "6", &["step 6"]);
    terminal.press("c\r").sees("Running for").press("\x03").sees("still at step 6");
    answer(terminal, "", &["step 7"]);
    assert_eq!(terminal.press("q\r").exit_code(), 0);
}

#[test]
fn debug_alone_opens_the_last_failure_or_the_first_failed_check() {
    let folder = folder();
    folder.session(":debug\n").fails(2, "No run has failed yet");
    let ran = folder.session(":load sums.lp\nsum (true :: Nil)\nfun sum with l = 0\n:debug\n");
    assert!(
        ran.out.contains("the run fails after step") && ran.out.contains("h = true"),
        "{ran:?}"
    );
    let ran = folder.session(":test sums.lp\n:debug\n");
    assert!(ran.out.contains("── step 0 · sums.lp:7"), "{ran:?}");
}

#[test]
fn why_takes_its_answers_from_the_next_lines() {
    let ran = folder().session(":load sums.lp\n:why\nn\nmaybe\nb\nn\nn\n1 + 1\n");
    let conclusion = ran.out.split_once("The mistake is in `sum`.\n").expect("a conclusion").1;
    assert!(
        conclusion.contains("sum Nil ⇓ 1\n") && conclusion.contains("3 ┃   | Nil -> 1"),
        "{ran:?}"
    );
    assert!(conclusion.ends_with("sum Nil // expect: \n2\n"), "{ran:?}");
}

#[test]
fn why_blames_no_further_than_the_answers_allow() {
    let folder = folder();
    let last_words = |answers: &str| {
        folder.session(&format!(":load sums.lp\n:why double_sum Nil + 1\n{answers}")).out
    };
    assert!(last_words("y\ny\n").contains("The mistake is in the expression itself."));
    assert!(last_words("n\n?\n").contains("more than one suspect: `double_sum` and `sum`"));
    assert!(last_words("n\nt\n").contains("The mistake is in `double_sum`."));
    assert!(!last_words("").contains("The mistake"));
}

#[test]
fn why_does_not_ask_what_a_passing_check_says() {
    let folder = Folder::new();
    folder.write(
        "a.lp",
        "fun inc with n = n + 1\nfun f with n = inc n * 3\ninc 1 // expect: 2\nf 1 // expect: 4\n",
    );
    let ran = folder.session(":load a.lp\n:why\nn\n");
    assert!(ran.out.contains("The mistake is in `f`") && !ran.out.contains("inc 1 ⇓"), "{ran:?}");
}

#[test]
fn why_asks_about_errors_and_values_and_refuses_an_endless_run() {
    let folder = Folder::new();
    let ran = folder.session("fun f with x = x + true\n:why f 1\nn\n");
    assert!(
        ran.out.contains("f 1 ⇓ error\nIs that right?")
            && ran.out.contains("The mistake is in `f`"),
        "{ran:?}"
    );
    let ran = folder.session("let rate = 2 + 2\nfun f with x = x * rate\n:why f 1\nn\nn\n");
    assert!(
        ran.out.contains("rate ⇓ 4") && ran.out.contains("The mistake is in `rate`"),
        "{ran:?}"
    );
    folder.session(":set max-steps 1000\n:why fix x is x\n").fails(5, "`:debug`");
}
