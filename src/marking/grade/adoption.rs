//! Making a submission's definitions, in an order that does not depend on how its files are named.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Offer, Terms, Unit};
use crate::language::limits::Budget;
use crate::language::syntax::{Language, Phrase};
use crate::language::term::{Name, alpha_equivalent};
use crate::render::messages::findings;
use crate::session::{Work, run};

#[derive(Default)]
pub struct Adopted {
    /// Whether any of its programs could be read, and whether some text could not.
    pub is_read: bool,
    pub has_gap: bool,
    /// What to say of each name that two files define differently.
    pub conflicts: Vec<String>,
    pub names: Vec<Name>,
}

/// Where a definition stands.
#[derive(Clone, Copy)]
struct Place {
    unit: usize,
    offer: usize,
}

/// A definition that fails is reported, and the rest go on.
pub fn adopt(work: &mut Work, programs: &[PathBuf], terms: &Terms) -> Adopted {
    let mut units: Vec<Unit> =
        programs.iter().map(|path| Unit::collect(work, path, terms)).collect();
    let (is_read, has_gap) =
        (units.iter().any(|unit| unit.is_read), units.iter().any(|unit| unit.has_gap));
    let mut adopted = Adopted { is_read, has_gap, ..Adopted::default() };
    // A file that another one loads counts at that place, where the other may redefine its names.
    for index in (0..units.len()).rev() {
        let loads_it = |(other, unit): (usize, &Unit)| {
            other != index
                && units[index].file.as_ref().is_some_and(|file| unit.files.contains(file))
        };
        if units.iter().enumerate().any(loads_it) {
            units.remove(index);
        }
    }
    let finals = final_definitions(&units, &mut adopted, &work.budget);
    let order = order(&units, &finals);
    let mut latest = FxHashMap::<&Name, usize>::default();
    for &Place { unit, offer } in &order {
        let offer = &units[unit].offers[offer];
        latest.insert(offer.definition.binder.name(), unit);
        define(work, offer);
    }
    // Of two files that define a name, the later by name counts, whichever was needed first.
    for name in &adopted.names {
        let Place { unit, offer } = finals[name];
        if latest[name] != unit {
            define(work, &units[unit].offers[offer]);
        }
    }
    adopted
}

/// The last definition of each name. The names, and the conflicts between files, go to `adopted`.
fn final_definitions(
    units: &[Unit],
    adopted: &mut Adopted,
    budget: &Budget,
) -> FxHashMap<Name, Place> {
    let mut finals = FxHashMap::<Name, Place>::default();
    for (number, unit) in units.iter().enumerate() {
        let names = unit.offers.iter().map(|offer| offer.definition.binder.name()).zip(0..);
        let last: FxHashMap<&Name, usize> = names.clone().collect();
        for (name, offer) in names.filter(|(name, offer)| last[name] == *offer) {
            let Some(earlier) = finals.insert(name.clone(), Place { unit: number, offer }) else {
                adopted.names.push(name.clone());
                continue;
            };
            let other = &units[earlier.unit];
            let [old, new] = [&other.offers[earlier.offer], &unit.offers[offer]];
            if alpha_equivalent(&old.definition.value, &new.definition.value, budget) != Ok(true) {
                adopted.conflicts.push(findings::conflict(name, &other.name, &unit.name));
            }
        }
    }
    finals
}

/// Each file in its own order, and before each definition those of other files that it needs.
fn order(units: &[Unit], finals: &FxHashMap<Name, Place>) -> Vec<Place> {
    let (mut order, mut done, mut is_waiting) =
        (Vec::new(), vec![0; units.len()], vec![false; units.len()]);
    let mut own = vec![FxHashSet::<&Name>::default(); units.len()];
    // For each file that is under way, how many of its definitions are wanted.
    let mut goals: Vec<Place> = units
        .iter()
        .enumerate()
        .rev()
        .map(|(unit, all)| Place { unit, offer: all.offers.len() })
        .collect();
    while let Some(&Place { unit, offer: wanted }) = goals.last() {
        is_waiting[unit] = done[unit] < wanted;
        if !is_waiting[unit] {
            goals.pop();
            continue;
        }
        let definition = &units[unit].offers[done[unit]].definition;
        let foreign =
            definition.value.free_variables().iter().filter(|name| !own[unit].contains(name));
        let needed = foreign
            .filter_map(|name| finals.get(name))
            .filter(|place| !is_waiting[place.unit] && done[place.unit] <= place.offer);
        if let Some(place) = needed.min_by_key(|place| (place.unit, place.offer)) {
            goals.push(Place { offer: place.offer + 1, ..*place });
            continue;
        }
        own[unit].insert(definition.binder.name());
        order.push(Place { unit, offer: done[unit] });
        done[unit] += 1;
    }
    order
}

fn define(work: &mut Work, Offer { definition, chain }: &Offer) {
    let mut outcome = run::alone(work, &Phrase::Definition(definition.clone()));
    // There, a link may get its type only from how the rest of the chain uses it.
    if let (Err(_), Some(chain), Language::Typed) = (&outcome, chain, work.language()) {
        let links = work.session.runner(&work.budget).links_to_keep(chain);
        if let Some(link) = links.iter().find(|link| link.span == definition.span) {
            outcome = run::alone(work, &Phrase::Definition(link.clone()));
        }
    }
    outcome.err().iter().for_each(|error| work.report(error));
}
