//! Gives a typing rule the written premises, and checks that each is about the right term.
//!
//! A premise may rename what the rule binds, if the new name means nothing else there:
//!
//! ```text
//! ⊢ lambda x. x : Int -> Int
//!   y : Int ⊢ y : Int
//! ```

use super::bindings::ContextBindings;
use super::line::TypingLine;
use crate::exercises::verify::judge::findings::Rejection;
use crate::exercises::verify::judge::premises::with_let_annotation;
use crate::exercises::verify::tree::Statement;
use crate::exercises::verify::verdict::{LineMistake, TermMismatch, TypingMistake};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Kind, Name, Term, Type, TypeIndex, close, first_difference};
use crate::language::types::constraints::{Bound, Premises, Store};

impl<'a> Premises<'a> for TypingLine<'a, '_> {
    type Error = Rejection;

    fn store(&mut self) -> &mut Store<'a> {
        &mut self.types.store
    }

    fn premise(&mut self, wanted: &Term, bound: &[Bound]) -> Result<TypeIndex, Rejection> {
        let index = self.premises.peek(wanted)?;
        self.premises.taken += 1;
        let statement = &self.types.judge.tree.lines[index].statement;
        let Statement::HasType { context, term, ty } = statement else {
            let number = self.premises.taken;
            return Err(LineMistake::OtherJudgement { number, wanted: wanted.clone() }.into());
        };
        let Ok(context) = ContextBindings::new(context, self.types.direction) else {
            // The premise's own line is marked for its bad context.
            return Err(Rejection::Elsewhere);
        };
        let wanted = with_let_annotation(self.term, self.premises.taken, wanted.clone(), term);
        let names = self.check_term(term, &wanted, bound)?;
        // Only `match l with … | h :: t -> …` binds two names, and its first premise is about `l`.
        // That type decides those of `h` and `t`. If it is no list, the rule reports that later.
        if let [_head, tail] = bound
            && let Some(&list) = self.premise_types.first()
        {
            self.types.unify(list, tail.ty)?;
        }
        self.check_context(&context, term, &names, bound)?;
        // Written type variables stand for themselves, and are not solved for.
        let ty = self.types.rigid(ty);
        self.premise_types.push(ty);
        Ok(ty)
    }

    fn variable(&mut self, term: &Term, name: &Name) -> Result<TypeIndex, Rejection> {
        match self.types.look_up(name, &self.context) {
            Some(binding) => Ok(self.types.instantiate(&binding).ty),
            None => Err(self.types.judge.blame(term, TypingMistake::NotInContext(name.clone()))),
        }
    }

    fn annotated_type(&mut self, ty: &Type) -> TypeIndex {
        self.types.annotation(ty, self.place.link)
    }
}

impl TypingLine<'_, '_> {
    /// Checks that `written` is `wanted`. Returns the names that it has for the `bound` ones.
    fn check_term(
        &self,
        written: &Term,
        wanted: &Term,
        bound: &[Bound],
    ) -> Result<Vec<Name>, Rejection> {
        let judge = self.types.judge;
        let original: Vec<Name> = bound.iter().map(|bound| bound.binder.name().clone()).collect();
        let Some(parts) = first_difference(written, wanted, judge.budget)? else {
            return Ok(original);
        };
        let is_new = |name: &&Name| {
            !wanted.free_variables().contains(name)
                && !original.contains(name)
                && self.types.look_up(name, &self.context).is_none()
        };
        let new: Vec<&Name> =
            written.free_variables().iter().filter(is_new).take(bound.len()).collect();
        for names in renamings(&original, &new) {
            let renamed = rename(wanted, &original, &names, judge.budget)?;
            if first_difference(written, &renamed, judge.budget)?.is_none() {
                return Ok(names);
            }
        }
        let mismatch = TermMismatch::new(written, wanted, parts);
        let count = self.term.kind().children().len();
        Err(judge.wrong_premise(self.premises.taken, mismatch, &self.premises, count))
    }
}

/// Each way to replace at least one of the `original` names by one of the `new` names, using none
/// twice. A rule binds at most two names, so there are few.
fn renamings(original: &[Name], new: &[&Name]) -> Vec<Vec<Name>> {
    let mut all = vec![original.to_vec()];
    // At each position, every renaming so far is extended with each name that it has not used.
    for index in 0..original.len() {
        for names in all.clone() {
            for &name in new.iter().filter(|name| !names.contains(name)) {
                let mut renamed = names.clone();
                renamed[index] = name.clone();
                all.push(renamed);
            }
        }
    }
    // The first renames nothing.
    all.remove(0);
    all
}

/// `term` with each free name in `old` replaced by its counterpart in `new`.
fn rename(term: &Term, old: &[Name], new: &[Name], budget: &Budget) -> Result<Term, Stop> {
    let replacement = |name: &Name| {
        let index = old.iter().position(|old_name| old_name == name);
        Ok(index.map(|index| Term::synthetic(Kind::Var(new[index].clone()))))
    };
    close(term, replacement, budget)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_renaming_uses_each_new_name_at_most_once() {
        let [h, t, a, b] = ["h", "t", "a", "b"].map(Name::new);
        let all = renamings(&[h, t], &[&a, &b]);
        let all: Vec<String> =
            all.iter().map(|names| format!("{}{}", names[0], names[1])).collect();
        assert_eq!(all, ["at", "bt", "ha", "hb", "ab", "ba"]);
    }
}
