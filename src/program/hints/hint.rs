//! What a hint is, and what it gives.

use crate::language::syntax::Edit;
use crate::render::Diagnostic;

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
                inline_examples: &[],
            },
            recogniser: $function,
        }),+]
    };
}
pub(crate) use hints;

pub const fn hint<R>(_examples: &'static [&'static str], recogniser: R) -> Hint<R> {
    Hint {
        #[cfg(test)]
        id: super::tests::HintId { file: "", function: "", inline_examples: _examples },
        recogniser,
    }
}

impl<R> Hint<R> {
    /// Lets the test of an example see that its own hint answered, and not another.
    pub fn gave<T>(&self, advice: T) -> T {
        #[cfg(test)]
        super::tests::GIVEN.with_borrow_mut(|given| given.push(self.id));
        advice
    }
}

/// The advice of the first of `hints` that has any.
pub fn first<'a, R: 'a>(
    hints: impl IntoIterator<Item = &'a Hint<R>>,
    ask: impl Fn(&R) -> Option<Advice>,
) -> Option<Advice> {
    hints.into_iter().find_map(|hint| Some(hint.gave(ask(&hint.recogniser)?)))
}

pub struct Advice {
    pub text: String,
    /// The edits that it describes, if those are known.
    pub fix: Vec<Edit>,
}

pub fn say(text: impl Into<String>) -> Option<Advice> {
    Some(Advice { text: text.into(), fix: Vec::new() })
}

pub fn when(applies: bool, text: impl Into<String>) -> Option<Advice> {
    applies.then(|| say(text))?
}

impl Diagnostic {
    /// Adds `advice` to the hints.
    pub fn advised(self, advice: Option<Advice>) -> Diagnostic {
        let Some(Advice { text, fix }) = advice else { return self };
        Diagnostic { fix, ..self }.hint(text)
    }

    /// Gives `advice`, if there is any, in place of the general hints.
    pub fn advised_instead(mut self, advice: Option<Advice>) -> Diagnostic {
        if advice.is_some() {
            self.hints.clear();
        }
        self.advised(advice)
    }

    /// The same, for advice that depends on the diagnostic.
    pub fn with_advice(self, advise: impl FnOnce(&Diagnostic) -> Option<Advice>) -> Diagnostic {
        let advice = advise(&self);
        self.advised_instead(advice)
    }
}
