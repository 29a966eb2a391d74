//! Recording the rule uses of an inference, for `type --derivation`.

use std::rc::Rc;

use super::{Inferrer, LocalType};
use crate::language::limits::Stop;
use crate::language::outcome::Derivation;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Term, TypeIndex};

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
        let context = match self.open_scopes.last() {
            None => self
                .definitions
                .context_of(term)
                .iter()
                .filter_map(|name| self.defined(name, term))
                .collect(),
            Some(&outer) => self
                .locals
                .since(outer)
                .map(|(name, local)| Premise::Local(name.clone(), local.clone()))
                .collect(),
        };
        match self.record.get_or_insert_default().open(context, term, self.arena.budget) {
            Ok(()) => {
                self.open_scopes.push(self.locals.len());
                Ok(true)
            }
            Err(stop @ Stop::RuleUses(_)) => {
                self.cut = Some(stop);
                Ok(false)
            }
            Err(stop) => Err(stop),
        }
    }

    fn defined(&mut self, name: &Name, user: &Term) -> Option<Premise> {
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
            self.open_scopes.pop();
        }
    }
}
