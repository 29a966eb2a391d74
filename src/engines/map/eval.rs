//! `ρ ⊢ e ⇓ v`: the evaluator on a page, for all four languages.
//!
//! Read it beside `subst/big_step.rs`. Wherever a rule there substitutes, `[x ↦ v]e`, this leaves
//! `e` alone and notes `x ↦ v` in the environment. A variable is then looked up when it is reached.
//! A function may be called far from where it was written, so its value is a closure: the function
//! together with the environment that it was written in.
//!
//! `run.eval` gives the value of a premise, by coming back to [`rule`]. On the way, `run` keeps the
//! limits and records what a view needs. It has no part in the answers.

use std::rc::Rc;

use super::env::{Env, Origin};
use super::run::{Exit, Run};
use super::value::{Closure, Value};
use crate::language::outcome::Stuck;
use crate::language::term::{Constructor, Kind, Name, Side, Term, UnaryOp};

/// How a rule ends.
pub enum Tail {
    Value(Value),
    /// With one last premise, whose value is the conclusion's.
    Finally(Env, Term),
}

/// Applies the rule for `term`, whose free names stand for what `env` says. If `term` is a
/// function, it goes by `name` in messages.
#[expect(clippy::too_many_lines, reason = "one arm for each rule")]
pub fn rule(env: &Env, term: &Term, name: Option<&Name>, run: &mut impl Run) -> Result<Tail, Exit> {
    let closure = || Closure::new(env, term, name);
    let finally = |env, last: &Term| Ok(Tail::Finally(env, last.clone()));
    let value = match term.kind() {
        Kind::Int(integer) => Value::Int(integer.clone()),
        Kind::Bool(truth) => Value::Bool(*truth),
        Kind::Unit => Value::Unit,
        Kind::Nil(_) => Value::Nil,

        // x
        Kind::Var(x) => match env.get(x) {
            Some(Value::Fix(fix)) => return enter_fix(env.inside_fix(x, fix), term, run),
            Some(value) => value.clone(),
            None => return Err(Stuck::Unbound(x.clone()).into()),
        },

        // lambda x. e
        Kind::Lambda(..) => Value::Function(closure()),

        // e1 e2
        Kind::App(e1, e2) => {
            let function = as_function(run.eval(env, e1)?, 0, run)?;
            let argument = run.eval_named(env, e2, e1.let_macro_name())?;
            return apply(&function, argument, term, run);
        }

        // let x = e1 in e2
        Kind::Let(x, e1, e2) => {
            let value = run.eval_named(env, e1, Some(x.name()))?;
            return finally(run.extend(env, Origin::Let, [(x, value)]), e2);
        }

        // fix f is e, and fix (lambda f. e)
        Kind::Fix(..) => return unroll(closure(), term, run),
        Kind::Unary(UnaryOp::Fix, e) if e.is_lambda() => return unroll(closure(), term, run),

        // fix e, where the function is known only now
        Kind::Unary(UnaryOp::Fix, e) => {
            let function = as_function(run.eval(env, e)?, 0, run)?;
            let fix = Kind::Unary(UnaryOp::Fix, function.term.clone());
            run.call(term, None)?;
            return finally(function.env.clone(), &Term::new(fix, function.term.span()));
        }

        // if e1 then e2 else e3
        Kind::If(e1, e2, e3) => {
            return match run.eval(env, e1)? {
                Value::Bool(truth) => finally(env.clone(), if truth { e2 } else { e3 }),
                other => Err(run.wrong(0, &other)),
            };
        }

        // e1 + e2, e1 < e2, …
        Kind::Binary(op, e1, e2) => {
            let v1 = run.eval(env, e1)?;
            let v2 = run.eval(env, e2)?;
            run.binary(*op, &v1, &v2)?
        }

        // A lazy pair or cons cell waits with its environment, as a function does.
        Kind::Build(lazy, ..) if lazy.is_lazy() => Value::Lazy(*lazy, closure()),

        // e1 :: e2, and strict pairs
        Kind::Build(constructor, e1, e2) => {
            Value::built(*constructor, run.eval(env, e1)?, run.eval(env, e2)?)
        }

        // $1 e
        Kind::Unary(UnaryOp::Inject(side), e) => Value::injected(*side, run.eval(env, e)?),

        // e.1, head e, and the other unary operators
        Kind::Unary(op, e) => match (op, run.eval(env, e)?) {
            (UnaryOp::Project(side), Value::Lazy(Constructor::LazyPair, lazy))
            | (UnaryOp::ListPart(side), Value::Lazy(Constructor::LazyCons, lazy)) => {
                run.call(term, None)?;
                return finally(lazy.env.clone(), lazy.part(*side));
            }
            (UnaryOp::Project(side), Value::Built(Constructor::Pair, parts)) => {
                side.pick(&parts.first, &parts.second).clone()
            }
            (_, operand) => run.unary(*op, &operand)?,
        },

        // match list with Nil -> on_nil | x :: y -> on_cons end
        Kind::MatchList { list, on_nil, pattern: [x, y], on_cons } => {
            return match run.eval(env, list)? {
                Value::Nil => finally(env.clone(), on_nil),
                Value::Built(Constructor::Cons, cell) => {
                    let parts = [(x, cell.first.clone()), (y, cell.second.clone())];
                    finally(run.extend(env, Origin::Match, parts), on_cons)
                }
                other => Err(run.wrong(0, &other)),
            };
        }

        // match sum with $1 left -> on_left | $2 right -> on_right end
        Kind::MatchSum { sum, left, on_left, right, on_right } => {
            let (side, payload) = as_sum(run.eval(env, sum)?, run)?;
            let env = run.extend(env, Origin::Match, [(side.pick(left, right), payload)]);
            return finally(env, side.pick(on_left, on_right));
        }

        // case sum f g
        Kind::Case(sum, f, g) => {
            let (side, payload) = as_sum(run.eval(env, sum)?, run)?;
            let function = as_function(run.eval(env, side.pick(f, g))?, side.pick(1, 2), run)?;
            return apply(&function, payload, term, run);
        }

        // e : T
        Kind::Annotated(e, _) => return finally(env.clone(), e),
    };
    Ok(Tail::Value(value))
}

/// The body runs in the closure's environment and not in the caller's. That is lexical scope.
fn apply(
    function: &Rc<Closure>,
    argument: Value,
    site: &Term,
    run: &mut impl Run,
) -> Result<Tail, Exit> {
    let (x, body) = function.parameter_and_body();
    run.call(site, function.name.as_ref())?;
    let env = run.extend(&function.env, Origin::Call(function.clone()), [(x, argument)]);
    Ok(Tail::Finally(env, body.clone()))
}

/// Goes into the body of a `fix`, where its name stands for the whole `fix` again.
fn unroll(fix: Rc<Closure>, site: &Term, run: &mut impl Run) -> Result<Tail, Exit> {
    let (f, _) = fix.name_and_body();
    let env = run.extend(&fix.env, Origin::Fix, [(f, Value::Fix(fix.clone()))]);
    enter_fix(fix.body_in(env), site, run)
}

/// `inside` is the body of a `fix`, in the environment that binds its name.
fn enter_fix(inside: Closure, site: &Term, run: &mut impl Run) -> Result<Tail, Exit> {
    if inside.term.is_lambda() {
        return Ok(Tail::Value(Value::Function(Rc::new(inside))));
    }
    run.call(site, inside.name.as_ref())?;
    Ok(Tail::Finally(inside.env.clone(), inside.term.clone()))
}

/// `value`, which the child at `index` gave, and which must be a function.
fn as_function(value: Value, index: usize, run: &impl Run) -> Result<Rc<Closure>, Exit> {
    match value {
        Value::Function(closure) => Ok(closure),
        other => Err(run.wrong(index, &other)),
    }
}

fn as_sum(value: Value, run: &impl Run) -> Result<(Side, Value), Exit> {
    match value {
        Value::Injected(side, payload) => Ok((side, payload.first.clone())),
        other => Err(run.wrong(0, &other)),
    }
}
