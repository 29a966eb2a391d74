//! Estimates how many premises a judgement's rule has.
//!
//! The count only suggests one way to read a drawing, or to word a mistake. So a wrong count
//! cannot make a wrong derivation pass.

use super::reader::DerivationReader;
use crate::engines::subst::Strategy;
use crate::exercises::verify::tree::{Line, Statement};
use crate::language::limits::Stop;
use crate::language::syntax::Language;
use crate::language::term::{Constructor, Kind, Term, UnaryOp};

impl DerivationReader<'_> {
    /// Returns `None` for a line that is no judgement.
    pub(super) fn premise_count(
        &self,
        line: &Line,
        strategy: Strategy,
    ) -> Result<Option<usize>, Stop> {
        let count = match &line.statement {
            Statement::Evaluates { term, .. } => {
                let term = self.behind_name(term)?;
                evaluation_premises(line, &term, strategy, self.text.language())
            }
            Statement::HasType { term, .. } => term.kind().children().len(),
            Statement::Condition(_) | Statement::Unreadable(_) => return Ok(None),
        };
        Ok(Some(count))
    }

    /// What `term` abbreviates if it is a defined name, and else `term` itself.
    fn behind_name(&self, term: &Term) -> Result<Term, Stop> {
        if let Kind::Var(name) = term.kind()
            && let Some(text) = self.names.text(name)?
        {
            return Ok(text);
        }
        Ok(term.clone())
    }
}

pub fn evaluation_premises(
    line: &Line,
    term: &Term,
    strategy: Strategy,
    language: Language,
) -> usize {
    // A function's name may stand for its `fix` or for its value. The label tells which.
    if line.names_rule("Lambda") || line.names_rule("SemLambda") {
        return 0;
    }
    let for_argument = if strategy == Strategy::Value { 1 } else { 0 };
    match term.kind() {
        Kind::Var(_) if line.names_rule("Fix") => 1,
        Kind::Var(_) if line.names_rule("SemFix") => 2,
        Kind::Lambda(..) | Kind::Build(Constructor::LazyPair | Constructor::LazyCons, ..) => 0,
        Kind::App(..) => 2 + for_argument,
        Kind::Let(..) => 1 + for_argument,
        Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } => 2,
        Kind::Unary(UnaryOp::Fix | UnaryOp::ListPart(_), _) => 2,
        // The pairs of λ+ are lazy, so the chosen part is evaluated as well.
        Kind::Unary(UnaryOp::Project(_), _) if language == Language::Plus => 2,
        other => other.children().len(),
    }
}
