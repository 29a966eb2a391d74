//! Works out what the defined names in a derivation stand for.
//!
//! A name abbreviates the text of its definition. A function's name may also stand for its value,
//! because `trace` writes it so. After `fun rec f with n = f n`, the name `f` can mean either of:
//!
//! ```text
//! its text     fix f is lambda n. f n
//! its value    lambda n. (fix f is lambda n. f n) n
//! ```

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::verdict::NamedTerm;
use crate::engines::machine::Evaluator;
use crate::engines::subst::Strategy;
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::Definition;
use crate::language::term::{
    Kind, Name, Term, UnaryOp, alpha_equivalent, close, difference_with_names,
};

/// A definition that takes more steps has no value here, unless `--max-steps` allows them.
const STEPS_FOR_A_VALUE: u64 = 100_000_000;

/// Which of its two meanings a name is taken to have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Text,
    Value,
}

pub struct Abbreviations<'a> {
    definitions: &'a [&'a Definition],
    /// How many of the definitions, at their start, are the language's own.
    predefined: usize,
    /// For each name, the indices of its definitions.
    indices: FxHashMap<&'a Name, Vec<usize>>,
    /// The meanings of definitions, by index. `None` is a meaning that does not exist, or that is
    /// being worked out.
    cache: RefCell<FxHashMap<(usize, Meaning), Option<Term>>>,
    /// The functions that a derivation has bound to each name as it went along.
    local_functions: RefCell<FxHashMap<Name, Vec<Term>>>,
    /// The names that have been accepted in place of a function, each with the first such function.
    accepted: RefCell<Vec<NamedTerm>>,
    strategy: Strategy,
    budget: &'a Budget,
}

impl<'a> Abbreviations<'a> {
    pub fn new(
        definitions: &'a [&'a Definition],
        predefined: usize,
        strategy: Strategy,
        budget: &'a Budget,
    ) -> Self {
        let mut indices = FxHashMap::<&Name, Vec<usize>>::default();
        for (index, definition) in definitions.iter().enumerate() {
            indices.entry(definition.binder.name()).or_default().push(index);
        }
        Abbreviations {
            definitions,
            predefined,
            indices,
            cache: RefCell::default(),
            local_functions: RefCell::default(),
            accepted: RefCell::default(),
            strategy,
            budget,
        }
    }

    fn latest_definition(&self, name: &Name) -> Option<usize> {
        self.indices.get(name)?.last().copied()
    }

    pub fn defines(&self, name: &Name) -> bool {
        self.latest_definition(name).is_some()
    }

    pub fn is_predefined(&self, name: &Name) -> bool {
        self.latest_definition(name).is_some_and(|index| index < self.predefined)
    }

    /// The text that `name` abbreviates, with the names in it spelt out as well.
    pub fn text(&self, name: &Name) -> Result<Option<Term>, Stop> {
        let Some(index) = self.latest_definition(name) else { return Ok(None) };
        self.meaning_of(index, Meaning::Text)
    }

    /// The value of `name`, if that is a function.
    fn function(&self, name: &Name) -> Result<Option<Term>, Stop> {
        let Some(index) = self.latest_definition(name) else { return Ok(None) };
        Ok(self.meaning_of(index, Meaning::Value)?.filter(can_have_name))
    }

    fn function_or_text(&self, name: &Name) -> Result<Option<Term>, Stop> {
        match self.function(name)? {
            Some(function) => Ok(Some(function)),
            None => self.text(name),
        }
    }

    /// The text or the value of the definition at `index`.
    fn meaning_of(&self, index: usize, meaning: Meaning) -> Result<Option<Term>, Stop> {
        if let Some(cached) = self.cache.borrow().get(&(index, meaning)) {
            return Ok(cached.clone());
        }
        // A definition that leads back to itself finds this entry, and so does not loop.
        self.cache.borrow_mut().insert((index, meaning), None);
        let Definition { binder, value, .. } = self.definitions[index];
        let look_up = |name: &Name| match self.definition_seen_from(index, name, meaning) {
            Some(used) => self.budget.descend(|| self.meaning_of(used, meaning)),
            None => Ok(None),
        };
        let term = match meaning {
            Meaning::Text => Some(self.replace_names(value, &look_up)?),
            Meaning::Value => self.evaluate(close(value, look_up, self.budget)?, binder.name())?,
        };
        let term = term.map(|term| term.labelled(binder.name()));
        self.cache.borrow_mut().insert((index, meaning), term.clone());
        Ok(term)
    }

    /// The definition that `name` refers to inside the definition at `user`.
    fn definition_seen_from(&self, user: usize, name: &Name, meaning: Meaning) -> Option<usize> {
        let indices = self.indices.get(name)?;
        let earlier = &indices[..indices.partition_point(|&index| index < user)];
        if let Some(&latest) = earlier.last() {
            return Some(latest);
        }
        // A text may use a later definition, since people write `where` clauses from the top down.
        if meaning == Meaning::Text && name != self.definitions[user].binder.name() {
            return indices.first().copied();
        }
        None
    }

    /// What a definition binds its `name` to in a run, unless it gets stuck or meets a limit.
    fn evaluate(&self, term: Term, name: &Name) -> Result<Option<Term>, Stop> {
        if term.is_value() || self.strategy != Strategy::Value {
            return Ok(Some(term));
        }
        let steps = self.budget.limits.steps.or(Some(STEPS_FOR_A_VALUE));
        let budget = self.budget.with_limits(Limits { steps, ..self.budget.limits });
        let mut machine = Evaluator::default();
        match machine.import(&term, Some(name), &budget).map_err(|fault| fault.cause) {
            Ok(value) => machine.read_back(&value, usize::MAX, &budget).map(Some),
            Err(Cause::Stopped(Stop::Interrupted)) => Err(Stop::Interrupted),
            Err(_) => Ok(None),
        }
    }

    /// `term` with some names replaced by their texts. `is_wanted` sees each name and its text.
    pub fn spell_out(
        &self,
        term: &Term,
        is_wanted: impl Fn(&Name, &Term) -> bool,
    ) -> Result<Term, Stop> {
        self.replace_names(term, &|name| Ok(self.text(name)?.filter(|text| is_wanted(name, text))))
    }

    /// `term` with all its defined names replaced. Only a function's name can mean its value.
    pub fn expand(&self, term: &Term, meaning: Meaning) -> Result<Term, Stop> {
        match meaning {
            Meaning::Text => self.replace_names(term, &|name| self.text(name)),
            // As in a run, no binder captures what a definition leaves free.
            Meaning::Value => close(term, |name| self.function_or_text(name), self.budget),
        }
    }

    /// Replaces free names as an editor would. Unlike substitution, this lets binders capture: with
    /// `B = f 1`, the term `fix f is B` means `fix f is f 1`.
    fn replace_names(
        &self,
        term: &Term,
        look_up: &dyn Fn(&Name) -> Result<Option<Term>, Stop>,
    ) -> Result<Term, Stop> {
        let mut replacements = FxHashMap::default();
        for name in term.free_variables().iter() {
            if let Some(replacement) = look_up(name)? {
                replacements.insert(name, replacement);
            }
        }
        self.replace(term, &mut replacements)
    }

    fn replace<'t>(
        &self,
        term: &'t Term,
        replacements: &mut FxHashMap<&'t Name, Term>,
    ) -> Result<Term, Stop> {
        if let Kind::Var(name) = term.kind() {
            return Ok(replacements.get(name).unwrap_or(term).clone());
        }
        let mut result = term.clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            if replacements.is_empty() || child.free_variables().len() == 0 {
                continue;
            }
            // A name that is bound around the child is not replaced inside it.
            let binders = term.kind().binders(index).iter();
            let shadowed: Vec<_> =
                binders.filter_map(|binder| replacements.remove_entry(binder.name())).collect();
            let replaced = self.budget.descend(|| self.replace(child, replacements))?;
            replacements.extend(shadowed);
            if replaced.id() != child.id() {
                result = result.with_child(index, replaced);
            }
        }
        Ok(result)
    }

    /// Returns `None` if `written` is a way to write `actual`, and else the first parts of the two
    /// that differ.
    pub fn difference(&self, written: &Term, actual: &Term) -> Result<Option<[Term; 2]>, Stop> {
        let meanings = |name: &Name, part: &Term| self.meaning_in_place_of(name, part);
        difference_with_names(written, actual, &meanings, self.budget)
    }

    /// Whether `written` is a way to write `actual`.
    pub fn stands_for(&self, written: &Term, actual: &Term) -> Result<bool, Stop> {
        Ok(self.difference(written, actual)?.is_none())
    }

    /// What `name` means where `actual` should be: that very term if it can, and else its text.
    fn meaning_in_place_of(&self, name: &Name, actual: &Term) -> Result<Option<Term>, Stop> {
        for name in [name.clone(), without_number(name)] {
            if actual.label() == Some(&name) || self.is_function_named(&name, actual)? {
                let mut accepted = self.accepted.borrow_mut();
                if accepted.iter().all(|earlier| earlier.name != name) {
                    accepted.push(NamedTerm { name, term: actual.clone() });
                }
                return Ok(Some(actual.clone()));
            }
        }
        let Some(text) = self.text(name)? else { return Ok(None) };
        // Where `trace` writes a name, no binder captures what its text leaves free.
        if text.free_variables().len() > 0 && alpha_equivalent(&text, actual, self.budget)? {
            return Ok(Some(actual.clone()));
        }
        Ok(Some(text))
    }

    /// The names that have been accepted in place of a function since this was last asked.
    pub fn take_accepted(&self) -> Vec<NamedTerm> {
        self.accepted.take()
    }

    /// The value of `name`, if that is a function and it takes steps to get there from its text.
    pub fn value_after_steps(&self, name: &Name) -> Result<Option<Term>, Stop> {
        if self.is_predefined(name) || self.text(name)?.is_none_or(|text| text.is_value()) {
            return Ok(None);
        }
        self.function(name)
    }

    /// Lets `name` stand for `term` from now on, if that is a function.
    pub fn add_local_function(&self, name: &Name, term: &Term) {
        if can_have_name(term) {
            self.local_functions.borrow_mut().entry(name.clone()).or_default().push(term.clone());
        }
    }

    /// Whether `actual` is a function that `name` is defined as, or has been bound to.
    fn is_function_named(&self, name: &Name, actual: &Term) -> Result<bool, Stop> {
        if !can_have_name(actual) {
            return Ok(false);
        }
        // A recursive function and its `fix` go by the same name, so both sides are unrolled.
        let actual = actual.unrolled(self.budget)?;
        let is_actual = |function: &Term| {
            alpha_equivalent(&function.unrolled(self.budget)?, &actual, self.budget)
        };
        if let Some(function) = self.function(name)?
            && is_actual(&function)?
        {
            return Ok(true);
        }
        if let Some(functions) = self.local_functions.borrow().get(name) {
            for function in functions.iter().rev() {
                if is_actual(function)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Whether `trace` may print `term` as a name.
fn can_have_name(term: &Term) -> bool {
    matches!(term.kind(), Kind::Lambda(..) | Kind::Fix(..) | Kind::Unary(UnaryOp::Fix, _))
}

/// Gives `f` for `f'2`, which is how the `f#2` of `trace` is read: the second function named `f`.
pub fn without_number(name: &Name) -> Name {
    match name.as_str().rsplit_once('\'') {
        Some((stem, number)) if number.parse::<u32>().is_ok() => Name::new(stem),
        _ => name.clone(),
    }
}
