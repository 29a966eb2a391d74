//! What the defined names stand for. A name abbreviates the text of its definition, and a
//! function's name may also stand for its value, as `trace` writes it.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::engines::machine::Evaluator;
use crate::engines::subst::Strategy;
use crate::language::limits::{Budget, Limits, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::Definition;
use crate::language::term::{
    Kind, Name, Term, UnaryOp, alpha_equivalent, close, difference_with_names,
};

/// A definition that takes longer, unless `--max-steps` is given, has no value here.
const STEPS_FOR_A_VALUE: u64 = 100_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    Text,
    Value,
}

pub struct Abbreviations<'a> {
    definitions: &'a [&'a Definition],
    predefined: usize,
    /// For each name, the positions of its definitions.
    positions: FxHashMap<&'a Name, Vec<usize>>,
    /// `None` for a definition that has no value, or is being worked out.
    known: RefCell<FxHashMap<(usize, Meaning), Option<Term>>>,
    /// The functions that each parameter has been given, where `let` is an application.
    arguments: RefCell<FxHashMap<Name, Vec<Term>>>,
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
        let mut positions = FxHashMap::<_, Vec<_>>::default();
        for (position, definition) in definitions.iter().enumerate() {
            positions.entry(definition.binder.name()).or_default().push(position);
        }
        let (known, arguments) = Default::default();
        Abbreviations { definitions, predefined, positions, known, arguments, strategy, budget }
    }

    fn latest(&self, name: &Name) -> Option<usize> {
        self.positions.get(name)?.last().copied()
    }

    pub fn defines(&self, name: &Name) -> bool {
        self.latest(name).is_some()
    }

    pub fn is_predefined(&self, name: &Name) -> bool {
        self.latest(name).is_some_and(|position| position < self.predefined)
    }

    pub fn text(&self, name: &Name) -> Result<Option<Term>, Stop> {
        self.latest(name).map_or(Ok(None), |position| self.meaning(position, Meaning::Text))
    }

    /// The value, if that is a function.
    fn function(&self, name: &Name) -> Result<Option<Term>, Stop> {
        let value = self
            .latest(name)
            .map_or(Ok(None), |position| self.meaning(position, Meaning::Value))?;
        Ok(value.filter(can_have_name))
    }

    fn meaning(&self, position: usize, meaning: Meaning) -> Result<Option<Term>, Stop> {
        if let Some(known) = self.known.borrow().get(&(position, meaning)) {
            return Ok(known.clone());
        }
        self.known.borrow_mut().insert((position, meaning), None);
        let Definition { binder, value, .. } = self.definitions[position];
        let used = |name: &Name| {
            let all = self.positions.get(name).map_or(&[][..], |all| all);
            let earlier = all[..all.partition_point(|&other| other < position)].last();
            // People write `where` clauses from the top down.
            let later = all.first().filter(|_| meaning == Meaning::Text && name != binder.name());
            earlier
                .or(later)
                .map_or(Ok(None), |&used| self.budget.descend(|| self.meaning(used, meaning)))
        };
        let term = match meaning {
            Meaning::Text => Some(self.put_in(value, &used)?),
            Meaning::Value => self.evaluate(close(value, used, self.budget)?, binder.name())?,
        };
        let term = term.map(|term| term.labelled(binder.name()));
        self.known.borrow_mut().insert((position, meaning), term.clone());
        Ok(term)
    }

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

    /// `term` with the text of each name that is `wanted`.
    pub fn spell_out(
        &self,
        term: &Term,
        wanted: impl Fn(&Name, &Term) -> bool,
    ) -> Result<Term, Stop> {
        self.put_in(term, &|name| Ok(self.text(name)?.filter(|text| wanted(name, text))))
    }

    /// `term` with all its names spelt out. Only a function's name can mean a value.
    pub fn expand(&self, term: &Term, meaning: Meaning) -> Result<Term, Stop> {
        let value = |name: &Name| {
            self.function(name)?.map_or_else(|| self.text(name), |function| Ok(Some(function)))
        };
        match meaning {
            Meaning::Text => self.put_in(term, &|name| self.text(name)),
            // As in a run, no binder captures what a definition leaves free.
            Meaning::Value => close(term, value, self.budget),
        }
    }

    /// Replaces free names as text would: a binder around a name captures what its text leaves free.
    fn put_in(
        &self,
        term: &Term,
        meaning: &dyn Fn(&Name) -> Result<Option<Term>, Stop>,
    ) -> Result<Term, Stop> {
        let mut meanings = FxHashMap::default();
        for name in term.free_variables().iter() {
            meanings.extend(meaning(name)?.map(|meaning| (name, meaning)));
        }
        self.replace(term, &mut meanings)
    }

    fn replace<'t>(
        &self,
        term: &'t Term,
        meanings: &mut FxHashMap<&'t Name, Term>,
    ) -> Result<Term, Stop> {
        if let Kind::Var(name) = term.kind() {
            return Ok(meanings.get(name).unwrap_or(term).clone());
        }
        let mut result = term.clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            if meanings.is_empty() || child.free_variables().len() == 0 {
                continue;
            }
            let binders = term.kind().binders(index).iter();
            let hidden: Vec<_> =
                binders.filter_map(|binder| meanings.remove_entry(binder.name())).collect();
            let replaced = self.budget.descend(|| self.replace(child, meanings))?;
            meanings.extend(hidden);
            if replaced.id() != child.id() {
                result = result.with_child(index, replaced);
            }
        }
        Ok(result)
    }

    /// The first parts at which `written` is no way of writing `actual`.
    pub fn difference(&self, written: &Term, actual: &Term) -> Result<Option<[Term; 2]>, Stop> {
        let meanings = |name: &Name, actual: &Term| {
            for name in [name.clone(), without_number(name)] {
                if actual.label() == Some(&name) || self.is_value_of(&name, actual)? {
                    return Ok(Some(actual.clone()));
                }
            }
            // Where `trace` writes a name, no binder captures what its text leaves free.
            Ok(match self.text(name)? {
                Some(text)
                    if text.free_variables().len() > 0
                        && alpha_equivalent(&text, actual, self.budget)? =>
                {
                    Some(actual.clone())
                }
                other => other,
            })
        };
        difference_with_names(written, actual, &meanings, self.budget)
    }

    pub fn note_argument(&self, parameter: &Name, argument: &Term) {
        if can_have_name(argument) {
            self.arguments
                .borrow_mut()
                .entry(parameter.clone())
                .or_default()
                .push(argument.clone());
        }
    }

    /// A recursive function and its `fix` go by the same name.
    fn is_value_of(&self, name: &Name, actual: &Term) -> Result<bool, Stop> {
        if !can_have_name(actual) {
            return Ok(false);
        }
        let (unrolled, arguments) = (actual.unrolled(self.budget)?, self.arguments.borrow());
        for function in
            self.function(name)?.iter().chain(arguments.get(name).into_iter().flatten().rev())
        {
            if alpha_equivalent(&function.unrolled(self.budget)?, &unrolled, self.budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn can_have_name(term: &Term) -> bool {
    matches!(term.kind(), Kind::Lambda(..) | Kind::Fix(..) | Kind::Unary(UnaryOp::Fix, _))
}

/// `trace` calls a function by the name that it was bound to, and a namesake `f'2`.
pub fn without_number(name: &Name) -> Name {
    let numbered =
        name.as_str().rsplit_once('\'').filter(|(_, number)| number.parse::<u32>().is_ok());
    numbered.map_or_else(|| name.clone(), |(stem, _)| Name::new(stem))
}
