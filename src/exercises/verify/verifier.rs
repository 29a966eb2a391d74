//! Runs the judge on each way to read a text, and keeps the verdict with the fewest marks.

use super::abbreviations::Abbreviations;
use super::judge::Judge;
use super::read::{DerivationReader, DerivationText};
use super::tree::WrittenTree;
use super::verdict::DerivationVerdict;
use crate::engines::subst::Strategy;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Definition;
use crate::language::types::TypeScope;

pub struct Verifier<'a> {
    pub strategy: Strategy,
    /// All definitions, the oldest first.
    pub definitions: &'a [&'a Definition],
    /// How many of the definitions, at their start, are the language's own.
    pub predefined: usize,
    /// The discipline and the types of the predefined names, unless the language has no types.
    pub types: Option<TypeScope>,
    pub budget: &'a Budget,
}

impl Verifier<'_> {
    pub fn verify(&self, text: &DerivationText) -> Result<DerivationVerdict, Stop> {
        let Verifier { strategy, budget, .. } = *self;
        let names = Abbreviations::new(self.definitions, self.predefined, strategy, budget);
        let mut best: Option<DerivationVerdict> = None;
        for &tab_width in text.tab_widths() {
            let read = DerivationReader::new(text, &names, budget).read(tab_width, strategy)?;
            for premises in &read.trees {
                let judge = Judge {
                    tree: WrittenTree { lines: &read.lines, premises },
                    names: &names,
                    language: text.language(),
                    strategy,
                    types: self.types.as_ref(),
                    budget,
                };
                let verdict = judge.verdict()?;
                if verdict.marks.is_empty() {
                    return Ok(verdict);
                }
                if best.as_ref().is_none_or(|best| verdict.marks.len() < best.marks.len()) {
                    best = Some(verdict);
                }
            }
        }
        Ok(best.unwrap_or_default())
    }
}
