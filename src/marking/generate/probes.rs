//! Programs that are aimed, where the others are random.

use fastrand::Rng;

use crate::language::limits::Budget;
use crate::language::syntax::parse_term;
use crate::language::term::Term;

pub const OF_VALUES: &str = include_str!("probes.txt");
pub const OF_TYPES: &str = include_str!("type_probes.txt");

pub struct Probe {
    pub topic: Topic,
    pub term: Term,
}

/// What a program is aimed at.
#[derive(Clone, Copy, PartialEq)]
pub struct Topic {
    pub words: &'static str,
    pub aim: Aim,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Rule,
    Substitution,
    /// A checker's equality of types, or unification.
    AgreeingTypes,
}

impl Topic {
    fn of(heading: &'static str) -> Topic {
        match heading.strip_prefix("agreement") {
            Some(words) => Topic { words, aim: Aim::AgreeingTypes },
            None if heading.starts_with("substitution") => {
                Topic { words: heading, aim: Aim::Substitution }
            }
            None => Topic { words: heading, aim: Aim::Rule },
        }
    }
}

/// The probes of one list, in order, with random numbers in them.
pub fn probes(list: &'static str, rng: &mut Rng, budget: &Budget) -> Vec<Probe> {
    let (mut topic, mut probes) = (Topic::of(""), Vec::new());
    for line in
        list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        if let Some(heading) = line.strip_suffix(':') {
            topic = Topic::of(heading);
            continue;
        }
        // Only an integer can be compared, so a list is observed by its head.
        let text = match line.strip_suffix(" : List") {
            Some(list) => format!("match {list} with Nil -> 0 | a :: b -> a end"),
            None => line.into(),
        };
        // From these ranges, a wrong operator or operand never gives the right answer.
        let numbers = [("A", 3..=4), ("B", 10..=11), ("C", 17..=19)];
        let text = numbers.into_iter().fold(text.replace("STUCK", "1 2"), |text, (name, range)| {
            let number = rng.u8(range).to_string();
            // `B` is also the start of `Bool`.
            text.replace("Bool", "bool").replace(name, &number).replace("bool", "Bool")
        });
        probes.extend(parse_term(&text, budget).map(|term| Probe { topic, term }));
    }
    probes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_probe_is_a_program_that_is_closed_but_for_one_name() {
        for list in [OF_VALUES, OF_TYPES] {
            let probes = probes(list, &mut Rng::with_seed(1), &Budget::default());
            assert_eq!(probes.len(), list.lines().filter(|line| line.starts_with("  ")).count());
            assert!(probes.iter().all(|probe| probe.term.free_variables().len() <= 1));
        }
    }
}
