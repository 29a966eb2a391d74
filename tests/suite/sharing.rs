//! The default engine evaluates a lazy part once, and forgets it again if memory demands.

use crate::support::{Folder, run};

const ZIP: &str = "
fun rec zip with s, t = (s.1 + t.1, zip s.2 t.2)
fun rec nth with n, s = if n = 0 then s.1 else nth (n - 1) s.2
;;";
const FIBONACCI_300: &str = "222232244629420445529739893461909967206666939096499764990979600";

/// With so few steps, only a run that takes linear time finishes.
fn in_few_steps(language: &str, program: &str) -> crate::support::Ran {
    run(&["--max-steps=20000", "--lang", language, "-e", program])
}

#[test]
fn fibonacci_by_pairs_and_by_a_stream_take_linear_time() {
    let pairs = "fun rec f with n = if n = 0 then (0, 1) else let p = f (n - 1) in (p.2, p.1 + p.2) in (f 300).1";
    in_few_steps("plus", pairs).prints(FIBONACCI_300);
    in_few_steps("plus", &format!("{ZIP} nth 300 (fix s is (0, (1, zip s s.2)))"))
        .prints(FIBONACCI_300);
    let untyped = "let zip = fix (λz. λs. λt. cons (head s + head t) (z (tail s) (tail t))) in
        let nth = fix (λr. λn. λs. if (n = 0) (head s) (r (n - 1) (tail s))) in
        nth 300 (fix (λs. cons 0 (cons 1 (zip s (tail s)))))";
    in_few_steps("untyped", untyped).prints(FIBONACCI_300);
}

#[test]
fn a_part_that_is_asked_for_in_tail_position_is_remembered_too() {
    let program = "fun rec f with n = if n = 0 then (1 :: Nil, 0) else
        let p = f (n - 1) in let q = (p.1, 0) in let r = (p.1, 0) in (let a = q.1 in r.1, 0) in (f 300).1";
    in_few_steps("plus", program).prints("1 :: Nil");
}

#[test]
fn a_remembered_part_is_still_printed_as_its_term() {
    let program = "let p = (1 :: Nil, (1 + 1) :: Nil) in let used = p.2 in p";
    run(&["-e", program]).prints("(1 :: Nil, (1 + 1) :: Nil)");
}

#[test]
fn a_held_stream_is_walked_in_bounded_memory_however_heavy_its_elements() {
    let folder = Folder::new();
    folder.write(
        "walk.lp",
        "fun rec upto with n, l = if n = 0 then l else upto (n - 1) (n :: l)
fun rec from with n, size = (upto size Nil, from (n + 1) size)
fun rec walk with n, s = if n = 0 then 0 else let unused = s.1 in walk (n - 1) s.2
let light = from 0 1
let heavy = from 0 10000
walk 1000000 light + walk 1000000 light + walk 500 heavy",
    );
    folder.run(&["--max-memory=100", "walk.lp"]).prints("0");
}
