//! The contexts of a derivation. A context is shown whole, and a long one by a name.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// A wider context gets a name.
const WIDEST: usize = 32;

/// A name in an environment or a typing context, with its value or type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ContextEntry {
    pub name: String,
    pub meaning: String,
}

/// `x : Int, y : Bool, Γ1`
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ShownContext {
    pub entries: Vec<ContextEntry>,
    /// The name of the context that follows the entries.
    rest: Option<String>,
}

impl From<Vec<ContextEntry>> for ShownContext {
    fn from(entries: Vec<ContextEntry>) -> ShownContext {
        ShownContext { entries, rest: None }
    }
}

impl ShownContext {
    /// `link` stands between a name and its meaning. An empty context gives an empty text.
    pub fn text(&self, link: &str) -> String {
        let mut parts: Vec<String> = self
            .entries
            .iter()
            .map(|entry| format!("{}{link}{}", entry.name, entry.meaning))
            .collect();
        if let Some(name) = &self.rest {
            parts.push(name.clone());
        }
        parts.join(", ")
    }

    /// This context with `added` in front.
    pub fn extended(mut self, added: Vec<ContextEntry>) -> ShownContext {
        self.entries.splice(..0, added);
        self
    }

    pub fn is_long(&self) -> bool {
        self.text(" : ").width() > WIDEST
    }

    /// Whether it is just a name, such as `Γ1`.
    pub fn is_name(&self) -> bool {
        self.entries.is_empty() && self.rest.is_some()
    }
}

/// The contexts that have been given a name: `Γ1`, `Γ2`, … or `ρ1`, `ρ2`, …
pub struct ContextNames {
    letter: char,
    named: Vec<ShownContext>,
    numbers: FxHashMap<ShownContext, usize>,
}

impl ContextNames {
    pub fn new(letter: char) -> ContextNames {
        ContextNames { letter, named: Vec::new(), numbers: FxHashMap::default() }
    }

    /// The name of `context`, as a context. An empty one needs none.
    pub fn name(&mut self, context: ShownContext) -> ShownContext {
        if context.entries.is_empty() {
            return context;
        }
        let number = *self.numbers.entry(context).or_insert_with_key(|context| {
            self.named.push(context.clone());
            self.named.len()
        });
        ShownContext { entries: Vec::new(), rest: Some(format!("{}{number}", self.letter)) }
    }

    /// A line for each name: `Γ1 = x : Int`.
    pub fn definitions(&self, link: &str) -> Vec<String> {
        let mut lines = Vec::new();
        for (index, context) in self.named.iter().enumerate() {
            lines.push(format!("{}{} = {}", self.letter, index + 1, context.text(link)));
        }
        lines
    }
}

/// Builds each rule use's context from its conclusion's, in preorder.
pub struct TypingContexts {
    pub names: ContextNames,
    /// The contexts from the root to the latest rule use.
    path: Vec<ShownContext>,
}

impl TypingContexts {
    pub fn new() -> TypingContexts {
        TypingContexts { names: ContextNames::new('Γ'), path: Vec::new() }
    }

    /// The context of a rule use at `depth`, which has `added` in front of its conclusion's context.
    /// With `is_data`, for JSON, it is never abbreviated and leaves out the bindings that are shadowed.
    pub fn extend(
        &mut self,
        depth: usize,
        added: Vec<ContextEntry>,
        is_data: bool,
    ) -> ShownContext {
        self.path.truncate(depth);
        let mut context = self.path.last().cloned().unwrap_or_default().extended(added);
        if is_data {
            let mut seen = FxHashSet::default();
            context.entries.retain(|entry| seen.insert(entry.name.clone()));
        } else if context.is_long() {
            context = self.names.name(context);
        }
        self.path.push(context.clone());
        context
    }
}
