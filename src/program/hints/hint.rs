//! What a hint is, and what it gives.

use crate::language::syntax::Edit;
use crate::render::Diagnostic;

pub struct Hint<Recogniser> {
    /// Each is `input => words of the advice`. The input is typed at the prompt, with `⏎` for
    /// Enter, or is a file if it starts with `file `. With `=/>`, the words would mislead, and must
    /// not be said. A test runs them all.
    #[cfg(test)]
    pub examples: &'static [&'static str],
    pub recogniser: Recogniser,
}

pub const fn hint<R>(_examples: &'static [&'static str], recogniser: R) -> Hint<R> {
    Hint {
        #[cfg(test)]
        examples: _examples,
        recogniser,
    }
}

impl<R> Hint<R> {
    /// Lets the test of an example see that its own hint answered, and not another.
    pub fn gave<T>(&self, advice: T) -> T {
        #[cfg(test)]
        super::tests::GIVEN.with_borrow_mut(|given| given.push(self.examples));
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
