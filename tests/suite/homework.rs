//! Runs the commands that check pencil exercises. Most tests of `verify` are in `derivations.rs`.

use serde_json::json;

use crate::support::{Folder, expect, pipe, rows, run};

/// Runs the command in `arguments` on each `text => result` row of `table`.
#[track_caller]
fn check(arguments: &str, table: &str) {
    for (text, expected) in rows(table) {
        let arguments: Vec<&str> = arguments.split(' ').chain(["-e", &text]).collect();
        expect(&run(&arguments), &text, expected);
    }
}

#[test]
fn free_subst_and_equiv_take_terms_as_they_are() {
    check(
        "free",
        "
        let x = x in match l with Nil -> h | h :: t -> h t z end => h l x z
        let y = 1 ;; fun rec f with a = f y a in fst f => fst y
    ",
    );
    assert_eq!(run(&["free", "--format=json", "-e", "lambda x. x"]).json(), json!({"free": []}));
    check(
        "subst",
        "
        (let x = x in x)[x ↦ 1 + 1] => let x = 1 + 1 in x
        x * y[x |-> y + 1][y := 2] => (2 + 1) * 2
        [y := 2][x := y]x => 2
        x[x := y[y := Nil[Int]]] => Nil[Int]
        x + 1 => exit 2: needs a term with a substitution
        x[x := ] => exit 2: needs an expression
    ",
    );
    check(
        "equiv",
        "
        lambda x, y. x y ;; lambda y, x. y x => true
        (lambda x. x)⏎(lambda y. y) => true
        lambda x. y ;; lambda y. y => false
        lambda x: Int. x ;; lambda x: Bool. x => false
        1 + 1 ;; 2 => false
        1 => exit 2: two expressions
    ",
    );
    assert!(run(&["equiv", "-e", "lambda x, y. x ;; lambda x, y. y"]).err.contains("`x` and `y`"));
}

#[test]
fn other_strategies_leave_arguments_unevaluated() {
    check(
        "--strategy name",
        "
        (lambda x. 1) (fix y is y) => 1
        let x = 1 + true in 2 => 2
        let loop = fix y is y⏎(lambda x, y. x) (1 + 1) => lambda y. 1 + 1
        fun rec f with n = if n = 0 then 1 else n * f (n - 1) in f 5 => 120
        (lambda x. 1) ((1 + true) :: Nil) :: (1 + true) :: Nil => exit 1: needs an integer
    ",
    );
    check(
        "--strategy normal --max-steps 100000",
        "
        lambda x. (lambda y. y + (1 + 2)) x => lambda x. x + 3
        (lambda x, y. x) y => lambda y1. y
        f ((lambda x. x) 1) => f 1
        (lambda f. (lambda x. f (x x)) (lambda x. f (x x))) \
            (lambda f, n. if n = 0 then 1 else n * f (n - 1)) 5 => 120
        1 + true => exit 1: needs an integer
        (lambda x. x x) (lambda x. x x) => exit 5: 100,000 steps
    ",
    );
    check("trace --strategy normal", "1 => exit 2: no big-step rules");
    let by_name =
        run(&["trace", "--strategy=name", "--format=json", "-e", "(lambda x. 1) y"]).json();
    assert_eq!(by_name["premises"].as_array().map(Vec::len), Some(2));
    let ran = pipe(
        &[],
        ":set strategy name\nlet x = 1 + 1\n:set strategy value\n:trace --env --depth 0 x\nx\n",
    );
    assert_eq!((ran.code, ran.lines().last()), (0, Some(&"2")));
}

#[test]
fn calls_are_shown_with_their_arguments() {
    check(
        "trace --calls",
        "
        fun add with x, y = x + y ;; fun twice with n = add n n ;; twice (add 1 2) => \
            twice (add 1 2) ⇓ 6⏎├ add 1 2 ⇓ 3⏎└ twice 3 ⇓ 6⏎  └ add 3 3 ⇓ 6
        1 + 2 => 1 + 2 ⇓ 3
    ",
    );
    check(
        "trace --calls --lang k",
        "letrec f n = if n <= 0 then 0 else f (n + -1) ;; f 1 => f 1 ⇓ 0⏎└ f 0 ⇓ 0",
    );
}

#[test]
fn the_homeworks_disciplines_are_stricter() {
    check(
        "type --typing mono",
        "
        let i = lambda x. x in i 1 => Int
        let i = lambda x. x ;; if i true then i 1 else 2 => exit 4: Expected `Bool`
        let i = lambda x. x ;; let n = i 1 ;; i => Int -> Int
        let e = Nil ;; let f = lambda x. x :: e ;; let n = f 1 ;; e => List[Int]
        (fst (1, 2), fst (true, 2)) => Int * Bool
    ",
    );
    check(
        "type --typing annotated",
        "
        fun rec f: Int with n: Int = f n in f => Int -> Int
        (fix f: Int -> Int is lambda n: Int. f n) 1 :: Nil[Int] => List[Int]
        lambda x: Int, y. x => exit 4: The parameter `y` needs
        fix f is 1 => exit 4: The `fix` of `f` needs
        fun rec f with n: Int = n in f => exit 4: The result of `f` needs
        1 :: Nil => exit 4: This `Nil` needs
    ",
    );
    check(
        "--typed --typing mono",
        "let i = lambda x. x ;; (i 1, i true) => exit 4: Expected `Int`",
    );
    check("type --typing annotated --lang k", "1 => exit 2: has no annotations");
}

#[test]
fn a_context_can_be_given() {
    run(&["type", "--given", "f: 'b -> 'c, x: 'b", "-e", "lambda y. f x"]).prints("'a -> 'c");
    run(&["type", "--given", "x Int", "-e", "x"]).fails(3, "Syntax error");
    pipe(&[], ":type --given 'x: Int, y: Bool' (x, y)\n").prints("Int * Bool");
    let ran = run(&["type", "--given=x: Bool", "--derivation", "--format=json", "-e", "1 + x"]);
    let tree = ran.fails(4, "Expected `Int`").json();
    assert_eq!(tree.get("type"), Some(&json!(null)));
    assert_eq!(tree["premises"][1]["type"], "Bool");
}

#[test]
fn constraints_come_in_the_courses_order() {
    let sheet = |text| run(&["type", "--constraints", "--format=json", "-e", text]);
    let solved = sheet("lambda l. match l with Nil -> 0 | h :: t -> h + 1 end").json();
    assert_eq!(
        solved["constraints"],
        json!([["'x2", "Int"], ["Int", "Int"], ["'x1", "List['x2]"], ["Int", "Int"]])
    );
    assert_eq!([&solved["type"], &solved["result"]], ["'x1 -> Int", "List[Int] -> Int"]);
    for (text, last) in [("lambda x. x x", "occurs"), ("(lambda x. x + 1) true", "clash")] {
        let failed = sheet(text).fails(4, "no solution").json();
        let last_step = failed["steps"].as_array().unwrap().last().unwrap();
        assert_eq!(last_step["action"], last);
        assert_eq!(failed.get("result"), Some(&json!(null)));
    }
    assert_eq!(
        sheet("1 + y").fails(4, "Unbound variable y").json().get("result"),
        Some(&json!(null))
    );
    insta::assert_snapshot!(
        run(&["type", "--constraints", "--format=latex", "-e", "(lambda x. x) 1"]).out
    );
}

#[test]
fn synth_finds_short_terms() {
    check(
        "synth",
        "
        'a -> 'b -> 'a => lambda x, y. x
        'a * 'b -> 'a * 'b => lambda p. p
        ('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c => lambda f, g, x. f x (g x)
        'a + 'b -> 'b + 'a => lambda s. match s with $1 x -> $2 x | $2 x -> $1 x end
        ('a + ('a -> !) -> !) -> ! => lambda f. f ($2 lambda x. f ($1 x))
        ! -> 'a => lambda x. match x with end
        (Int -> 'a) -> 'a * List['b] => lambda f. (f 0, Nil)
        ('a -> 'b) -> 'a -> 'b + 'a => lambda f, x. $2 x
        'a -> 'b -> 'c -> 'd -> 'e -> 'f -> 'f => lambda x, y, z, w, v, x1. x1
        'a -> => exit 3: Expected a type
    ",
    );
    check(
        "synth --lang typed",
        "'a + 'a -> 'a * Unit => lambda s. (case s (lambda x. x) (lambda x. x), ())",
    );
    check("synth --lang untyped", "Int => exit 2: no type system");
    let none = |ty| {
        let ran = run(&["synth", "--format=json", "-e", ty]);
        assert_eq!((ran.code, ran.err.as_str()), (1, ""));
        ran.json()
    };
    assert_eq!(none("List['a] -> 'a")["assignment"], json!({"'a": false}));
    assert_eq!(none("'a + ('a -> !)")["classical"], true);
    pipe(&[], "#synth 'a -> 'a\n").prints("lambda x. x");
    check(
        "synth --max-steps 3",
        "(('a -> 'b) -> 'c) -> ('b -> 'c) * ('a + 'b -> 'b + 'a) => exit 5: 3 steps",
    );
}

#[test]
fn a_file_named_like_a_new_subcommand_still_runs() {
    let folder = Folder::new();
    folder.write("free", "1 + 1").write("a.lp", "3").run(&["free"]).prints("2");
    folder.run(&["--typed", "a.lp", "free"]).prints("3\n2");
    folder.run(&["free", "-e", "x"]).prints("x");
}

#[test]
fn exercises_are_read_as_the_handouts_write_them() {
    run(&["subst", "-e", "(x + 1)[x → 1]"]).prints("1 + 1");
    run(&["equiv", "-e", "λx y. x =α λa b. a"]).prints("true");
    run(&["equiv", "-e", "a =α b"]).prints("false");
    run(&["equiv", "-e", "a =α ;; a =α"]).prints("true");
    run(&["synth", "-e", "id: 'a -> 'a"]).prints("lambda x. x");
    assert_eq!(run(&["free", "-e", "1"]).out, "\n");
}

#[test]
fn a_given_context_is_read_from_the_left_and_keeps_its_names() {
    run(&["type", "--given", "x: Bool, x: Int", "-e", "x"]).prints("Bool");
    for (term, solved) in
        [("f 1", "'b"), ("lambda x. f (f x)", "'a -> 'a"), ("lambda y. f", "'c -> 'a -> 'b")]
    {
        let given = ["type", "--format=json", "--given", "f: 'a -> 'b", "-e", term];
        assert_eq!(run(&given).json()["type"], solved);
        assert_eq!(run(&[&given[..], &["--constraints"]].concat()).json()["result"], solved);
    }
}
