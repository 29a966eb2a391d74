//! Matching a call's arguments to the number that its function takes.

use std::rc::Rc;

use crate::eval::Value;
use crate::eval::code::Address;
use crate::eval::value::{Closure, gather};

pub enum Matched {
    /// The window is now the frame of the function at this entry.
    Exactly(Address),
    /// The window's first slot holds the result, a function that wants more.
    TooFew,
    /// The arguments left over are in slots 1 to `extra`, and the function's frame follows them.
    TooMany {
        entry: Address,
        extra: usize,
    },
    NoFunction,
}

/// `window` holds a function and then `count` arguments.
#[inline(never)]
pub fn match_arguments(window: &mut [Value], mut count: usize) -> Matched {
    if let Value::Partial(partial) = &window[0] {
        let partial = partial.clone();
        let given = partial.values.len() - 1;
        for index in (1..=count).rev() {
            transfer(window, index + given, index);
        }
        for (slot, value) in window.iter_mut().zip(&partial.values) {
            slot.set(value.clone());
        }
        count += given;
    }
    let Value::Closure(closure) = &window[0] else { return Matched::NoFunction };
    let Closure { function, entry, arity, .. } = **closure;
    match count.checked_sub(arity.into()) {
        Some(0) => Matched::Exactly(entry),
        Some(extra) => {
            // `f a… rest… spare` becomes `rest… spare f a…`, and then `spare rest… f a…`.
            window[..count + 2].rotate_right(extra + 1);
            window[..=extra].rotate_right(1);
            Matched::TooMany { entry, extra }
        }
        None => {
            let values = gather(count + 1, |index| window[index].take());
            window[0].set(Value::Partial(Rc::new(Closure { function, entry, arity, values })));
            Matched::TooFew
        }
    }
}

/// Moves `count` values from slot `from` on down to the frame's start, and clears the rest of it.
#[inline(always)]
pub fn slide(frame: &mut [Value], from: usize, count: usize, used: usize) {
    for offset in 0..count {
        transfer(frame, offset, from + offset);
    }
    clear(frame, count, used);
}

#[inline(always)]
pub fn transfer(frame: &mut [Value], to: usize, from: usize) {
    match frame[from] {
        Value::Int(value) => frame[to].set(Value::Int(value)),
        _ => {
            let value = frame[from].take();
            frame[to].set(value);
        }
    }
}

#[inline(always)]
pub fn clear(frame: &mut [Value], start: usize, end: usize) {
    if let Some(slots) = frame.get_mut(start..end) {
        for slot in slots {
            slot.clear();
        }
    }
}
