//! Reading and judging, put together.

use super::abbreviations::Abbreviations;
use super::judge::Judge;
use super::read::{DerivationText, StatementReader};
use super::tree::WrittenTree;
use super::verdict::Verdict;
use crate::engines::subst::Strategy;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Definition;
use crate::language::types::TypeScope;

pub struct Verifier<'a> {
    pub strategy: Strategy,
    /// Oldest first. The first `predefined` of them are the language's own.
    pub definitions: &'a [&'a Definition],
    pub predefined: usize,
    /// The discipline and the types of the predefined names, unless the language has no types.
    pub types: Option<TypeScope>,
    pub budget: &'a Budget,
}

impl Verifier<'_> {
    /// A layout can be read in several ways, and the one with the fewest marks is taken.
    pub fn verify(&self, handin: &DerivationText) -> Result<Verdict, Stop> {
        let Verifier { strategy, budget, .. } = *self;
        let names = &Abbreviations::new(self.definitions, self.predefined, strategy, budget);
        let (language, types) = (handin.dialect.language, self.types.as_ref());
        let mut best = None::<Verdict>;
        for &tab in handin.tab_widths() {
            let (lines, trees) = StatementReader::new(handin, names, budget).read(tab, strategy)?;
            for premises in &trees {
                let tree = WrittenTree { lines: &lines, premises };
                let verdict = Judge { tree, names, language, strategy, types, budget }.verdict()?;
                if verdict.marks.is_empty() {
                    return Ok(verdict);
                }
                best =
                    best.filter(|best| best.marks.len() <= verdict.marks.len()).or(Some(verdict));
            }
        }
        Ok(best.unwrap_or_default())
    }
}
