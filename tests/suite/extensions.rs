//! λ+ beyond the manual: pairs, sums, annotations and scripts.

use crate::support::{Folder, check, run};

#[test]
fn pairs_are_lazy() {
    check(
        &[],
        "
        (1 + 1, y) => (1 + 1, y)
        {1, 2} => (1, 2)
        let x = 2 in (x, x + 1) => (2, 2 + 1)
        (1 + 1, y).1 => 2
        (y, (3, 4)).2.1 => 3
        (lambda x. x + 1) (1, 2).2 => 3
        lambda x.1 => lambda x. 1
        lambda p.p.1 => lambda p. p.1
        fst (1, 2) + snd (3, 4) => 5
        fst => lambda p. p.1
        let fst = 7 in fst => 7
        let p = (1 + 1, 0) in p.1 :: p.1 :: p => 2 :: 2 :: (1 + 1, 0)
        Nil.1 => exit 1: needs a pair
    ",
    );
}

#[test]
fn sums_evaluate_their_payload() {
    check(
        &[],
        "
        $1 1 + 2 => $1 3
        ($2 1) :: $1 () => ($2 1) :: $1 ()
        match $1 4 with | $1 x -> x + 1 | $2 y -> 0 end => 5
        match $2 4 with $1 x -> 0 | $2 y -> y * 2 end => 8
        $1 y => exit 1: Unbound variable y
        lambda v. match v with end => lambda v. match v with end
        match 1 with end => exit 1: empty type
    ",
    );
}

#[test]
fn evaluation_ignores_annotations() {
    check(&[], "
        1 + 2 : Bool => 3
        1 + 2 @ Int => 3
        (lambda x: Int, y. x) true => lambda y. true
        let x: List[Int] = 1 :: Nil[Int] in x => 1 :: Nil
        (fix f: Int -> Int is lambda n. n) 1 => 1
        fun f: Int with x: Int, y: Bool = x in f 1 2 => 1
        lambda x: (Int + ()) * ! -> 'a -> List['a]. x => lambda x: (Int + ()) * ! -> 'a -> List['a]. x
    ");
}

#[test]
fn strict_names_the_extension_that_it_refuses() {
    check(
        &["--strict"],
        "
        (1, 2) => exit 3: does not allow pairs
        {1, 2} => exit 3: does not allow pairs
        lambda p. p.1 => exit 3: does not allow pair projections
        $1 1 => exit 3: does not allow sums
        match x with $1 a -> a | $2 b -> b end => exit 3: does not allow sums
        match x with end => exit 3: the empty type
        () => exit 3: the unit value
        1 : Int => exit 3: type annotations
        1 @ Int => exit 3: type annotations
        lambda x: Int. x => exit 3: type annotations
        fun f: Int with x = x => exit 3: type annotations
        Nil[Int] => exit 3: type annotations
        fst => exit 1: belongs to pairs
        #let x = 1 // a comment⏎x => 1
    ",
    );
}

#[test]
fn hash_commands_work_in_scripts_and_at_the_prompt() {
    let folder = Folder::new();
    let script = "#load lib/one.lp\n#let two = one + 1\n#print\n#print two\n#save out.lp\n\
        #clear\n#load out.lp\ntwo * 2\n";
    folder
        .write("lib/one.lp", "#load zero.lp\n#let one = 1")
        .write("lib/zero.lp", "")
        .write("script.lp", script);
    folder.run(&["script.lp"]).prints("one = 1\ntwo = 2\n2\n4");
    std::fs::remove_file(folder.path().join("out.lp")).expect("the script saved it");
    assert_eq!(folder.session(script).lines().last(), Some(&"4"));
    run(&["-e", "#let x = 1\n#clear\nx"]).fails(1, "Unbound variable x");
}

#[test]
fn after_the_symbol_parameters_may_be_separated_by_spaces() {
    check(
        &[],
        r"
        (λx y. x) 1 => lambda y. 1
        (\x y, z: Int w. z) 1 2 3 4 => 3
        λf λx. f x => lambda f. lambda x. f x
        \lambda x. x => lambda x. x
        let k = λx λy. x⏎k 1 2 => 1
        lambda x y. x => exit 3: separated by commas
        lambda x λy. x => exit 3: Expected `.` or `,`
        \x -> x => exit 3: `.` in place of `->`
    ",
    );
    check(&["--lang=k"], "(λx y . x) 1 2 => 1");
    crate::support::pipe(&["fmt", "-"], "λf  λx   y.f x").prints("λf λx y. f x");
}
