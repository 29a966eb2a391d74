//! Calls. A call begins when a function's body that is not itself a `lambda` begins, so `merge a b`
//! is one call, and `merge a` is none. It is open until that body has its value.

use std::rc::Rc;

use crate::engines::map::{Closure, Env, Frame, Value};
use crate::language::term::{Name, PersistentVector, Span, Term};

/// A loop's calls are all open. Of a long one, the first so many and the latest are kept.
const TAIL_CALLS_KEPT: usize = 1000;

pub struct Call {
    /// How many calls began before it.
    pub number: u64,
    /// How many calls are open with it. The outermost has depth 1.
    pub depth: u64,
    /// The step at which its body begins.
    pub step: u64,
    /// The application that made it, and the environment there.
    pub site: Span,
    pub site_env: Env,
    /// The frame of its last argument.
    pub frame: Rc<Frame>,
    /// The function that was given that argument.
    pub function: Rc<Closure>,
}

/// A function with the arguments that it has been given so far.
pub struct Application {
    pub function: Rc<Closure>,
    pub arguments: Vec<Value>,
}

impl Application {
    /// Takes `function` apart into the one that was applied and its arguments, until `is_whole`.
    pub fn of(function: &Rc<Closure>, is_whole: impl Fn(&Closure) -> bool) -> Application {
        let mut function = function;
        let mut arguments = Vec::new();
        while !is_whole(function)
            && let Some(frame) = function.partial_application()
            && let Some(applied) = frame.function()
        {
            arguments.push(frame.bindings[0].value.clone());
            function = applied;
        }
        arguments.reverse();
        Application { function: function.clone(), arguments }
    }
}

impl Call {
    pub fn body(&self) -> &Term {
        self.function.parameter_and_body().1
    }

    /// The environment in which its body begins.
    pub fn env(&self) -> Env {
        self.function.env.under(&self.frame)
    }

    /// The call as a person would write it: `add5 3` if `adder 5` was given that name.
    pub fn application(&self) -> Application {
        self.application_from(|function| function.name.is_some())
    }

    /// The call with all its arguments: `adder 5 3`.
    pub fn full_application(&self) -> Application {
        self.application_from(|_| false)
    }

    fn application_from(&self, is_whole: impl Fn(&Closure) -> bool) -> Application {
        let mut application = Application::of(&self.function, is_whole);
        application.arguments.push(self.frame.bindings[0].value.clone());
        application
    }

    /// Whether it is a call of a function called `name`. `add5 3` is also a call of `adder`.
    pub fn is_of(&self, name: &Name) -> bool {
        let mut functions = std::iter::successors(Some(&self.function), |function| {
            function.partial_application()?.function()
        });
        functions.any(|function| function.name.as_ref() == Some(name))
    }

    /// Whether the two run the same piece of source.
    pub fn is_like(&self, other: &Call) -> bool {
        self.body().id() == other.body().id()
    }
}

/// The open calls, outermost first. A gap in their depths is the forgotten middle of a long loop.
#[derive(Clone, Default)]
pub struct OpenCalls(PersistentVector<Rc<Call>>);

impl OpenCalls {
    /// How many calls are open, forgotten ones too.
    pub fn depth(&self) -> u64 {
        self.innermost().map_or(0, |call| call.depth)
    }

    /// How many calls are kept.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<&Rc<Call>> {
        self.0.get(index)
    }

    pub fn innermost(&self) -> Option<&Rc<Call>> {
        self.0.back()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Rc<Call>> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// Opens a call. The calls from position `loop_start` on are tail calls of one another.
    pub(super) fn push(&mut self, call: Rc<Call>, loop_start: usize) {
        if self.len() - loop_start >= 3 * TAIL_CALLS_KEPT {
            let latest: Vec<_> = (0..TAIL_CALLS_KEPT).filter_map(|_| self.0.pop_back()).collect();
            self.truncate(loop_start + TAIL_CALLS_KEPT);
            for call in latest.into_iter().rev() {
                self.0.push_back(call);
            }
        }
        self.0.push_back(call);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        while self.len() > len {
            self.0.pop_back();
        }
    }
}
