//! Every hint has an example in its comment, and every example gets its own hint.
//!
//! The examples stand in a `text` block. Each is an input, and then one claim about its messages:
//!
//! ```text
//! > a line typed at the prompt
//! says: words that this hint must give
//!
//! | a line of a file
//! never says: words that would mislead
//! ```

use std::cell::RefCell;
use std::path::Path;

use super::hint::Hint;
use super::{annotations, calls, commands, endless, habits, languages, lines, names, operands};
use crate::language::limits::Watch;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::session::{Recorder, Session};

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct HintId {
    pub file: &'static str,
    pub function: &'static str,
}

thread_local! {
    /// The hints that have given advice.
    pub static GIVEN: RefCell<Vec<HintId>> = RefCell::default();
}

#[derive(Debug)]
struct Example {
    input: String,
    is_file: bool,
    claim: Claim,
}

#[derive(Debug)]
enum Claim {
    Says(String),
    NeverSays(String),
}

/// The lines of the `text` block in the comment on a hint's function.
fn example_lines(id: HintId) -> Vec<String> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(id.file);
    let source = std::fs::read_to_string(path).expect("a hint's file can be read");
    let header = format!("\nfn {}(", id.function);
    let (above, _) = source.split_once(&header).expect("a hint is in the file of its table");
    let mut comment: Vec<&str> =
        above.lines().rev().map_while(|line| line.strip_prefix("///")).collect();
    comment.reverse();
    comment
        .into_iter()
        .map(|line| line.strip_prefix(' ').unwrap_or(line).to_string())
        .skip_while(|line| line != "```text")
        .skip(1)
        .take_while(|line| line != "```")
        .collect()
}

fn examples(id: HintId) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut input: Vec<String> = Vec::new();
    let mut is_file = false;
    for line in example_lines(id) {
        let claim = if let Some(words) = line.strip_prefix("says: ") {
            Claim::Says(words.into())
        } else if let Some(words) = line.strip_prefix("never says: ") {
            Claim::NeverSays(words.into())
        } else if let Some(text) = line.strip_prefix(['>', '|']) {
            is_file = line.starts_with('|');
            input.push(text.strip_prefix(' ').unwrap_or(text).into());
            continue;
        } else {
            assert!(line.is_empty(), "{id:?} has a line that is no part of an example: {line}");
            continue;
        };
        assert!(!input.is_empty(), "{id:?} has a claim without an input");
        examples.push(Example { input: input.join("\n"), is_file, claim });
        input.clear();
    }
    assert!(input.is_empty(), "{id:?} has an input without a claim");
    examples
}

fn messages_for(input: &str, is_file: bool) -> String {
    let mut host = Recorder::default();
    let mut session = Session::new(Options::default(), Watch::default());
    session.options.limits.depth = 10_000;
    session.options.limits.steps = Some(100_000);
    if is_file {
        let _ = session.run(Text::given("file", input), &mut host);
    } else {
        let _ = session.submit(input, &mut host);
    }
    host.messages
}

/// Copies of `input` with a character of several bytes, wherever a word processor might put one.
fn pasted(input: &str) -> Vec<String> {
    let mut variants = Vec::new();
    for (index, plain) in input.char_indices() {
        let wide = match plain {
            '-' => '−',
            '*' => '∗',
            '\'' => '’',
            ' ' => '\u{a0}',
            'a'..='z' => 'é',
            other => other,
        };
        let before = &input[..index];
        let after = &input[index + plain.len_utf8()..];
        variants.push(format!("{before}{wide}{after}"));
        variants.push(format!("{before}{plain}\u{200b}{after}"));
    }
    variants
}

/// The examples of these hints that do not hold, each with the messages that it got.
fn failures_of(hints: &[HintId]) -> Vec<String> {
    let mut failures = Vec::new();
    for &hint in hints {
        let examples = examples(hint);
        let is_shown = examples.iter().any(|example| matches!(example.claim, Claim::Says(_)));
        assert!(is_shown, "{hint:?} has no example of its advice");
        for example in examples {
            GIVEN.take();
            let messages = messages_for(&example.input, example.is_file);
            let holds = match &example.claim {
                Claim::Says(words) => GIVEN.take().contains(&hint) && messages.contains(words),
                Claim::NeverSays(words) => !messages.is_empty() && !messages.contains(words),
            };
            if !holds {
                failures.push(format!("{}: {example:?}\n{messages}", hint.function));
            }
        }
    }
    failures
}

fn ids<R>(hints: &[Hint<R>]) -> Vec<HintId> {
    hints.iter().map(|hint| hint.id).collect()
}

fn all_hints() -> Vec<HintId> {
    let tables = [
        habits::TABLES.map(ids).concat(),
        ids(names::defined::HINTS),
        ids(names::undefined::HINTS),
        ids(operands::operators::HINTS),
        ids(operands::functions::HINTS),
        ids(lines::HINTS),
        ids(annotations::HINTS),
        ids(calls::parentheses::HINTS),
        ids(calls::arguments::HINTS),
        ids(endless::HINTS),
        ids(languages::HINTS),
        ids(commands::INPUT_HINTS),
        ids(commands::EXPRESSION_HINTS),
        ids(commands::COMMAND_HINTS),
    ];
    tables.concat()
}

#[test]
fn every_hint_answers_its_examples() {
    let failures = failures_of(&all_hints());
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// A hint that counts bytes would panic.
#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn no_hint_is_upset_by_a_wide_character() {
    for example in all_hints().into_iter().flat_map(examples) {
        for variant in pasted(&example.input) {
            messages_for(&variant, example.is_file);
        }
    }
}
