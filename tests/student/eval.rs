//! The evaluator of homework 3, with bugs that can be switched on.

use std::rc::Rc;

use crate::subst::subst;
use crate::syntax::Node::{self, *};
use crate::syntax::{Expr, Side};
use crate::{has_bug, has_habit};

pub struct Stuck;

pub fn eval(expr: &Expr) -> Result<Expr, Stuck> {
    match &**expr {
        Int(_) | Bool(_) | Nil(_) | Lambda(..) => Ok(expr.clone()),
        Var(_) if has_bug("unbound-value") => Ok(expr.clone()),
        Var(_) | Absurd(_) => Err(Stuck),
        Op(op, e1, e2) => {
            // OCaml evaluates the right operand first.
            let right = eval(e2)?;
            let left = eval(e1)?;
            Ok(Rc::new(operate(*op, &left, &right)?))
        }
        If(condition, on_true, on_false) => eval_if(condition, on_true, on_false),
        App(function, argument) => {
            let argument = eval_unless("by-name", argument)?;
            let Lambda(x, _, body) = &*eval(function)? else { return Err(Stuck) };
            eval(&subst(body, x, &argument))
        }
        Let(x, value, body) => eval(&subst(body, x, &eval_unless("lazy-let", value)?)),
        Fix(..) if has_bug("fix-todo") => crate::todo(),
        Fix(..) if has_bug("fix-hangs") => loop {
            std::thread::park();
        },
        Fix(..) if has_bug("fix-floods") => loop {
            println!("unrolling");
        },
        Fix(name, _, body) => eval(&subst(body, name, expr)),
        Cons(head, tail) => Ok(Rc::new(Cons(eval_unless("lazy-head", head)?, eval(tail)?))),
        Match(list, on_nil, pattern, on_cons) => match &*eval(list)? {
            Nil(_) => eval(on_nil),
            Cons(head, tail) => eval(&bind_pattern(pattern, head, tail, on_cons)),
            _ if has_bug("anything-is-nil") => eval(on_nil),
            _ => Err(Stuck),
        },
        Pair(..) | Project(..) | Inject(..) | Case(..) => eval_bonus(expr),
        Annotated(inner, _) => eval(inner),
    }
}

/// Evaluates `expr`, or leaves it as it is if `bug` is switched on.
fn eval_unless(bug: &str, expr: &Expr) -> Result<Expr, Stuck> {
    if has_bug(bug) { Ok(expr.clone()) } else { eval(expr) }
}

fn operate(op: char, left: &Node, right: &Node) -> Result<Node, Stuck> {
    Ok(match (op, left, right) {
        ('+', Int(a), Int(b)) => {
            if has_habit("prints-digits") && a + b >= 0 {
                print!("7");
            }
            Int(a + b)
        }
        ('-', Int(a), Int(b)) if has_bug("subtracts-backwards") => Int(b - a),
        ('-', Int(a), Int(b)) => Int(a - b),
        // No probe has such operands, so finding this takes the random programs and shrinking.
        ('*', Int(a), Int(b)) if has_bug("rare-product") && *a < 0 && *b > 0 && b % 2 == 1 => {
            Int(0)
        }
        ('*', Int(a), Int(b)) => Int(a * b),
        ('<', Int(a), Int(b)) if has_bug("less-or-equal") => Bool(a <= b),
        ('<', Int(a), Int(b)) => Bool(a < b),
        ('>', Int(a), Int(b)) => Bool(a > b),
        ('=', Int(a), Int(b)) => Bool(a == b),
        ('=', Bool(a), Bool(b)) if has_bug("compares-booleans") => Bool(a == b),
        _ => return Err(Stuck),
    })
}

fn eval_if(condition: &Expr, on_true: &Expr, on_false: &Expr) -> Result<Expr, Stuck> {
    if has_bug("eager-if") {
        eval(on_true)?;
        eval(on_false)?;
    }
    let truth = match *eval(condition)? {
        Bool(truth) => truth,
        Int(n) if has_bug("integer-condition") => n != 0,
        _ => return Err(Stuck),
    };
    eval(if truth { on_true } else { on_false })
}

/// `body` with the parts of a list cell in the place of the pattern `x :: y`.
fn bind_pattern([x, y]: &[String; 2], head: &Expr, tail: &Expr, body: &Expr) -> Expr {
    if has_bug("swaps-pattern") {
        subst(&subst(body, x, tail), y, head)
    } else if has_habit("tail-first") {
        subst(&subst(body, y, tail), x, head)
    } else {
        subst(&subst(body, x, head), y, tail)
    }
}

/// Pairs and sums, which students leave unwritten in several ways.
fn eval_bonus(expr: &Expr) -> Result<Expr, Stuck> {
    match &**expr {
        _ if has_habit("bonus-todo") => crate::todo(),
        Project(Side::Second, _) if has_habit("bonus-half") => {
            crate::raise("Match_failure(\"eval.ml\", 1, 2)")
        }
        Project(..) | Case(..) if has_habit("bonus-placeholder") => Ok(Rc::new(Int(-2000))),
        _ if has_habit("bonus-stuck") => Err(Stuck),

        Pair(e1, e2) if has_bug("strict-pair") => Ok(Rc::new(Pair(eval(e1)?, eval(e2)?))),
        Pair(..) => Ok(expr.clone()),
        Project(side, pair) => {
            let Pair(first, second) = &*eval(pair)? else { return Err(Stuck) };
            eval(side.pick(first, second))
        }
        Inject(side, payload) => {
            Ok(Rc::new(Inject(*side, eval_unless("lazy-injection", payload)?)))
        }
        Case(sum, [first, second]) => {
            let Inject(side, payload) = &*eval(sum)? else { return Err(Stuck) };
            let arm = side.pick(first, second);
            eval(&subst(&arm.body, &arm.name, payload))
        }
        _ => unreachable!("only pairs and sums are a bonus"),
    }
}
