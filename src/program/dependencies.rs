//! Finds the definitions that some names depend on.

use rustc_hash::FxHashSet;

use crate::language::syntax::Definition;
use crate::language::term::Name;

/// The items of `all` that define `names`, and those that these use, directly or through others.
/// `all` and the result are in the order in which the definitions were made, so a definition that is
/// shadowed is still needed by one that came before its replacement.
pub fn needed<'a, 'n, T>(
    all: &'a [T],
    definition_of: fn(&T) -> &Definition,
    names: impl IntoIterator<Item = &'n Name>,
) -> Vec<&'a T> {
    let mut wanted: FxHashSet<Name> = names.into_iter().cloned().collect();
    let mut needed = Vec::new();
    for item in all.iter().rev() {
        let definition = definition_of(item);
        if wanted.remove(definition.binder.name()) {
            wanted.extend(definition.value.free_variables().iter().cloned());
            needed.push(item);
        }
    }
    needed.reverse();
    needed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::limits::Budget;
    use crate::language::syntax::{Language, parse_all};
    use crate::language::term::SourceId;

    #[test]
    fn a_name_means_its_latest_definition_before_the_use() {
        let text = "let a = 0\nlet a = 1\nlet b = a\nlet c = 2\nlet a = 3";
        let program = parse_all(text, SourceId(0), Language::Plus, &Budget::default());
        let found = needed(&program.phrases, |phrase| &phrase.definitions()[0], [&Name::new("b")]);
        let lines: Vec<&str> = found.iter().map(|phrase| &text[phrase.span().range()]).collect();
        assert_eq!(lines, ["let a = 1", "let b = a"]);
    }
}
