//! Each limit, at its edge and just past it.

use crate::support::{ENGINES, Folder, check, pipe, run, with_each_engine};

const MIB: usize = 1 << 20;
const SUM: &str = "fun rec sum with n = if n = 0 then 0 else n + sum (n - 1) in sum";

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// `let x0 = first in let x1 = next in … x{count}`, where `%` in `next` is the name before.
fn chain(first: &str, next: &str, count: usize) -> String {
    let links: String = (1..=count)
        .map(|n| format!("let x{n} = {} in\n", next.replace('%', &format!("x{}", n - 1))))
        .collect();
    format!("let x0 = {first} in\n{links}x{count}")
}

#[test]
fn a_source_may_be_16_mib() {
    let source = |bytes: usize| format!("1 //{}", "x".repeat(bytes - 4));
    pipe(&["-"], source(16 * MIB)).prints("1");
    pipe(&["-"], source(16 * MIB + 1)).fails(5, "16 MiB");
    assert_eq!(pipe(&[], source(17 * MIB) + "\n2\n").fails(5, "16 MiB").out, "2\n");
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn nesting_may_be_10_000_deep() {
    let forms = [
        ["(", "1", ")"],
        ["1 * (", "1", ")"],
        ["lambda x. ", "1", ""],
        ["(lambda x. ", "1", ") 1"],
        ["let x = (", "1", ") in x"],
        ["if true then ", "1", " else 0"],
        ["match Nil with Nil -> ", "1", " | h :: t -> 0 end"],
        ["{1, ", "1", "}"],
    ];
    for [open, inside, close] in forms {
        println!("{open}");
        let depth = if open.starts_with("let") { 5_000 } else { 10_000 };
        let deepest = nested(open, inside, close, depth);
        let [env, map, subst] = with_each_engine(&[], &deepest);
        assert!(env.code == 0 && env == subst && env == map, "{:.300} {:.300}", env.err, subst.err);
        for view in ["ast", "type"] {
            assert_eq!(pipe(&[view, "-"], deepest.clone()).code, 0);
        }
        pipe(&["-"], nested(open, inside, close, 10_001)).fails(5, "10,000");
    }
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_chain_may_have_100_000_links() {
    let links = 100_000;
    let list = "1 :: ".repeat(links) + "Nil";
    let all: Vec<String> = (0..links).map(|n| format!("x{n}")).collect();
    let programs = [
        (chain("0", "% + 1", links), "100000"),
        (format!("(lambda y. {}) 0", chain("y", "% + 1", links)), "100000"),
        (format!("{} + {}", chain("1", "1", links), all.join(" + ")), "100001"),
        ("1 + ".repeat(links) + "1", "100001"),
        ("if false then 0 else ".repeat(links) + "1", "1"),
        (format!("let id = lambda x. x in {}", "id ".repeat(links)), "lambda x. x"),
        (list.clone(), &list),
    ];
    for (program, value) in programs {
        for ran in with_each_engine(&[], &program) {
            ran.prints(value);
        }
        assert_eq!(pipe(&["ast", "-"], program.clone()).code, 0);
        // The type of `id id id …` doubles with each `id`, but only as a tree.
        assert_eq!(pipe(&["type", "-"], program).code, 0);
    }
    pipe(&[], chain("0", "% + 1", links)).prints("100000");
}

#[test]
fn unclosed_brackets_do_not_make_parsing_exponential() {
    for open in ["1+2*(", "(1, ", "let x = ", "if ", "match ", "f (g ", "{(", "(1 : ("] {
        pipe(&["-"], open.repeat(2000)).fails(3, "Syntax error");
    }
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn tail_calls_take_no_depth() {
    check(&["--max-depth=10", "--max-memory=64"], "
        fun rec loop with n = if n = 0 then 0 else loop (n - 1) in loop 500000 => 0
        fun rec loop with n, k = if n = 0 then 0 else k (n - 1) k in loop 200000 loop => 0
        fun rec loop with n = if n = 0 then 0 else (1, loop (n - 1)).2 in loop 200000 => 0
        fun rec loop with n = let id = lambda x. x in if n = 0 then 0 else id loop (n - 1) : Int in loop 200000 => 0
    ");
    let walk = "fun rec from with n = (n, from (n + 1)) in let all = from 0 in \
                fun rec nth with n, s = if n = 0 then s.1 else nth (n - 1) s.2 in nth 5000000 all";
    run(&["--max-memory=64", "-e", walk]).prints("5000000");
}

#[test]
fn max_steps_stops_a_loop() {
    check(
        &["--max-steps=1000"],
        "
        fun rec loop with n = loop n in loop 0 => exit 5: limit of 1,000 steps, in `loop`
        fix x is x => exit 5: --max-steps
        (fix p is (p.1, 0)).1 => exit 5: --max-steps
    ",
    );
    let calls = "fun rec f with n = if n = 0 then 0 else f (n - 1) in f 9";
    for engine in ENGINES {
        run(&[engine, "--max-steps=10", "-e", calls]).prints("0");
        run(&[engine, "--max-steps=9", "-e", calls]).fails(5, "9 steps");
    }
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn recursion_may_be_5_000_000_deep() {
    run(&["-e", &format!("{SUM} 5000000")]).prints("12500002500000");
    run(&["-e", &format!("{SUM} 5000001")])
        .fails(5, "5,000,000 open calls, in `sum`")
        .fails(5, "--max-depth");
    run(&["--engine=subst", "-e", &format!("{SUM} 1000000")]).prints("500000500000");
    run(&["--engine=map", "-e", &format!("{SUM} 100000")]).prints("5000050000");
    run(&["--engine=map", "-e", &format!("{SUM} 100000000")]).fails(5, "in `sum`");
    check(&["--max-depth=100"], &format!("{SUM} 100 => 5050\n{SUM} 101 => exit 5: in `sum`"));
    check(&["--max-depth=100", "--lang=k"], "letrec up n = 1 + up n in up 0 => exit 5: in `up`");
    check(
        &["--max-depth=100", "--lang=untyped"],
        "let g = λup. λn. 1 + up n in fix g 0 => exit 5: in `up`",
    );
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn an_integer_may_have_a_million_digits() {
    let nines = "9".repeat(1_000_000);
    pipe(&["-"], nines.clone()).prints(&nines);
    pipe(&["-"], format!("{nines}9")).fails(5, "1,000,000 digits");
    for ran in with_each_engine(&[], &format!("{nines} + 1")) {
        ran.fails(5, "--max-digits");
    }
    check(&[], "fun rec square with n = square (n * n) in square 2 => exit 5: 1,000,000 digits");
    check(
        &["--max-digits=3"],
        "998 + 1 => 999\n 999 + 1 => exit 5: 3 digits\n -999 - 1 => exit 5: 3 digits\n 1000 => exit 5: 3 digits",
    );
}

#[test]
fn memory_is_limited_and_the_session_survives() {
    for engine in ENGINES {
        let input = format!(
            "let x = 1\nfun rec hoard with l = hoard (l :: l)\nhoard Nil\n{SUM} 20000\nx\n"
        );
        let ran = pipe(&[engine, "--max-memory=100"], input);
        assert_eq!(
            ran.fails(5, "100 MiB").fails(5, "--max-memory").lines()[2..],
            ["200010000", "1"]
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn the_limits_hold_in_4_gib_of_address_space() {
    let folder = Folder::new();
    let wide = "fun rec wide with a, b, c, d, e, f, g, h = 1 + wide a b c d e f g h";
    folder.write(
        "input",
        format!(
            "fun rec hoard with l = hoard (l :: l)\nhoard Nil\n{wide}\n\
        wide 1 2 3 4 5 6 7 8\n{SUM} 1000000\n"
        ),
    );
    let ran = folder.shell("ulimit -v 4194304; lambdaplus < input");
    assert_eq!(
        ran.fails(5, "2,048 MiB").fails(5, "in `wide`").lines().last(),
        Some(&"500000500000")
    );
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_value_that_doubles_is_refused_without_being_built() {
    for next in [
        "% :: %",
        "lambda y. % %",
        "(%, %)",
        "fix f is lambda y. f %",
        "(lambda v. let f = lambda a, b. v in f 1 :: f 2) %",
    ] {
        for ran in with_each_engine(&["--max-memory=64"], &chain("1", next, 200)) {
            assert_eq!(ran.fails(5, "printed form is longer than the limit of 64 MiB").out, "");
        }
    }
    let echoed =
        pipe(&[], format!("let big = {}\n:trace big\n:step big\n1\n", chain("1", "% :: %", 200)));
    assert_eq!(echoed.fails(5, "64 MiB").lines().last(), Some(&"1"));
    let twins = format!(
        "let a = {} ;; let b = {} ;; a = b",
        chain("1", "cons % %", 200),
        chain("1", "cons % %", 200)
    );
    check(&["--lang=untyped"], &format!("{} => true", twins.replace('\n', " ")));
}

#[test]
fn functions_that_double_compare_at_once() {
    for first in ["λy. y", "λy. free"] {
        let links = chain(first, "λy. % (% y)", 200).replace('\n', " ");
        check(&["--lang=untyped"], &format!("{links} = x200 => true"));
    }
}

#[test]
fn work_on_huge_integers_counts_as_steps() {
    // By calls alone, this limit would let it run on to the limit on digits.
    let endless = "fun rec fib with a, b = fib b (a + b) in fib 0 1";
    run(&["--max-steps=6000000", "-e", endless]).fails(5, "6,000,000 steps");
}

#[test]
fn a_printed_value_may_be_64_mib() {
    // Each element takes 1,024 bytes with its ` :: `, and the end takes the rest.
    let list = |end| {
        format!(
            "fun rec copies with n, x = if n = 0 then {end} else x :: copies (n - 1) x in copies 65535 (lambda {}. 1) ",
            "v".repeat(1008)
        )
    };
    assert_eq!(pipe(&["-"], list("1".repeat(1024))).out.len(), 64 * MIB + 1);
    pipe(&["-"], list("1".repeat(1025))).fails(5, "64 MiB");
}

#[test]
fn a_type_that_grows_exponentially_hits_a_limit() {
    pipe(&["type", "-"], chain("lambda x. (x, x)", "lambda y. % (% y)", 40)).fails(5, "size limit");
    pipe(&["type", "-"], chain("1", "(%, %)", 100)).fails(5, "64 MiB");
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn deep_values_print_and_drop() {
    let build = |step, count| {
        format!(
            "fun rec build with n, v = if n = 0 then v else build (n - 1) ({step}) in build {count} Nil"
        )
    };
    for step in
        ["n :: v", "v :: Nil", "v :: v", "lambda x. v", "(v, v)", "$1 v", "(lambda a, b. a) v"]
    {
        println!("{step}");
        for ran in with_each_engine(&[], &format!("(lambda x. 1) ({})", build(step, 500_000))) {
            ran.prints("1");
        }
    }
    for step in ["n :: v", "v :: Nil", "lambda x. v", "$1 v"] {
        let [env, map, subst] = with_each_engine(&[], &build(step, 200_000));
        assert!(
            env.code == 0 && env.out.len() > 600_000 && env == subst && env == map,
            "{step}: {}",
            env.err
        );
    }
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_chain_of_a_million_closures_prints() {
    let program = "fun rec wrap with n, f = if n = 0 then f else wrap (n - 1) (lambda x. f) in wrap 1000000 1";
    run(&["-e", program]).prints(&nested("lambda x. ", "1", "", 1_000_000));
}

#[test]
fn the_innermost_of_many_closures_can_use_every_parameter() {
    let names: Vec<String> = (0..3000).map(|n| format!("x{n}")).collect();
    let binders: String = names.iter().map(|name| format!("give (lambda {name}. ")).collect();
    let program = format!(
        "let give = lambda k. k 1 in {binders}{}{}",
        names.join(" + "),
        ")".repeat(names.len())
    );
    pipe(&["--max-memory=300", "-"], program).prints("3000");
}

#[test]
fn nested_letrec_is_not_exponential() {
    run(&["--lang=k", "--max-memory=64", "-e", &nested("letrec f x = ", "1", " in f 1", 100)])
        .prints("1");
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn a_deep_derivation_is_no_trouble_in_any_format() {
    let endless = "fun rec loop with n = loop n in loop 0";
    for format in ["text", "json", "latex", "html"] {
        run(&["trace", "--format", format, "-e", endless]).fails(5, "100,000 rule applications");
    }
    run(&["step", "-e", endless]).fails(5, "100,000 rule applications");
    run(&["step", "--format=json", "-e", &format!("{SUM} 100000")]).fails(5, "64 MiB").json();
}

#[test]
fn thousands_of_binders_are_renamed_without_capture() {
    let term = |stem: &str, head: &str| {
        let names: Vec<String> = (1..=9000).map(|n| format!("{stem}{n}")).collect();
        format!("lambda {}. {head} {}", names.join(", "), names.join(" "))
    };
    let all: String = (1..=9000).map(|n| format!("y{n} ")).collect();
    for value in ["(y1)".into(), format!("({all})")] {
        let result = pipe(&["subst", "-"], format!("({})[x := {value}]", term("y", "x"))).out;
        pipe(&["equiv", "-"], format!("{result} ;; {}", term("z", &value))).prints("true");
    }
}

#[test]
fn check_has_room_for_thousands_of_lambdas() {
    let lambdas: String = (0..9000).map(|n| format!("lambda x{n}. ")).collect();
    let ran = pipe(&["check", "--typed", "--max-memory=400", "-"], lambdas + "x0");
    assert_eq!(ran.code, 0, "{ran:?}");
}
