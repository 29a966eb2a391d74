//! Programs that are aimed, where the others are random.

use fastrand::Rng;

use crate::language::limits::Budget;
use crate::language::syntax::{Language, parse_all};
use crate::language::term::{SourceId, Term};

pub const OF_VALUES: &str = include_str!("probes.txt");
pub const OF_TYPES: &str = include_str!("type_probes.txt");

pub struct Probe {
    /// What it is aimed at.
    pub topic: &'static str,
    pub term: Term,
}

/// The probes of one list, in order, with random numbers in them.
pub fn probes(list: &'static str, rng: &mut Rng, budget: &Budget) -> Vec<Probe> {
    let (mut topic, mut probes) = ("", Vec::new());
    for line in
        list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        if let Some(heading) = line.strip_suffix(':') {
            topic = heading;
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
            text.replace(name, &rng.u8(range).to_string())
        });
        let program = parse_all(&text, SourceId(0), Language::Plus, budget);
        probes.extend(
            program
                .phrases
                .first()
                .and_then(|phrase| phrase.term())
                .map(|term| Probe { topic, term: term.clone() }),
        );
    }
    probes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_probe_is_a_closed_program() {
        for list in [OF_VALUES, OF_TYPES] {
            let probes = probes(list, &mut Rng::with_seed(1), &Budget::default());
            assert_eq!(probes.len(), list.lines().filter(|line| line.starts_with("  ")).count());
            assert!(probes.iter().all(|probe| probe.term.free_variables().len() == 0));
        }
    }
}
