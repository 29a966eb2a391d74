//! The contexts of a derivation. A typing context is shown whole, and a long one by a name.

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
    /// The number of the named context that follows the entries.
    rest: Option<usize>,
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
        if let Some(number) = self.rest {
            parts.push(format!("Γ{number}"));
        }
        parts.join(", ")
    }
}

/// Builds each rule use's context from its conclusion's, in preorder.
#[derive(Default)]
pub struct TypingContexts {
    /// `Γ1`, `Γ2`, …
    named: Vec<ShownContext>,
    numbers: FxHashMap<ShownContext, usize>,
    /// The contexts from the root to the latest rule use.
    path: Vec<ShownContext>,
}

impl TypingContexts {
    /// The context of a rule use at `depth`, which has `added` in front of its conclusion's context.
    /// With `is_data`, for JSON, it is never abbreviated and leaves out the bindings that are shadowed.
    pub fn extend(
        &mut self,
        depth: usize,
        added: Vec<ContextEntry>,
        is_data: bool,
    ) -> ShownContext {
        self.path.truncate(depth);
        let mut context = self.path.last().cloned().unwrap_or_default();
        context.entries.splice(..0, added);
        if is_data {
            let mut seen = FxHashSet::default();
            context.entries.retain(|entry| seen.insert(entry.name.clone()));
        } else if context.text(" : ").width() > WIDEST {
            let number = *self.numbers.entry(context).or_insert_with_key(|context| {
                self.named.push(context.clone());
                self.named.len()
            });
            context = ShownContext { entries: Vec::new(), rest: Some(number) };
        }
        self.path.push(context.clone());
        context
    }

    /// A line for each name: `Γ1 = x : Int`.
    pub fn definitions(&self, link: &str) -> Vec<String> {
        (1..)
            .zip(&self.named)
            .map(|(number, context)| format!("Γ{number} = {}", context.text(link)))
            .collect()
    }
}
