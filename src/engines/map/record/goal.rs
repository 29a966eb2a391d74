//! An expression under evaluation, and one try at its rule.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::engines::map::eval::Tail;
use crate::engines::map::run::{Exit, Run};
use crate::engines::map::{Closure, Env, Frame, Origin, Value};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Binder, Constructor, Kind, Name, Side, Span, Term, UnaryOp};

/// One of the two parts of a lazy pair or cons cell.
#[derive(Clone)]
pub struct LazyPart {
    pub lazy: Rc<Closure>,
    pub side: Side,
}

/// An expression under evaluation. Its last premise takes its place, so a loop needs no memory.
#[derive(Clone)]
pub struct Goal {
    pub env: Env,
    pub term: Term,
    pub name: Option<Name>,
    /// The values of the premises that are done.
    pub values: SmallVec<[Value; 2]>,
    /// How many of the open calls began outside this goal.
    pub outer_calls: usize,
    /// How many of the goals around it are calls that wait for it. The limit on depth counts those.
    pub waiting_calls: usize,
}

impl Goal {
    pub fn new(env: &Env, term: &Term, name: Option<&Name>) -> Goal {
        Goal {
            env: env.clone(),
            term: term.clone(),
            name: if term.is_function() { name.cloned() } else { None },
            values: SmallVec::new(),
            outer_calls: 0,
            waiting_calls: 0,
        }
    }

    /// The lazy pair or cons cell that this goal takes a part of, once that is known.
    pub fn lazy_part(&self) -> Option<LazyPart> {
        let Kind::Unary(op, _) = self.term.kind() else { return None };
        match (op, self.values.first()?) {
            (UnaryOp::Project(side), Value::Lazy(Constructor::LazyPair, lazy))
            | (UnaryOp::ListPart(side), Value::Lazy(Constructor::LazyCons, lazy)) => {
                Some(LazyPart { lazy: lazy.clone(), side: *side })
            }
            _ => None,
        }
    }
}

/// The rule for `e.1` and `head e` where the part is evaluated only once, as a second premise.
pub fn shared_part(lazy: &Closure, side: Side, attempt: &mut Attempt) -> Result<Tail, Exit> {
    if let Some(value) = lazy.known_part(side) {
        return Ok(Tail::Value(value.clone()));
    }
    let _the_pair = attempt.known.next();
    attempt.is_counted = attempt.known.len() == 0;
    let value = attempt.eval(&lazy.env, lazy.part(side))?;
    lazy.remember_part(side, &value);
    Ok(Tail::Value(value))
}

/// One try at a rule, with the values of its first premises.
pub struct Attempt<'a> {
    pub budget: &'a Budget,
    pub known: std::slice::Iter<'a, Value>,
    pub site: Span,
    pub frame_id: u64,
    /// The premise at which the rule paused.
    pub wanted: Option<Goal>,
    pub new_frame: Option<Rc<Frame>>,
    pub is_counted: bool,
}

impl Run for Attempt<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn eval_named(&mut self, env: &Env, term: &Term, name: Option<&Name>) -> Result<Value, Exit> {
        if let Some(value) = self.known.next() {
            return Ok(value.clone());
        }
        self.wanted = Some(Goal::new(env, term, name));
        Err(Exit::Paused)
    }

    fn extend<const N: usize>(
        &mut self,
        env: &Env,
        origin: Origin,
        bindings: [(&Binder, Value); N],
    ) -> Env {
        // As in a run on the machine, only an application that begins a call is a step.
        if let Origin::Call(function) = &origin {
            let (parameter, body) = function.parameter_and_body();
            self.is_counted = !parameter.is_from_let() && !body.is_lambda();
        }
        let env = env.with_frame(self.frame_id, origin, self.site, bindings);
        self.new_frame = env.frame().cloned();
        env
    }

    fn call(&mut self, _: &Term, _: Option<&Name>) -> Result<(), Stop> {
        self.is_counted = true;
        Ok(())
    }
}
