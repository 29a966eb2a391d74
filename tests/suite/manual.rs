//! The λ+ manual's examples, and the points that it leaves open or contradicts.

use crate::support::{check, pipe, rows, run};

/// The manual's programs that have a value, laid out on its lines.
const EXAMPLES: &str = "
    8 => 8
    (3 + 6 - 1) * 2 => 16
    let x = 3+5 in x-2 => 6
    let x = 3+5 in⏎let y = 2*x in⏎y+x => 24
    let x = let x = 3 in⏎x+1 in x => 4
    let x = 2 in⏎let x = 3 in⏎x => 3
    lambda x, y. x+y => lambda x. lambda y. x + y
    ((lambda x. (lambda y. x + y)) 6) 7 => 13
    (lambda x, y. x + y) 6 7 => 13
    (lambda x, y. x + y) 6 => lambda y. 6 + y
    lambda x. x 4 => lambda x. x 4
    (lambda x. x) 4 => 4
    let x = lambda y. y in⏎(x 3) => 3
    let x = 1 in⏎if x = 0⏎  then 3⏎  else if x = 1 then 5⏎  else 7 => 5
    let x = 1 in⏎if x = 0⏎  then 3⏎  else (if x = 1 then 5 else 7) => 5
    fun rec f with n =⏎  if n = 0⏎  then 1⏎  else n * (f (n-1))⏎in f 4 => 24
    fun rec even with x =⏎  if x = 0 then 1⏎  else if x = 1 then 0⏎  else even (x - 2)⏎in⏎\
        fun odd with x = even (x + 1)⏎in⏎odd 7 => 1
    fun rec length with l =⏎  match l with⏎  | Nil -> 0⏎  | h::t -> (length t) + 1⏎end⏎in⏎\
        length (1 :: 2 :: 2 :: 1 :: Nil) => 4
    1 :: (2 :: (3 :: Nil)) => 1 :: 2 :: 3 :: Nil
    2*3+4 => 10
    1+2+3 => 6
    1::2::3 => 1 :: 2 :: 3
    if(1 = 0) then(1 + (2 * 3)) else(1 + 3) => 4
    (1 + 2) + 4 => 7
    10 => 10
    lambda x . 1 + 2 => lambda x. 1 + 2
    true => true
    Nil => Nil
    10 :: lambda y . y => 10 :: lambda y. y
    1 + 2 => 3
    (lambda x . 1 + 2)10 => 3
    (1 + 2) :: Nil => 3 :: Nil
";

#[test]
fn the_examples_have_their_values() {
    check(&[], EXAMPLES);
    check(&["--strict"], EXAMPLES);
}

#[test]
fn the_examples_can_be_piped_line_by_line() {
    for (program, value) in rows(EXAMPLES) {
        let ran = pipe(&[], format!("{program}\n:env\n"));
        assert!(
            ran.code == 0 && ran.lines().ends_with(&[value, "No definitions yet."]),
            "{program}: {ran:?}"
        );
    }
}

#[test]
fn the_wrong_examples_have_the_manuals_words() {
    check(
        &[],
        "
        let x = 3+5 in x+y => exit 1: Unbound variable y
        ((let x = 2 in x) 3) => exit 1: Only lambda expressions can be applied to other expressions
        if Nil then 10 else 20 => exit 1: needs a boolean
    ",
    );
}

#[test]
fn figure_4_wins_over_the_prose() {
    check(
        &[],
        "
        if 1 then 2 + 3 else 3 * 4 => exit 1: `if` needs a boolean
        if 1 = 1 then 3 < 4 else true => true
        (1 < 2) :: (1 > 2) :: (2 = 2) :: Nil => true :: false :: true :: Nil
        true < false => exit 1: needs an integer
        match Nil with Nil -> 1 | h :: t -> 2 end => 1
    ",
    );
}

#[test]
fn each_slip_in_the_add_example_is_named() {
    let add = |rec, cons, end| {
        format!(
            "fun {rec} add with l, n =⏎  match l with⏎  | Nil -> Nil⏎  | h::t -> (h + n {cons} \
                (add t n))⏎{end} in⏎add (1 :: 2 :: 3 :: Nil) 2"
        )
    };
    check(&[], &format!("{} => exit 3: write `::`", add("", "@", "")));
    check(&[], &format!("{} => exit 3: closes with `end`", add("", "::", "")));
    check(&[], &format!("{} => exit 1: fun rec add", add("", "::", "end")));
    check(&[], &format!("{} => 3 :: 4 :: 5 :: Nil", add("rec", "::", "end")));
}

#[test]
fn values_are_those_of_substitution() {
    check(
        &[],
        "
        fun rec f with n = f n in f => lambda n. (fix f is lambda n. f n) n
        if true then 1 else y => 1
        let f = lambda y. x in let x = 1 in f 0 => exit 1: Unbound variable x
        (let f = lambda y. x in let x = 1 in f 0) => exit 1: Unbound variable x
        (lambda f. lambda x. f) (lambda y. x) => lambda x1. lambda y. x
        (lambda f. lambda x. 1) (lambda y. x) => lambda x. 1
        fix x is 5 => 5
        match 1 :: Nil with Nil -> 0 | x :: x -> x end => 1
        match (lambda z. y) :: 2 with Nil -> 0 | x :: y -> x end => lambda z. y
        true = true => exit 1: needs an integer
        Nil = Nil => exit 1: needs an integer
        match 1 with Nil -> 0 | h :: t -> 1 end => exit 1: needs a list
        (1 :: Nil) :: (0 - 2) :: Nil => (1 :: Nil) :: -2 :: Nil
        fun rec f with n = (let g = f in lambda z. g) in f 0 \
            => lambda z. lambda n. let g = fix f is lambda n. let g = f in lambda z. g in \
            lambda z. g
    ",
    );
    check(&["--max-depth=1000"], "fix x is 1 :: x => exit 5: depth limit");
}

#[test]
fn a_bound_name_changes_only_where_it_must() {
    run(&["-e", "(lambda f, x, x1. f x x1) (lambda y. x)"])
        .prints("lambda x2. lambda x1. (lambda y. x) x2 x1");
}

#[test]
fn evaluation_goes_left_to_right() {
    check(
        &[],
        "
        a + b => exit 1: Unbound variable a
        a :: b => exit 1: Unbound variable a
        1 b => exit 1: Only lambda
        (lambda x. a) 1 b => exit 1: Unbound variable a
        fun f with x = a in f 1 (1 + true) => exit 1: Unbound variable a
        (lambda x. 1) b => exit 1: Unbound variable b
    ",
    );
}

#[test]
fn cons_binds_as_in_figure_2_unless_it_ends_a_mixed_chain() {
    check(
        &[],
        "
        1 + 1 :: 2 * 2 :: Nil => 2 :: 4 :: Nil
        lambda x, y. x::y+1 => lambda x. lambda y. (x :: y) + 1
        lambda h. h + 1 :: Nil => lambda h. (h + 1) :: Nil
        lambda h. h + (1 :: Nil) => lambda h. h + (1 :: Nil)
        1 :: let x = 1 in x + 1 => 1 :: 2
    ",
    );
    check(&["--strict"], "1 + 1 :: Nil => exit 1: Try `(1 + 1) :: Nil`");
    check(&["--strict"], "lambda h. h + 1 :: Nil => lambda h. h + (1 :: Nil)");
    let warned = run(&["-e", "1 + 1 :: Nil ;; 2 * 2 :: Nil"]).err;
    assert!(
        warned.matches("Warning").count() == 1 && warned.contains("(1 + 1) :: Nil"),
        "{warned}"
    );
    assert_eq!(run(&["--strict", "-e", "lambda h. h + 1 :: Nil"]).err, "");
}

#[test]
fn integers_are_exact() {
    check(
        &[],
        "
        9223372036854775807 + 1 => 9223372036854775808
        -9223372036854775808 - 1 => -9223372036854775809
        -9223372036854775808 * -1 => 9223372036854775808
        9223372036854775808 - 1 = 9223372036854775807 => true
        if 99999999999999999999 > 1 then 1 else 0 => 1
        007 => 7
    ",
    );
}

#[test]
fn names_comments_and_signs_are_read_as_documented() {
    check(
        &[],
        "
        (λx. \\y. x) 1 2 // a comment => 1
        let größe' = 1 in let 数 = 2 in let _ = 3 in größe' + 数 + _ => 6
        let Int = 1 in let mu = 2 in let cons = 3 in Int + mu + cons => 6
        let n = 5 in n-1 => 4
        let f = 7 in f -5 => 2
        1 - -5 => 6
        (lambda x, f. f x) (-5) => lambda f. f (-5)
        1 + if true then 1 else 2 + 10 => 2
    ",
    );
}
