//! The three sibling calculi, with a test for each rule of their definitions.

use serde_json::Value;

use crate::support::{Folder, check, pipe, run};

macro_rules! rule_tests {
    ($check:ident: $($name:ident: $($argument:literal),+;)+) => {
        $(#[test]
        fn $name() {
            $check($($argument),+);
        })+
    };
}

fn view(view: &[&str], language: &str, program: &str) -> Value {
    run(&[view, &["--format=json", "--lang", language, "-e", program]].concat()).json()
}

mod k {
    use super::*;

    fn gives(table: &str) {
        check(&["--lang=k"], table);
    }

    rule_tests! { gives:
        lookup: "(lambda x . x) 1 => 1\n x => exit 1: Unbound variable x";
        closure: "(lambda x . lambda y . x) 1 => lambda y . 1";
        application: "let x = 1 in let f = lambda y . x in let x = 2 in f 0 => 1";
        environment_recovery: "let x = 1 in (lambda x . x) 2 + x => 3";
        multiplication: "2 + 3 * -4 => -10";
        division: "-7 / 2 => -3\n 7 / -2 => -3\n 8 / 2 / 2 => 2\n 1 / 0 => exit 1: Division by zero";
        addition: "5 + -1 => 4\n 5 - 1 => exit 3: no subtraction";
        at_most: "1 + 1 <= 2 => true\n 3 <= 2 => false";
        if_true: "if true then 1 else 1 / 0 => 1";
        if_false: "if false then 1 / 0 else 2 => 2";
        let_macro: "lambda z . let x = 1 in x => lambda z . (lambda x . x) 1";
        letrec_macro: "lambda z . letrec f x = x in f \
            => lambda z . (lambda f . f) ((lambda $x . (lambda f . lambda x . x) (lambda $y . \
            $x $x $y)) (lambda $x . (lambda f . lambda x . x) (lambda $y . $x $x $y)))";
        mu: "(mu f . lambda n . if n <= 0 then 0 else n + f (n + -1)) 4 => 10";
        names_and_comments: "/* a⏎b */ let fix = 1 in let $x = 2 in let end = 3 in fix + $x + end => 6";
        negative_argument: "(lambda x . x) -5 => -5";
    }

    #[test]
    fn the_environment_trace_shows_closures() {
        let ran = run(&["trace", "--env", "--lang=k", "-e", "(lambda x . lambda y . x) 1"]);
        assert!(ran.out.contains("⇓ closure({x ↦ 1}, y, x)"), "{ran:?}");
    }
}

mod untyped {
    use super::*;

    /// The first step of `program` uses `rule`, alone or as the outermost congruence.
    fn steps(rule: &str, program: &str, next: &str) {
        let step = &view(&["step"], "untyped", program)["steps"][0];
        assert_eq!(step["context"].get(0).unwrap_or(&step["rule"]), rule);
        assert_eq!(step["term"], next);
    }

    rule_tests! { steps:
        e_app1: "E-App1", "(λx. x) (λy. y) 1", "(λy. y) 1";
        e_app2: "E-App2", "(λx. x) (1 + 1)", "(λx. x) 2";
        e_app_abs: "E-App-Abs", "(λx. x + x) 1", "1 + 1";
        e_if: "E-If", "if (1 < 2) 3 4", "if true 3 4";
        e_if_true: "E-If-true", "if true 3 4", "3";
        e_if_false: "E-If-false", "if false 3 4", "4";
        e_neg1: "E-Neg1", "~ (1 < 2)", "~ true";
        e_neg_t: "E-Neg-T", "~ true", "false";
        e_neg_f: "E-Neg-F", "~ false", "true";
        e_eq1: "E-Eq1", "1 + 1 = 1 + 1", "2 = 1 + 1";
        e_eq2: "E-Eq2", "2 = 1 + 1", "2 = 2";
        e_eq: "E-Eq", "(λx. x) = (λy. y)", "true";
        e_add1: "E-Add1", "1 * 2 + 3 * 4", "2 + 3 * 4";
        e_add2: "E-Add2", "2 + 3 * 4", "2 + 12";
        e_add: "E-Add", "2 + 12", "14";
        e_sub1: "E-Sub1", "1 * 2 - 3 * 4", "2 - 3 * 4";
        e_sub2: "E-Sub2", "2 - 3 * 4", "2 - 12";
        e_sub: "E-Sub", "2 - 12", "-10";
        e_mul1: "E-Mul1", "(1 + 1) * (2 + 2)", "2 * (2 + 2)";
        e_mul2: "E-Mul2", "2 * (2 + 2)", "2 * 4";
        e_mul: "E-Mul", "2 * 4", "8";
        e_gt1: "E-GT1", "1 + 1 > 2 + 2", "2 > 2 + 2";
        e_gt2: "E-GT2", "2 > 2 + 2", "2 > 4";
        e_gt: "E-GT", "2 > 4", "false";
        e_lt1: "E-LT1", "1 + 1 < 2 + 2", "2 < 2 + 2";
        e_lt2: "E-LT2", "2 < 2 + 2", "2 < 4";
        e_lt: "E-LT", "2 < 4", "true";
        e_isnil1: "E-isnil1", "isnil (tail (cons 1 nil))", "isnil nil";
        e_isnil_nil: "E-isnil-nil", "isnil nil", "true";
        e_isnil_cons: "E-isnil-cons", "isnil (cons x y)", "false";
        e_head1: "E-head1", "head (if true nil 1)", "head nil";
        e_head: "E-head", "head (cons (1 + 1) nil)", "1 + 1";
        e_tail1: "E-tail1", "tail (if true nil 1)", "tail nil";
        e_tail: "E-tail", "tail (cons 1 (1 + 1))", "1 + 1";
        e_fix: "E-Fix", "fix (λf. λn. f n)", "λn. fix (λf. λn. f n) n";
        e_fix1: "E-Fix1", "fix (if true (λf. 1) 2)", "fix (λf. 1)";
    }

    #[test]
    fn programs_have_their_values() {
        check(
            &["--lang=untyped"],
            "
            (fix (λf. λn. if (n = 0) 1 (n * (f (n - 1))))) 5 => 120
            cons (1 + 1) nil => cons (1 + 1) nil
            head (cons (1 + 1) nil) => 2
            1 = true => false
            (cons (1 + 1) nil) = (cons 2 nil) => false
            (λx. λy. x) 1 = (λz. 1) => true
            head nil => exit 1: the empty list
            isnil 1 => exit 1: needs a list
            cons -1 nil => cons (-1) nil
            let g = λf. λn. f in fix g => λn. fix (λf. λn. f)
            let then = 1⏎if true⏎then⏎2 => 1
        ",
        );
    }
}

mod typed {
    use super::*;

    fn evaluates(rule: &str, program: &str, value: &str) {
        let root = view(&["trace"], "typed", program);
        assert_eq!([&root["rule"], &root["value"]], [rule, value]);
        check(&["--lang=typed"], &format!("{program} => {value}"));
    }

    fn has_type(rule: &str, program: &str, ty: &str) {
        let root = view(&["type", "--derivation"], "typed", program);
        let root = if rule == "TyVar" { &root["premises"][0] } else { &root };
        assert_eq!([&root["rule"], &root["type"]], [rule, ty]);
    }

    rule_tests! { evaluates:
        sem_int: "SemInt", "-1", "-1";
        sem_bool: "SemBool", "true", "true";
        sem_unit: "SemUnit", "()", "()";
        sem_product: "SemProduct", "(1 + 1, not true)", "(2, false)";
        sem_co_product_left: "SemCoProductLeft", "left (1 + 1)", "left 2";
        sem_co_product_right: "SemCoProductRight", "right (left ())", "right (left ())";
        sem_lambda: "SemLambda", "lambda x: Unit. x", "lambda x: Unit. x";
        sem_app: "SemApp", "(lambda x: Int. x * x) 3", "9";
        sem_fix: "SemFix", "fix (lambda x: Int. 1)", "1";
        sem_prim_bin_op: "SemPrimBinOp", "1 + 2", "3";
        sem_prim_op: "SemPrimOp", "-(1 + 2)", "-3";
        sem_cond_true: "SemCondTrue", "if true then 1 else 1 / 0", "1";
        sem_cond_false: "SemCondFalse", "if false then 1 / 0 else 2", "2";
        sem_case_left: "SemCaseLeft", "case (left 1) (lambda n. n + 1) (lambda b. 1 / 0)", "2";
        sem_case_right: "SemCaseRight", "case (right true) (lambda n. false) (lambda b. b)", "true";
    }

    rule_tests! { has_type:
        ty_int: "TyInt", "1", "Int";
        ty_bool: "TyBool", "false", "Bool";
        ty_unit: "TyUnit", "()", "Unit";
        ty_product: "TyProduct", "(1, ())", "Int * Unit";
        ty_co_product_left: "TyCoProductLeft", "left 1", "Int + 'a";
        ty_co_product_right: "TyCoProductRight", "right 1", "'a + Int";
        ty_var: "TyVar", "lambda x: Bool. x", "Bool";
        ty_lambda: "TyLambda", "lambda x: Int. ()", "Int -> Unit";
        ty_app: "TyApp", "(lambda x. x) true", "Bool";
        ty_fix: "TyFix", "fix (lambda f: Int -> Int. f)", "Int -> Int";
        ty_prim_bin_op: "TyPrimBinOp", "1 = 2", "Bool";
        ty_prim_op: "TyPrimOp", "fst (1, true)", "Int";
        ty_cond: "TyCond", "if true then () else ()", "Unit";
        ty_case: "TyCase", "case (left 1) (lambda n. n = 0) (lambda b. b)", "Bool";
    }

    #[test]
    fn the_twelve_primitives() {
        check(
            &["--lang=typed"],
            "
            1 + 2 * 3 => 7
            1 - 2 - 3 => -4
            -7 / 2 => -4
            7 / -2 => -4
            -7 / -2 => 3
            let x = 7 in -x / 2 => -4
            1 / 0 => exit 1: Division by zero
            1 = 1 => true
            true = false => false
            true || false && false => true
            false && 1 / 0 = 0 => exit 1: Division by zero
            true || 1 / 0 = 0 => exit 1: Division by zero
            not false => true
            (fst (1, 2), snd (1, 2)) => (1, 2)
            fst (1, 1 / 0) => exit 1: Division by zero
            if true then 1 else false => exit 4: Type error
        ",
        );
    }
}

#[test]
fn the_extension_picks_the_language_unless_lang_is_given() {
    let folder = Folder::new();
    folder
        .write("a.lambda", "-7 / 2")
        .write("a.tlc", "-7 / 2")
        .write("a.ulc", "isnil nil")
        .write("a.txt", "Nil");
    folder.run(&["a.lambda", "a.tlc", "a.ulc", "a.txt"]).prints("-3\n-4\ntrue\nNil");
    folder.run(&["--lang=typed", "a.lambda"]).prints("-4");
    assert_eq!(folder.session(":load a.lambda\n1 <= 2\n").lines().last(), Some(&"true"));
}

#[test]
fn each_language_keeps_its_own_definitions() {
    let ran =
        pipe(&[], "let x = 1\n:lang k\nlet x = 2\n:lang untyped\nx\n:lang plus\nx\n:lang k\nx\n");
    ran.fails(1, "Unbound variable x");
    assert_eq!(ran.lines()[4..], ["Switched to λ+.", "1", "Switched to k.", "2"]);
}

#[test]
fn a_file_in_the_wrong_language_gets_a_hint() {
    check(
        &[],
        "
        letrec f x = x in f 1 => exit 3: --lang k
        head (cons 1 nil) => exit 1: --lang untyped
        true && not false => exit 3: λ+ has no `&&`
        case (left 1) (lambda a. a) (lambda b. b) => exit 1: --lang typed
    ",
    );
    check(&["--lang=k"], "match Nil with Nil -> 1 | h :: t -> 2 end => exit 3: --lang plus");
}

#[test]
fn in_k_a_last_argument_may_be_a_bare_lambda() {
    let k = |text: &str| crate::support::pipe(&["--lang=k", "-"], text);
    k("(lambda f . f 1) lambda x . x + 1").prints("2");
    k("(lambda f . f 1)\n  lambda x . x + 1").prints("2");
    k("1\nlambda x . x").prints("1\nlambda x . x");
}
