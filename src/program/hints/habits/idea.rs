//! What a hint gives when it recognises a mistake: advice, and edits that may repair the text.

use crate::language::syntax::Edit;

pub struct Idea {
    pub words: String,
    /// The possible repairs, the likeliest first. The edits of one repair are made together.
    pub choices: Vec<Vec<Edit>>,
    /// Whether the words hold whatever was meant, and so may be shown without a repair.
    pub is_fact: bool,
    /// Whether a repair is shown only if none of the others works too.
    pub must_be_unique: bool,
}

impl Idea {
    /// Advice that holds whatever was meant. It is shown even if no repair works.
    pub fn fact(words: impl Into<String>) -> Idea {
        Idea { words: words.into(), choices: Vec::new(), is_fact: true, must_be_unique: false }
    }

    /// Advice that may be wrong. It is shown only with a repair that works.
    pub fn guess(words: impl Into<String>) -> Idea {
        Idea { is_fact: false, ..Idea::fact(words) }
    }

    /// Adds a repair of one edit.
    pub fn with_edit(self, edit: Edit) -> Idea {
        self.with_edits(vec![edit])
    }

    /// Adds a repair of one edit, if there is one.
    pub fn with_optional_edit(self, edit: Option<Edit>) -> Idea {
        match edit {
            Some(edit) => self.with_edit(edit),
            None => self,
        }
    }

    /// Adds one repair that makes all of `edits`.
    pub fn with_edits(mut self, edits: Vec<Edit>) -> Idea {
        self.choices.push(edits);
        self
    }

    /// Adds each of `candidates` as a repair. One is shown only if it is the only one that works.
    pub fn with_only_working_edit(mut self, candidates: impl Iterator<Item = Edit>) -> Idea {
        self.must_be_unique = true;
        self.choices.extend(candidates.map(|edit| vec![edit]));
        self
    }
}
