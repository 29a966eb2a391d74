//! Type inference.

use crate::support::{Folder, check, expect, pipe, rows, run};

#[track_caller]
fn check_types(language: &str, table: &str) {
    for (program, expected) in rows(table) {
        expect(&run(&["type", "--lang", language, "-e", &program]), &program, expected);
    }
}

#[test]
fn well_typed_programs_get_their_principal_type() {
    check_types(
        "plus",
        "
        1 + 2 < 3 => Bool
        Nil => List['a]
        Nil[Int] => List[Int]
        () => ()
        lambda f, g, x. f (g x) => ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
        lambda f, g, x. f x (g x) => ('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c
        fun rec map with f, l = match l with Nil -> Nil | h :: t -> f h :: map f t end in map \
            => ('a -> 'b) -> List['a] -> List['b]
        let id = lambda x. x in (id 1, id true) => Int * Bool
        lambda y. let k = lambda x. y in (k 1, k true) => 'a -> 'a * 'a
        fst => 'a * 'b -> 'a
        ((1, 2), (3, 4)) => Int * Int * (Int * Int)
        ($1 1, lambda x. x) => (Int + 'a) * ('b -> 'b)
        $2 (1, 2) => 'a + Int * Int
        lambda s. match s with $1 x -> $2 x | $2 y -> $1 y end => 'a + 'b -> 'b + 'a
        lambda v. match v with end => ! -> 'a
        fix x is x => 'a
        lambda l. match l with Nil -> 0 | x :: x -> x end => List[Int] -> Int
        lambda x: 'b, y: 'b. x => 'a -> 'a -> 'a
        lambda x: 'a. x + 1 => Int -> Int
        fun f: Bool with x = x in f => Bool -> Bool
        let id: 'a -> 'a = lambda x. x in let n: 'a = 1 in (id true, n) => Bool * Int
        let id = lambda x. x⏎let bad = 1 + true⏎id id => 'a -> 'a
        let loop = fix x is x⏎loop + 1 => Int
    ",
    );
}

#[test]
fn ill_typed_programs_are_refused() {
    check_types("plus", "
        1 + true => exit 4: Expected `Int`, but found `Bool`
        if 1 then 2 else 3 => exit 4: Expected `Bool`, but found `Int`
        if true then 1 else Nil => exit 4: the other branch has type `Int`
        1 2 => exit 4: but found `Int`
        1 :: 2 => exit 4: Expected `List[Int]`, but found `Int`
        1 :: true :: Nil => exit 4: List[Bool]
        true = true => exit 4: Expected `Int`
        lambda x. x x => exit 4: contain itself
        lambda x. x :: x => exit 4: contain itself
        fun rec from with n = (n, from (n + 1)) in from => exit 4: contain itself
        lambda f. (f 1, f true) => exit 4: Expected `Int`, but found `Bool`
        lambda y. let z = y in (z 1, z true) => exit 4: Expected `Int`
        (let id: 'a -> 'a = lambda x. x in (id 1, id true)) 1 => exit 4: Expected `Int`, but found `Bool`
        true : Int => exit 4: the annotation says `Int`
        let x: Bool = 1 in x => exit 4: the annotation says `Bool`
        match 1 with $1 x -> x | $2 y -> y end => exit 4: Expected `'a + 'b`
        if true then 1 else y => exit 4: Unbound variable y
        let bad = 1 + true⏎let worse = bad⏎worse => exit 4: it uses `bad`
    ");
}

#[test]
fn the_siblings_have_types_too() {
    check_types(
        "k",
        "
        letrec f n = if n <= 1 then 1 else n * f (n + -1) in f => Int -> Int
        mu f . lambda x . f x => 'a -> 'b
        1 / true => exit 4: Expected `Int`
    ",
    );
    check_types(
        "typed",
        "
        lambda x. lambda y. x = y => Int -> Int -> Bool
        lambda x. x = true => Bool -> Bool
        (left (), 1) => (Unit + 'a) * Int
        () = () => exit 4: compares `Int` or `Bool`
    ",
    );
    check_types("untyped", "1 => exit 2: no type system");
}

#[test]
fn typed_checks_the_whole_file_before_running() {
    check(&["--typed"], "1 + 1 => 2");
    assert_eq!(
        run(&["--typed", "-e", "1 ;; if true then 1 else false"]).fails(4, "Type error").out,
        ""
    );
}

#[test]
fn the_prompt_shows_types_and_blames_a_definition_where_it_is_used() {
    let ran = pipe(
        &[],
        "let bad = 1 :: 2\nlet id = lambda x. x\n:set typed on\nid 1\nlet n = it\nbad\n:type n\n",
    );
    ran.fails(4, "The definition of `bad` has no type");
    assert_eq!(ran.lines()[3..], ["1 : Int", "n : Int = 1", "Int"]);
}

#[test]
fn types_follow_undo_and_shadowing() {
    let ran =
        pipe(&[], "let x = 1\nlet f = lambda y. x\nlet x = true\n:type (x, f)\n:undo\n:type x\n");
    assert_eq!([ran.lines()[3], ran.lines()[5]], ["Bool * ('a -> Int)", "Int"]);
}

#[test]
fn it_has_its_new_type_within_one_input() {
    pipe(&["--typed"], "true\n1 ;; if it then 1 else 2\n").fails(4, "Expected `Bool`");
    pipe(&["--typed"], "1 ;; it + 1\n").prints("1 : Int\n2 : Int");
}

#[test]
fn a_loaded_chain_keeps_what_its_rest_decided_about_equality() {
    let folder = Folder::new();
    folder.write(
        "a.tlc",
        "let id = lambda x. x in let eq = lambda x. lambda y. x = y in eq (id true) true",
    );
    let ran = folder.session(":load a.tlc\n:save b.tlc\n:reset\n:load b.tlc\n:type (id, eq)\n");
    assert_eq!(ran.lines().last(), Some(&"('a -> 'a) * (Bool -> Bool -> Bool)"));
}

#[test]
fn a_definition_has_one_type_however_it_is_asked_for() {
    run(&["type", "--derivation", "-e", "let x: Bool = 1"]).fails(4, "the annotation says");
    let h = "let h = let g = lambda x: 'a. x in let k = 1 : 'a in g";
    check_types(
        "plus",
        &format!("{h} => Int -> Int\n{h} in h => Int -> Int\n{h} ;; h => Int -> Int"),
    );
}

#[test]
fn a_loaded_chain_keeps_what_earlier_links_decided_about_equality() {
    let folder = Folder::new();
    folder.write(
        "a.tlc",
        "let i = lambda x. x in let t = i true in let h = lambda a. i a = a in let r = h true in r",
    );
    let ran = folder.session(":load a.tlc\nr\n:save b.tlc\n:reset\n:load b.tlc\nr\n");
    assert_eq!((ran.code, ran.lines().last()), (0, Some(&"true")), "{}", ran.err);
}

#[test]
fn a_letrec_that_uses_the_macros_own_name_is_typed_as_it_runs() {
    check_types(
        "k",
        "let $x = 1 in letrec f n = $x + 1 in f 0 => exit 4: Type error\n\
            let $y = 1 in letrec f n = $y + 1 in f 0 => Int",
    );
}

#[test]
fn a_context_is_whole() {
    let names: Vec<String> = (0..70).map(|n| format!("x{n}")).collect();
    let definitions: String = names.iter().map(|name| format!("let {name} = 1\n")).collect();
    for view in [["type", "--derivation"], ["trace", "--env"]] {
        let ran =
            pipe(&[&view[..], &["--flat", "-"]].concat(), definitions.clone() + &names.join(" + "));
        assert_eq!(ran.json()["nodes"][0]["env"].as_object().map(|env| env.len()), Some(70));
    }
}
