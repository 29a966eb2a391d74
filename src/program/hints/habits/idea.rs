//! What a row makes of a slip.

use crate::language::syntax::Edit;

pub struct Idea {
    pub words: String,
    /// Ways to mend it, the likeliest first.
    pub choices: Vec<Vec<Edit>>,
    /// Whether the words hold whatever was meant, and so may be shown without a rewrite.
    pub is_fact: bool,
    /// Whether a second choice that works makes the first a mere guess.
    pub must_be_unique: bool,
}

pub fn fact(applies: bool, words: impl Into<String>) -> Option<Idea> {
    applies.then(|| Idea {
        words: words.into(),
        choices: Vec::new(),
        is_fact: true,
        must_be_unique: false,
    })
}

/// It is shown only with a rewrite that works.
pub fn guess(applies: bool, words: impl Into<String>) -> Option<Idea> {
    fact(applies, words).map(|idea| Idea { is_fact: false, ..idea })
}

impl Idea {
    /// Adds a way to mend it, if `edits` finds one.
    pub fn by(mut self, edits: impl FnOnce() -> Option<Vec<Edit>>) -> Option<Idea> {
        self.choices.extend(edits());
        Some(self)
    }

    pub fn by_edit(self, edit: Edit) -> Option<Idea> {
        self.by(|| Some(vec![edit]))
    }

    pub fn by_any(mut self, edits: impl Iterator<Item = Edit>) -> Option<Idea> {
        self.choices.extend(edits.map(|edit| vec![edit]));
        Some(self)
    }

    pub fn by_just_one(self, edits: impl Iterator<Item = Edit>) -> Option<Idea> {
        Idea { must_be_unique: true, ..self }.by_any(edits)
    }
}
