//! Judges a written tree by the rules.
//!
//! `roots` goes through the derivations of a text, and hands each to `evaluation` or to `typing`.
//! Both report through `findings`, and take a line's premises with the help of `premises`.

mod evaluation;
mod findings;
mod premises;
mod roots;
mod typing;

use super::abbreviations::Abbreviations;
use super::tree::WrittenTree;
use crate::engines::subst::Strategy;
use crate::language::limits::Budget;
use crate::language::syntax::Language;
use crate::language::types::TypeScope;

/// One reading of a text, with all that judging it needs.
pub struct Judge<'a> {
    pub tree: WrittenTree<'a>,
    pub names: &'a Abbreviations<'a>,
    pub language: Language,
    pub strategy: Strategy,
    /// The discipline and the types of the predefined names, unless the language has no types.
    pub types: Option<&'a TypeScope>,
    pub budget: &'a Budget,
}
