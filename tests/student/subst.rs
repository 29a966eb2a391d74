//! Substitution, with bugs that can be switched on.

use std::rc::Rc;

use crate::has_bug;
use crate::syntax::Expr;
use crate::syntax::Node::*;

/// `[x ↦ value]expr`, for a closed `value`.
pub fn subst(expr: &Expr, x: &str, value: &Expr) -> Expr {
    let inside = |part: &Expr| subst(part, x, value);
    let unless =
        |is_skipped: bool, part: &Expr| if is_skipped { part.clone() } else { inside(part) };
    Rc::new(match &**expr {
        Var(y) if y == x => return value.clone(),
        Int(_) | Bool(_) | Nil(_) | Var(_) => return expr.clone(),
        Op(op, e1, e2) => Op(*op, inside(e1), unless(has_bug("skips-right-operand"), e2)),
        If(e1, e2, e3) => If(inside(e1), inside(e2), unless(has_bug("skips-else"), e3)),
        // As if `free_vars` forgot the argument of an application, and `subst` relied on it.
        Lambda(_, _, body)
            if has_bug("free-vars-skips-argument") && calls_another_name(body, x) =>
        {
            return expr.clone();
        }
        Lambda(y, ty, body) => {
            let is_shadowed = y == x && !has_bug("lambda-no-shadow");
            Lambda(y.clone(), ty.clone(), unless(is_shadowed, body))
        }
        App(e1, e2) => App(inside(e1), inside(e2)),
        Let(y, e1, e2) => {
            let e1 = unless(y == x && has_bug("let-shadows-value"), e1);
            let e2 = unless(y == x && !has_bug("let-no-shadow"), e2);
            Let(y.clone(), e1, e2)
        }
        Fix(y, ty, body) => {
            let is_shadowed = y == x && !has_bug("fix-no-shadow");
            Fix(y.clone(), ty.clone(), unless(is_shadowed || has_bug("skips-fix"), body))
        }
        Cons(head, tail) => Cons(inside(head), unless(has_bug("skips-tail"), tail)),
        Match(list, on_nil, [head, tail], on_cons) => {
            let is_shadowed = (head == x && !has_bug("head-no-shadow"))
                || (tail == x && !has_bug("tail-no-shadow"));
            let on_nil = unless(is_shadowed && has_bug("pattern-shadows-nil-arm"), on_nil);
            Match(inside(list), on_nil, [head.clone(), tail.clone()], unless(is_shadowed, on_cons))
        }
        Pair(e1, e2) => Pair(inside(e1), inside(e2)),
        Project(side, pair) => Project(*side, inside(pair)),
        Inject(side, payload) => Inject(*side, inside(payload)),
        Case(sum, arms) => {
            let skips_both = has_bug("arm-shadows-both") && arms.iter().any(|arm| arm.name == x);
            let mut arms = arms.clone();
            for arm in &mut arms {
                arm.body = unless(arm.name == x || skips_both, &arm.body);
            }
            Case(inside(sum), arms)
        }
        Absurd(inner) => Absurd(inside(inner)),
        Annotated(inner, ty) => Annotated(inside(inner), ty.clone()),
    })
}

/// Whether `expr` is a call of a variable other than `x`.
fn calls_another_name(expr: &Expr, x: &str) -> bool {
    let App(function, _) = &**expr else { return false };
    matches!(&**function, Var(name) if name != x)
}
