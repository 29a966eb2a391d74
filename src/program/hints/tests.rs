//! Every hint has an example, and every example gets its own hint.

use std::cell::RefCell;

use super::hint::Hint;
use super::{calls, commands, endless, habits, languages, names, operands};
use crate::language::limits::Watch;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::session::{Recorder, Session};

type Examples = &'static [&'static str];

thread_local! {
    /// The hints that have given advice, each known by its examples.
    pub static GIVEN: RefCell<Vec<Examples>> = RefCell::default();
}

fn messages_for(input: &str) -> String {
    let (input, mut host) = (input.replace('⏎', "\n"), Recorder::default());
    let mut session = Session::new(Options::default(), Watch::default());
    (session.options.limits.depth, session.options.limits.steps) = (10_000, Some(100_000));
    let _ = match input.strip_prefix("file ") {
        Some(text) => session.run(Text::given("file", text), &mut host),
        None => session.submit(&input, &mut host),
    };
    host.messages
}

/// `input` with one character of several bytes, in each place where a word processor might put one.
fn pasted(input: &str) -> impl Iterator<Item = String> {
    input.char_indices().flat_map(|(at, plain)| {
        let wide = match plain {
            '-' => '−',
            '*' => '∗',
            '\'' => '’',
            ' ' => '\u{a0}',
            'a'..='z' => 'é',
            other => other,
        };
        let (before, after) = (&input[..at], &input[at + plain.len_utf8()..]);
        [format!("{before}{wide}{after}"), format!("{before}{plain}\u{200b}{after}")]
    })
}

fn check<R>(hints: &[Hint<R>]) -> Vec<String> {
    let mut failures = Vec::new();
    for (row, hint) in hints.iter().enumerate() {
        assert!(!hint.examples.is_empty(), "row {row} of a table of hints has no example");
        for example in hint.examples {
            let denial = example.rsplit_once(" =/> ");
            let (input, words) =
                denial.or(example.rsplit_once(" => ")).expect("an example has a =>");
            let messages = messages_for(input);
            let is_own = GIVEN.take().contains(&hint.examples);
            let is_right = match denial {
                Some(_) => !messages.is_empty() && !messages.contains(words),
                None => is_own && messages.contains(words),
            };
            if !is_right {
                failures.push(format!("{example}\n{messages}"));
            }
            // A hint that counts bytes panics on these.
            pasted(input).for_each(|variant| drop(messages_for(&variant)));
            GIVEN.take();
        }
    }
    failures
}

#[test]
fn every_hint_answers_its_examples() {
    let failures = [
        habits::TABLES.map(check).concat(),
        check(names::HINTS),
        check(operands::HINTS),
        check(operands::OF_LINES),
        check(calls::HINTS),
        check(endless::HINTS),
        check(languages::HINTS),
        check(commands::OF_INPUTS),
        check(commands::OF_EXPRESSIONS),
        check(commands::OF_COMMANDS),
    ];
    assert!(failures.concat().is_empty(), "{}", failures.concat().join("\n"));
}
