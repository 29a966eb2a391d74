//! How definitions and functions are shown: the echo, `:env`, holes in `:type`, and `:help`.
#![cfg(unix)]

use crate::support::prompt::prompt;
use crate::support::{ENGINES, Folder, pipe};

#[test]
fn an_echo_uses_a_name_only_where_that_means_the_same() {
    let input = "let s = 5\nlet y = fix s is (1, s)\nfun f with x = x\nfun g with x = f x\n\
                 fun f with x = f (f x)\nfun rec h with n = h n";
    for engine in ENGINES {
        let ran = pipe(&[engine], input);
        assert_eq!(ran.lines()[1], "y = (1, fix s is (1, s))");
        assert_eq!(ran.lines()[3], "g = lambda x. f x");
        assert_eq!(ran.lines()[4], "f = lambda x. (lambda x. x) ((lambda x. x) x)");
        assert_eq!(ran.lines()[5], "h = lambda n. h n");
    }
}

#[test]
fn a_function_at_the_prompt_has_its_helpers_by_name() {
    let home = Folder::new();
    prompt(&home)
        .enter("fun rec down with n = down n", "down n")
        .enter("fun both with a, b = down a + b", "down a + b")
        .enter("both", "\nlambda a. lambda b. down a + b\n`both` waits for 2 arguments: a and b")
        .enter("both 1", "\nlambda b. down 1 + b\n`both` waits for 1 more argument: b")
        .enter(":print both 1", "lambda b. (lambda n. (fix down is lambda n. down n) n) 1 + b");
}

#[test]
fn env_adds_types_and_places_on_a_terminal_alone() {
    let home = Folder::new();
    home.write("a.lp", "let odd = 1 :: true\nfun inc with n = n + 1");
    prompt(&home)
        .enter(":load a.lp", "defined odd, inc")
        .enter(":browse", "odd = 1 :: true\ninc : Int -> Int = lambda n. n + 1")
        .enter(":info inc", "fun inc with n = n + 1\ninc : Int -> Int, defined at a.lp:2");
    let piped = home.session(":load a.lp\n:env\n:env inc");
    assert_eq!(piped.lines()[2..], ["inc = lambda n. n + 1", "fun inc with n = n + 1"]);
}

#[test]
fn a_hole_gets_its_type_and_the_names_that_fit() {
    let definitions =
        "fun add with a, b = a + b\nfun inc with n = n + 1\nfun use with f = f 1 2 + 3\n";
    pipe(&[], format!("{definitions}:type use _"))
        .fails(4, "Unbound variable _")
        .fails(4, "`_` needs the type `Int -> Int -> Int`")
        .fails(4, "`add` fits there");
    pipe(&[], format!("{definitions}:type lambda n: Int, b: Bool. if _ then inc _ else 0"))
        .fails(4, "`_` needs the type `Bool`")
        .fails(4, "`b` fits there");
}

#[test]
fn a_label_near_the_right_edge_stays_at_its_pointer() {
    let home = Folder::new();
    let mut terminal = prompt(&home);
    terminal.press(format!("{}true\r", "1 + ".repeat(16))).ends_with("╯\nλ+>");
    let text = terminal.text();
    let column = |mark: char| {
        let line = text.lines().find(|line| line.contains(mark) && line.contains('│'))?;
        line.chars().position(|c| c == mark)
    };
    assert!(text.contains("this is a boolean ──╯") && column('╯') == column('┬'), "{text}");
}

#[test]
fn help_fits_one_screen_and_knows_the_rules() {
    let overview = pipe(&[], ":help").out;
    assert!(overview.lines().count() <= 22, "{overview}");
    assert!(overview.lines().all(|line| line.chars().count() <= 80), "{overview}");
    assert!(pipe(&[], ":help App").out.contains("e1 e2 ⇓ v'"));
}
