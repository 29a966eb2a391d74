//! Hints and warnings at the prompt: the right one, or none.

use crate::support::{ENGINES, Folder, pipe, rows, run};

const LIBRARY: &str = "fun add with x, y = x + y
fun sq with x = x * x
fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end
";

/// Each row is an input and words that standard error must have, or `nothing`.
#[track_caller]
fn check(flags: &[&str], table: &str) {
    for (input, expected) in rows(table) {
        let ran = pipe(&[flags, &["--max-depth=10000"]].concat(), format!("{LIBRARY}{input}\n"));
        let is_right =
            if expected == "nothing" { ran.err.is_empty() } else { ran.err.contains(expected) };
        assert!(is_right && ran.err.matches("Hint: ").count() <= 2, "{input}\n{}", ran.err);
    }
}

#[test]
fn a_repair_of_a_call_is_tried_before_it_is_offered() {
    for flags in [&[][..], &["--typed"], &["--engine=subst"], &["--engine=map"]] {
        check(
            flags,
            "
            add(1, 2) => write `add 1 2`
            add(add(1, 2), 3 * 4) + 1 => write `add (add 1 2) (3 * 4)`
            add 1 -2 => `add 1 (-2)`
            sq sq 2 => `sq (sq 2)`
            map (1 :: Nil) sq => `map sq (1 :: Nil)` fits
            map sq 1 :: 2 :: Nil => `map sq (1 :: 2 :: Nil)`
            2 (3 + 4) => `2 * (3 + 4)`
            add 1 + 2 => too few arguments
            fun rec s with n, a = if n = 0 then a else s n-1 (a + n) ;; s 5 0 => `s (n - 1)`
        ",
        );
    }
    check(
        &[],
        "
        fun rec f with n = if n = 0 then 1 else n * f n-1 ;; f 3 => `f (n - 1)`
        fun rec f with n = if n < 2 then n else f n-1 + f n-2 ;; f 5 => `f (n - 1)`
        fun rec f with n = f n + 1 ;; f 0 => never reaches its base case
        fun rec go with l, acc = match l with Nil -> acc | h :: t -> go t h :: acc end⏎\
            go (1 :: 2 :: Nil) Nil => `go t (h :: acc)`
    ",
    );
    assert!(!pipe(&[], "1 true").fails(1, "Only lambda").err.contains("Hint"));
}

#[test]
fn other_languages_habits_get_the_right_hint() {
    check(
        &[],
        "
        if 2 > 1 and 2 < 5 then 1 else 0 => no `and` or `or`
        let x = 3 in x mod 2 => no division or remainder
        def f(x, y): return x => `fun f with x, y = …`
        fn x => x => `lambda x. …`
        lambda x: x + 1 => write `.` in place of `:`
        lambda x -> x => write `.` in place of `->`
        if true then 1 elif false then 2 elif true then 3 else 4 => `else if` in place of `elif`
        if (1 < 2): 3 else 4 => `then` in place of `:`
        lambda l: Int list. l => `List[Int]`
        lambda n: int. n => `Int` in place of `int`
        fun f with x -> x => `=` in place of `->`
        rec fun f with x = x => Try `fun rec f with x = x`
        fun rec with x = x => needs a name
        Nil ++ Nil => no `++`
        2 ^ 3 => no power
        2 ** 3 => no power
        map (+) => `map (lambda a, b. a + b)`
        map (*) Nil => `map (lambda a, b. a * b) Nil`
        match Nil with Nil -> 0 h :: t -> 1 end => starts with `|`
        match $1 1 with $1 x -> 0 $2 y -> 1 end => starts with `|`
        1 + \\⏎2 => continues without it
        isnil Nil => no `isnil`
        !l => older editions
        #l => older editions
        1 + #l => older editions
        var x = 3 => `let x = …`
        {\\rtf1\\ansi 1 + 1} => plain text
    ",
    );
}

#[test]
fn an_unbound_name_is_explained() {
    check(
        &[],
        "
        fun d with x = 2 * x⏎in d 4⏎d 5 => `in` made `d` local
        let y = 1 in y⏎y => `in` made `y` local
        f x = x + 1 => `fun f with x = …`
        sq x = x + 1 => `fun sq with x = …`
        let v = v + 1 => `v` has no value yet
        fun e with n = o n⏎fun o with n = e n⏎e 1 => define one inside the other
        load hw.lp => `:load hw.lp`
        trace 1 + 2 => `:trace 1 + 2`
        :trace hw.lp => `lambdaplus trace hw.lp`
        hw.lp => `:load hw.lp`
    ",
    );
    run(&["trace", "1 + 2"]).fails(2, "`lambdaplus trace -e '1 + 2'`");
}

#[test]
fn what_is_legal_but_suspect_gets_a_warning() {
    check(
        &[],
        "
        fun sq with n = if n = 0 then 0 else sq (n - 1) => the earlier `sq`
        fun h with x = h2 x => uses `h2`, which is unbound
        let c = 0⏎c = c + 1 => `let c = c + 1`
        (2 :: 1) :: Nil => ends in `1`
        let c = 0⏎c = 0⏎let c = c + 1 => nothing
        fun rec sq with n = sq n => nothing
        (lambda p, n. p.1 + n) (1, 2) => nothing
    ",
    );
    let ran = pipe(&[], "fun sq with x = x\nfun sq with x = sq x\nin sq 1\n");
    assert_eq!((ran.code, ran.err.matches("Warning").count()), (0, 1));
}

#[test]
fn a_loaded_file_gets_warnings_and_a_script_none() {
    let folder = Folder::new();
    folder.write("a.lp", "fun h with x = h2 x\nfun h with x = h x\n2 :: 1");
    assert_eq!(folder.run(&["a.lp"]).prints("2 :: 1").err, "");
    assert_eq!(folder.session(":load a.lp").err.matches("Warning").count(), 3);
    folder.write("b.lp", "let a = (").session(":load b.lp").fails(3, "nothing was loaded");
}

#[test]
fn a_sibling_is_named_only_on_strong_evidence() {
    for text in ["7 / 2", "not true", "1 <= 2", "true && false"] {
        assert!(!run(&["-e", text]).err.contains("--lang"), "{text}");
    }
    run(&["-e", "6 / 2 <= 3"]).fails(3, "`--lang k`");
}

#[test]
fn every_engine_blames_the_same_places() {
    let deep = "fun rec f with n = if n = 0 then true else 1 + f (n - 1) ;; f 20000";
    let tail_calls = "fun g with x = x + true ;; fun f with x = g x ;; fun e with x = f x ;; e 1";
    for engine in ENGINES {
        run(&[engine, "-e", tail_calls]).fails(1, "in  g 1  -e\n    f 1  -e\n    e 1  -e\n");
        run(&[engine, "-e", deep]).fails(1, "[ -e:1:48 ]");
    }
}

#[test]
fn source_lines_keep_the_terminals_colour() {
    assert!(run(&["--color=always", "-e", "10 + true"]).err.contains(" 1\x1b[0m0"));
}

#[test]
fn the_flags_of_the_courses_interpreters_are_explained() {
    run(&["-typed", "a.lp"]).fails(2, "`--typed`");
    run(&["-q", "a.lp"]).fails(2, "leave `-q` out");
}

#[test]
fn a_tip_about_a_flag_is_no_wild_guess() {
    run(&["--trace", "a.lp"]).fails(2, "`lambdaplus trace FILE`");
    run(&["-c", "1"]).fails(2, "with `-e`");
    for flag in ["--typd", "--typecheck"] {
        run(&[flag, "a.lp"]).fails(2, "--typed");
    }
    for flag in ["--stats", "-z"] {
        assert!(!run(&[flag]).fails(2, "unexpected").err.contains("tip"));
    }
}

#[test]
fn a_guess_is_shown_only_if_its_rewrite_works() {
    for input in [
        "fun rec count with n, a = if n = 0 then a else 1 + count (n - 1) a ;; count 100000 0",
        "fun rec down with n = if n = 0 then 0 else 1 + down (n - 1) ;; down 100000 - 99999",
        "let xs = 1 :: Nil ;; let ys = xs ;; xs @ ys",
        "let width = true ;; widht + 1",
        "if true thne 1 else false",
        "let p = (1, 2) ;; p.length",
    ] {
        let err = run(&["--max-depth=1000", "-e", input]).err;
        let hints: String = err.lines().filter(|line| line.starts_with("Hint")).collect();
        assert!(
            !err.is_empty() && ["Try", "?", "parentheses"].iter().all(|word| !hints.contains(word)),
            "{err}"
        );
    }
}

#[test]
fn an_element_in_the_place_of_a_list_is_traced_to_its_call() {
    let append = "fun rec append with a, b = match a with Nil -> b | h :: t -> h :: append t b end";
    let rev = "fun rec rev with l = match l with Nil -> Nil | h :: t -> append (rev t) h end";
    pipe(&[], format!("{append}\n{rev}\nrev (1 :: 2 :: Nil)"))
        .fails(1, "`append (rev t) (h :: Nil)`");
}

#[cfg(unix)]
#[test]
fn the_search_for_a_hint_keeps_within_the_memory_limit() {
    let folder = Folder::new();
    folder.write("a.lp", "1 ".repeat(6000));
    folder.shell("ulimit -v 1000000; lambdaplus --max-memory 200 a.lp").fails(1, "Only lambda");
}

#[test]
fn an_annotation_decides_which_branch_is_blamed() {
    let program = "fun f: Bool with n: Int = if n > 0 then 1 else false";
    let ran = crate::support::run(&["--typed", "-e", program]);
    ran.fails(4, "Expected `Bool`, but found `Int`").fails(4, "the annotation says `Bool`");
}

#[test]
fn a_headline_does_not_speak_of_pairs_or_sums_unasked() {
    for program in ["lamda z. z", "3.14", "match Nil with [] -> 0 | h :: t -> 1 end"] {
        let ran = crate::support::run(&["-e", program]);
        assert!(ran.code == 3 && !ran.err.contains("`1` or") && !ran.err.contains("$1"), "{ran:?}");
    }
}

#[test]
fn letters_that_run_together_get_a_warning_in_normal_order() {
    for (term, words) in [("(λx.xx) y", "`x x`"), ("λxy.x", "`λx y.`")] {
        let ran = crate::support::pipe(&["-i", "--strategy=normal"], term);
        assert!(ran.err.contains(words), "{ran:?}");
    }
}
