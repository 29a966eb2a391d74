//! Tables of hints, and the advice that a hint gives.

use crate::language::syntax::Edit;
use crate::render::{Diagnostic, Wording};

/// A function that recognises one mistake. Its comment has examples, which `tests.rs` runs.
pub struct Hint<Recogniser> {
    #[cfg(test)]
    pub id: super::tests::HintId,
    pub recogniser: Recogniser,
}

/// A table of hints, from the names of their functions.
macro_rules! hints {
    ($($function:ident),+ $(,)?) => {
        &[$($crate::program::hints::hint::Hint {
            #[cfg(test)]
            id: $crate::program::hints::tests::HintId {
                file: file!(),
                function: stringify!($function),
            },
            recogniser: $function,
        }),+]
    };
}
pub(crate) use hints;

impl<R> Hint<R> {
    /// Lets the test of an example see that its own hint answered, and not another.
    pub fn note_for_tests(&self) {
        #[cfg(test)]
        super::tests::GIVEN.with_borrow_mut(|given| given.push(self.id));
    }
}

/// The advice of the first of `hints` that has any.
pub fn first<R>(hints: &[Hint<R>], ask: impl Fn(&R) -> Option<Advice>) -> Option<Advice> {
    for hint in hints {
        if let Some(advice) = ask(&hint.recogniser) {
            hint.note_for_tests();
            return Some(advice);
        }
    }
    None
}

/// The words of a hint, as the user sees them.
pub struct Advice {
    pub words: Wording,
    /// The edits that it describes, if those are known.
    pub fix: Vec<Edit>,
}

/// Advice that has no edits.
pub fn say(words: impl Into<Wording>) -> Option<Advice> {
    Some(Advice { words: words.into(), fix: Vec::new() })
}

impl Diagnostic {
    /// Adds `advice` to the hints.
    pub fn advised(self, advice: Option<Advice>) -> Diagnostic {
        let Some(Advice { words, fix }) = advice else { return self };
        Diagnostic { fix: fix.into(), ..self }.hint(words)
    }

    /// Gives `advice`, if there is any, in place of the general hints.
    pub fn advised_instead(mut self, advice: Option<Advice>) -> Diagnostic {
        if advice.is_some() {
            self.hints.clear();
        }
        self.advised(advice)
    }

    /// Like [`advised_instead`](Self::advised_instead), for advice that depends on the diagnostic.
    pub fn with_advice(self, advise: impl FnOnce(&Diagnostic) -> Option<Advice>) -> Diagnostic {
        let advice = advise(&self);
        self.advised_instead(advice)
    }
}
