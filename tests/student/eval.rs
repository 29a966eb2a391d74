//! Homework 3, with bugs that can be switched on.

use std::rc::Rc;

use crate::syntax::Expr;
use crate::syntax::Node::*;
use crate::{has_bug, has_habit};

pub struct Stuck;

/// `e[x := v]`, for a closed `v`.
fn subst(e: &Expr, x: &str, v: &Expr) -> Expr {
    let go = |e| subst(e, x, v);
    let unless = |is_skipped: bool, e: &Expr| if is_skipped { e.clone() } else { subst(e, x, v) };
    Rc::new(match &**e {
        Var(y) if y == x => return v.clone(),
        Int(_) | Bool(_) | Nil(_) | Var(_) => return e.clone(),
        Op(op, a, b) => Op(*op, go(a), unless(has_bug("skips-right-operand"), b)),
        If(a, b, c) => If(go(a), go(b), unless(has_bug("skips-else"), c)),
        // As if `free_vars` forgot the argument of an application, and `subst` relied on it.
        Lambda(_, _, body)
            if has_bug("free-vars-skips-argument")
                && matches!(&**body, App(f, _) if matches!(&**f, Var(y) if y != x)) =>
        {
            return e.clone();
        }
        Lambda(y, ty, body) => {
            Lambda(y.clone(), ty.clone(), unless(y == x && !has_bug("lambda-no-shadow"), body))
        }
        App(a, b) => App(go(a), go(b)),
        Let(y, a, b) => Let(
            y.clone(),
            unless(y == x && has_bug("let-shadows-value"), a),
            unless(y == x && !has_bug("let-no-shadow"), b),
        ),
        Fix(y, ty, body) => Fix(
            y.clone(),
            ty.clone(),
            unless((y == x && !has_bug("fix-no-shadow")) || has_bug("skips-fix"), body),
        ),
        Cons(a, b) => Cons(go(a), unless(has_bug("skips-tail"), b)),
        Match(a, b, [h, t], c) => {
            let is_bound =
                (h == x && !has_bug("head-no-shadow")) || (t == x && !has_bug("tail-no-shadow"));
            Match(
                go(a),
                unless(is_bound && has_bug("pattern-shadows-nil-arm"), b),
                [h.clone(), t.clone()],
                unless(is_bound, c),
            )
        }
        Pair(a, b) => Pair(go(a), go(b)),
        Project(is_first, a) => Project(*is_first, go(a)),
        Inject(is_first, a) => Inject(*is_first, go(a)),
        Case(a, arms) => {
            let is_any_bound = has_bug("arm-shadows-both") && arms.iter().any(|(y, _)| y == x);
            Case(
                go(a),
                arms.each_ref().map(|(y, arm)| (y.clone(), unless(y == x || is_any_bound, arm))),
            )
        }
        Annotated(a, ty) => Annotated(go(a), ty.clone()),
    })
}

pub fn eval(e: &Expr) -> Result<Expr, Stuck> {
    let unless = |bug, e: &Expr| if has_bug(bug) { Ok(e.clone()) } else { eval(e) };
    Ok(Rc::new(match &**e {
        Int(_) | Bool(_) | Nil(_) | Lambda(..) => return Ok(e.clone()),
        Var(_) if has_bug("unbound-value") => return Ok(e.clone()),
        Var(_) => return Err(Stuck),
        Pair(..) | Project(..) | Inject(..) | Case(..) if has_habit("bonus-todo") => crate::todo(),
        Project(false, _) if has_habit("bonus-half") => {
            crate::raise("Match_failure(\"eval.ml\", 1, 2)")
        }
        Project(..) | Case(..) if has_habit("bonus-placeholder") => Int(-2000),
        Pair(..) | Project(..) | Inject(..) | Case(..) if has_habit("bonus-stuck") => {
            return Err(Stuck);
        }
        // OCaml evaluates the right operand first.
        Op(op, a, b) => match (op, &*eval(b)?, &*eval(a)?) {
            ('+', Int(b), Int(a)) => {
                if has_habit("prints-digits") && a + b >= 0 {
                    print!("7");
                }
                Int(a + b)
            }
            ('-', Int(b), Int(a)) => {
                Int(if has_bug("subtracts-backwards") { b - a } else { a - b })
            }
            // No aimed program has such operands, so this takes the random ones and shrinking.
            ('*', Int(b), Int(a)) if has_bug("rare-product") && *a < 0 && *b > 0 && b % 2 == 1 => {
                Int(0)
            }
            ('*', Int(b), Int(a)) => Int(a * b),
            ('<', Int(b), Int(a)) => Bool(a < b || (a == b && has_bug("less-or-equal"))),
            ('>', Int(b), Int(a)) => Bool(a > b),
            ('=', Int(b), Int(a)) => Bool(a == b),
            ('=', Bool(b), Bool(a)) if has_bug("compares-booleans") => Bool(a == b),
            _ => return Err(Stuck),
        },
        If(a, b, c) => {
            if has_bug("eager-if") {
                eval(b).and(eval(c))?;
            }
            return match *eval(a)? {
                Bool(truth) => eval(if truth { b } else { c }),
                Int(n) if has_bug("integer-condition") => eval(if n != 0 { b } else { c }),
                _ => Err(Stuck),
            };
        }
        App(a, b) => match (&unless("by-name", b)?, &*eval(a)?) {
            (v, Lambda(x, _, body)) => return eval(&subst(body, x, v)),
            _ => return Err(Stuck),
        },
        Let(x, a, b) => return eval(&subst(b, x, &unless("lazy-let", a)?)),
        Fix(..) if has_bug("fix-todo") => crate::todo(),
        Fix(..) if has_bug("fix-hangs") => loop {
            std::thread::park();
        },
        Fix(..) if has_bug("fix-floods") => loop {
            println!("unrolling");
        },
        Fix(f, _, body) => return eval(&subst(body, f, e)),
        Cons(a, b) => Cons(unless("lazy-head", a)?, eval(b)?),
        Match(a, b, [h, t], c) => match &*eval(a)? {
            Nil(_) => return eval(b),
            Cons(head, tail) if has_bug("swaps-pattern") => {
                return eval(&subst(&subst(c, h, tail), t, head));
            }
            Cons(head, tail) if has_habit("tail-first") => {
                return eval(&subst(&subst(c, t, tail), h, head));
            }
            Cons(head, tail) => return eval(&subst(&subst(c, h, head), t, tail)),
            _ if has_bug("anything-is-nil") => return eval(b),
            _ => return Err(Stuck),
        },
        Pair(a, b) if has_bug("strict-pair") => Pair(eval(a)?, eval(b)?),
        Pair(..) => return Ok(e.clone()),
        Project(is_first, a) => match &*eval(a)? {
            Pair(first, second) => return eval(if *is_first { first } else { second }),
            _ => return Err(Stuck),
        },
        Inject(is_first, a) => Inject(*is_first, unless("lazy-injection", a)?),
        Case(a, arms) => match &*eval(a)? {
            Inject(is_first, payload) => {
                let (x, arm) = &arms[usize::from(!is_first)];
                return eval(&subst(arm, x, payload));
            }
            _ => return Err(Stuck),
        },
        Annotated(a, _) => return eval(a),
    }))
}
