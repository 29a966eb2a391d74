//! Freeing values and frames with a work list, since a list or a chain of closures can be millions
//! deep. Each `drop` moves what it holds onto the list, so that nothing is freed by recursion.

use std::mem;
use std::rc::Rc;

use smallvec::SmallVec;

use super::env::{Frame, Origin};
use super::value::{Closure, Halves, Value};

enum Held {
    Halves(Rc<Halves>),
    Closure(Rc<Closure>),
    Frame(Rc<Frame>),
}

#[derive(Default)]
struct WorkList(SmallVec<[Held; 8]>);

impl WorkList {
    fn add(&mut self, value: Value) {
        match value {
            Value::Built(_, parts) | Value::Injected(_, parts) => self.0.push(Held::Halves(parts)),
            Value::Function(closure) | Value::Lazy(_, closure) | Value::Fix(closure) => {
                self.0.push(Held::Closure(closure));
            }
            Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil => {}
        }
    }

    fn empty_halves(&mut self, halves: &mut Halves) {
        self.add(mem::take(&mut halves.first));
        self.add(mem::take(&mut halves.second));
    }

    fn empty_closure(&mut self, closure: &mut Closure) {
        if let Some(parts) = closure.known_parts.take() {
            for value in parts.into_iter().filter_map(|part| part.into_inner()) {
                self.add(value);
            }
        }
        match closure.env.frame() {
            // The frames hold all that the map does, so the map can go as it is.
            Some(frame) => self.0.push(Held::Frame(frame.clone())),
            None => {
                for value in closure.env.take_values() {
                    self.add(value);
                }
            }
        }
    }

    fn empty_frame(&mut self, frame: &mut Frame) {
        if let Some(parent) = frame.parent.take() {
            self.0.push(Held::Frame(parent));
        }
        if let Origin::Call(function) = mem::replace(&mut frame.origin, Origin::Let) {
            self.0.push(Held::Closure(function));
        }
        while let Some(binding) = frame.bindings.pop() {
            self.add(binding.value);
        }
    }

    /// Empties whatever has no other owner, which may add to the list.
    fn finish(&mut self) {
        while let Some(held) = self.0.pop() {
            match held {
                Held::Halves(mut halves) => {
                    if let Some(halves) = Rc::get_mut(&mut halves) {
                        self.empty_halves(halves);
                    }
                }
                Held::Closure(mut closure) => {
                    if let Some(closure) = Rc::get_mut(&mut closure) {
                        self.empty_closure(closure);
                    }
                }
                Held::Frame(mut frame) => {
                    if let Some(frame) = Rc::get_mut(&mut frame) {
                        self.empty_frame(frame);
                    }
                }
            }
        }
    }
}

impl Drop for Halves {
    fn drop(&mut self) {
        let mut list = WorkList::default();
        list.empty_halves(self);
        list.finish();
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        let mut list = WorkList::default();
        list.empty_closure(self);
        list.finish();
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        let mut list = WorkList::default();
        list.empty_frame(self);
        list.finish();
    }
}
