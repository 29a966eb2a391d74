//! Recording the rule uses of an inference, for `type --derivation`.

use std::rc::Rc;

use super::{Inferrer, LocalType};
use crate::language::limits::Stop;
use crate::language::outcome::Derivation;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Term, TypeIndex};

/// The most names that the contexts of one derivation list in all. More would not fit in a view.
const MAX_ASSUMPTIONS: usize = 2_000_000;

pub type Record = Derivation<Vec<Premise>, TypeIndex>;

pub enum Premise {
    Local(Name, LocalType),
    Defined(Assumption),
}

impl Inferrer<'_> {
    /// Starts to record a rule use, and says whether it did. Inference goes on past the cut.
    #[inline(never)]
    pub(super) fn open(&mut self, term: &Term) -> Result<bool, Stop> {
        if self.record.is_none() || self.cut.is_some() {
            return Ok(false);
        }
        self.assumptions += term.free_variables().len();
        if self.assumptions > MAX_ASSUMPTIONS {
            self.cut = Some(Stop::ViewSize);
            return Ok(false);
        }
        let mut names: Vec<&Name> = term.free_variables().iter().collect();
        names.sort_by_key(|name| name.as_str());
        let context = names.into_iter().filter_map(|name| self.premise(name, term)).collect();
        match self.record.get_or_insert_default().open(context, term, self.arena.budget) {
            Err(stop @ Stop::RuleUses(_)) => self.cut = Some(stop),
            other => other?,
        }
        Ok(self.cut.is_none())
    }

    fn premise(&mut self, name: &Name, user: &Term) -> Option<Premise> {
        if let Some(local) = self.locals.get(name) {
            return Some(Premise::Local(name.clone(), local.clone()));
        }
        let assumption = self.definitions.assumption(name)?;
        if !assumption.quantified.is_empty() {
            return Some(Premise::Defined(assumption));
        }
        let ty = self.variable(user, name).ok()?;
        Some(Premise::Local(name.clone(), LocalType { ty, general: Rc::default() }))
    }

    pub(super) fn close(&mut self, ty: TypeIndex) {
        if let Some(record) = &mut self.record {
            record.close(ty);
        }
    }
}
