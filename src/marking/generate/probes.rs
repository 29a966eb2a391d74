//! Reads the probes: small programs that each target one mistake. The top of `probes.txt` explains
//! how they are written.

use fastrand::Rng;

use crate::language::limits::Budget;
use crate::language::syntax::parse_term;
use crate::language::term::Term;

pub const VALUE_PROBES: &str = include_str!("probes.txt");
pub const TYPE_PROBES: &str = include_str!("type_probes.txt");

pub struct Probe {
    pub topic: Topic,
    pub term: Term,
}

/// What the probes under one heading test.
#[derive(Clone, Copy, PartialEq)]
pub struct Topic {
    /// How advice names the topic, such as "the rule App".
    pub description: &'static str,
    pub kind: TopicKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TopicKind {
    /// One rule of evaluation or of typing.
    Rule,
    Substitution,
    /// A checker's comparison of two types, or unification.
    TypeEquality,
}

impl Topic {
    fn of(heading: &'static str) -> Topic {
        if let Some(description) = heading.strip_prefix("agreement") {
            Topic { description, kind: TopicKind::TypeEquality }
        } else if heading.starts_with("substitution") {
            Topic { description: heading, kind: TopicKind::Substitution }
        } else {
            Topic { description: heading, kind: TopicKind::Rule }
        }
    }
}

/// The probes of one list, in order, with random numbers in them.
pub fn probes(list: &'static str, rng: &mut Rng, budget: &Budget) -> Vec<Probe> {
    let mut topic = Topic::of("");
    let mut probes = Vec::new();
    for line in list.lines().map(str::trim) {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        if let Some(heading) = line.strip_suffix(':') {
            topic = Topic::of(heading);
        } else if let Some(term) = parse_term(&expand(line, rng), budget) {
            probes.push(Probe { topic, term });
        }
    }
    probes
}

/// The program that a line of a list stands for.
fn expand(line: &str, rng: &mut Rng) -> String {
    // Only an integer can be compared, so a list is observed by its head.
    let text = match line.strip_suffix(" : List") {
        Some(list) => format!("match {list} with Nil -> 0 | a :: b -> a end"),
        None => line.into(),
    };
    // `Bool` is hidden meanwhile, because it starts with `B`.
    let mut text = text.replace("STUCK", "1 2").replace("Bool", "bool");
    // With numbers from these ranges, a wrong operator or operand never gives the right answer.
    for (letter, range) in [("A", 3..=4), ("B", 10..=11), ("C", 17..=19)] {
        text = text.replace(letter, &rng.u8(range).to_string());
    }
    text.replace("bool", "Bool")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_probe_is_a_program_that_is_closed_but_for_one_name() {
        for list in [VALUE_PROBES, TYPE_PROBES] {
            let probes = probes(list, &mut Rng::with_seed(1), &Budget::default());
            assert_eq!(probes.len(), list.lines().filter(|line| line.starts_with("  ")).count());
            assert!(probes.iter().all(|probe| probe.term.free_variables().len() <= 1));
        }
    }
}
