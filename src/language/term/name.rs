//! Names of variables.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

/// A shared string that knows its hash, so that copying, comparing and looking up are all cheap.
#[derive(Clone)]
pub struct Name(Rc<Spelling>);

struct Spelling {
    hash: u64,
    text: Box<str>,
}

impl Name {
    pub fn new(text: &str) -> Name {
        Name(Rc::new(Spelling { hash: FxBuildHasher.hash_one(text), text: text.into() }))
    }

    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// The name without the number at its end.
    pub fn stem(&self) -> &str {
        self.as_str().trim_end_matches(|c: char| c.is_ascii_digit()).trim_start_matches('$')
    }

    /// The first of `x1`, `x2`, … that is not taken.
    pub fn fresh(&self, is_taken: impl Fn(&Name) -> bool) -> Name {
        self.fresh_after(&mut 0, is_taken)
    }

    /// The same, where the numbers up to `last` are known to be taken. It then holds the one chosen.
    pub fn fresh_after(&self, last: &mut u64, is_taken: impl Fn(&Name) -> bool) -> Name {
        loop {
            *last += 1;
            let candidate = Name::new(&format!("{}{last}", self.stem()));
            if !is_taken(&candidate) {
                return candidate;
            }
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.text == other.0.text)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
