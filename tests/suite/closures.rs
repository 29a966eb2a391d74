//! The default engine takes a closure apart at its last use, and uses its memory again. No program
//! can tell.

use crate::support::{check, with_each_engine};

#[test]
fn a_closure_keeps_its_values_for_as_long_as_anything_can_call_it() {
    check(
        &[],
        "
        let l = 1 :: Nil in let f = lambda x. x :: l in (f 2) :: f 3 => (2 :: 1 :: Nil) :: 3 :: 1 :: Nil
        let l = 1 :: Nil in let f = lambda x. x :: l in let used = f 2 in f => lambda x. x :: 1 :: Nil
        let a = 1 in let b = 2 in let f = lambda x. let c = x in lambda y. a + b + c in f 3 => lambda y. 1 + 2 + 3
        let a = 1 in let f = lambda x. let a = a + x in a in f 2 + f 3 + a => 8
        let f = fix g is let a = 1 in lambda n. if n = 0 then a else g (n - 1) in f 3 => 1
        fun rec f with n, k = if n = 0 then k 0 else f (n - 1) (lambda r. k (r + n)) in f 9 (lambda r. r) => 45
        ",
    );
}

#[test]
fn a_closure_that_is_made_from_a_larger_one_has_only_its_own_values() {
    let program =
        "fun big with a, b, c, d, e = let z = 0 in lambda x. a :: b :: c :: d :: e :: z :: x
fun small with a = let z = a in lambda x. z
let used = big 1 2 3 4 5 Nil in let f = small used in let again = big 6 7 8 9 0 Nil in f";
    for ran in with_each_engine(&[], program) {
        ran.prints("lambda x. 1 :: 2 :: 3 :: 4 :: 5 :: 0 :: Nil");
    }
}

#[test]
fn a_partial_application_serves_once_or_many_times() {
    check(
        &[],
        "
        fun f with a, b, c = b :: c :: a in let g = f (1 :: Nil) in let h = g 2 3 in g 4 5 => 4 :: 5 :: 1 :: Nil
        fun f with a, b, c, d, e = a + b + c + d + e in let g = f 1 2 3 4 in g 10 + g 20 => 50
        fun f with a, b, c = a + b + c in let g = f 1 in let h = g 2 in h => lambda c. 1 + 2 + c
        let k = 5 in fun f with a, b = let c = a + b in lambda d. c * d + k in let g = f 1 in g 2 3 => 14
        ",
    );
}
