//! Judges a derivation of `Γ ⊢ e : T`.
//!
//! Each line is checked by itself, with its rule from `types/constraints/rules.rs`. The rule gets
//! the types that the written premises claim. Its constraints must then have a solution, in which
//! its conclusion has the type that the line claims.
//!
//! The type variables in a line's context and type are rigid: `'a` equals only `'a`. Those that a
//! rule brings are unknowns to solve for. So are those in a term's annotations, which must have the
//! same solution throughout the tree.

mod bindings;
mod contexts;
mod line;
mod premises;
mod types;

use super::Judge;
use super::findings::Findings;
use crate::exercises::verify::tree::Statement;
use crate::exercises::verify::verdict::TypingMistake;
use crate::language::limits::Stop;
use crate::language::term::Kind;
pub use bindings::Direction;
use types::TreeTypes;

/// Where a line stands in its tree. As in a program, an annotation's `'a` is a different unknown in
/// each link of the outermost chain `let … in let … in …`.
#[derive(Clone, Copy)]
struct TreePlace {
    index: usize,
    /// The number of the link that the line is in.
    link: usize,
    /// Whether the line is about the whole rest of that chain.
    is_on_chain: bool,
}

impl Judge<'_> {
    pub(super) fn typing(&self, root: usize, direction: Direction) -> Result<Findings, Stop> {
        let mut findings = Findings::default();
        let Some(predefined) = self.types else {
            findings.record(&self.tree.lines[root], TypingMistake::NoTypes.into())?;
            return Ok(findings);
        };
        let mut types = TreeTypes::new(self, predefined, direction);
        let places = self.collect_typings(root, &mut types, &mut findings);
        // Premises come first, so that a `let` knows what the annotations above it have become.
        for place in places.into_iter().rev() {
            self.budget.tick()?;
            if let Err(rejection) = line::check(&mut types, place, &mut findings) {
                findings.record(&self.tree.lines[place.index], rejection)?;
            }
        }
        Ok(findings)
    }

    /// Lists the typings in the tree at `root`, each before its premises, and shows them to `types`.
    /// An evaluation among them becomes an orphan.
    fn collect_typings(
        &self,
        root: usize,
        types: &mut TreeTypes,
        findings: &mut Findings,
    ) -> Vec<TreePlace> {
        let mut places = Vec::new();
        let mut pending = vec![TreePlace { index: root, link: 0, is_on_chain: true }];
        while let Some(place) = pending.pop() {
            let statement = &self.tree.lines[place.index].statement;
            let Statement::HasType { context, term, ty } = statement else {
                findings.orphans.push(place.index);
                continue;
            };
            let premises = self.premises_of(place.index);
            types.register(context, ty, &premises.conditions);
            let is_link = place.is_on_chain && matches!(term.kind(), Kind::Let(..));
            for (position, &index) in premises.judgements.iter().enumerate() {
                // The chain goes on in the body of a `let`, which is its second premise.
                let is_on_chain = is_link && position == 1;
                let link = if is_on_chain { place.link + 1 } else { place.link };
                pending.push(TreePlace { index, link, is_on_chain });
            }
            places.push(place);
        }
        places
    }
}
