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
fn check<R>(hints: &[Hint<R>]) -> Vec<String> {
    let mut failures = Vec::new();
    for hint in hints {
        let examples = examples(hint.id);
        let is_shown = examples.iter().any(|example| matches!(example.claim, Claim::Says(_)));
        assert!(is_shown, "{:?} has no example of its advice", hint.id);
        for example in examples {
            GIVEN.take();
            let messages = messages_for(&example.input, example.is_file);
            let holds = match &example.claim {
                Claim::Says(words) => GIVEN.take().contains(&hint.id) && messages.contains(words),
                Claim::NeverSays(words) => !messages.is_empty() && !messages.contains(words),
            };
            if !holds {
                failures.push(format!("{}: {example:?}\n{messages}", hint.id.function));
            }
            // A hint that counts bytes panics on these.
            for variant in pasted(&example.input) {
                messages_for(&variant, example.is_file);
            }
        }
    }
    failures
}

#[test]
fn every_hint_answers_its_examples() {
    let failures = [
        habits::TABLES.map(check).concat(),
        check(names::defined::HINTS),
        check(names::undefined::HINTS),
        check(operands::operators::HINTS),
        check(operands::functions::HINTS),
        check(lines::HINTS),
        check(annotations::HINTS),
        check(calls::parentheses::HINTS),
        check(calls::arguments::HINTS),
        check(endless::HINTS),
        check(languages::HINTS),
        check(commands::INPUT_HINTS),
        check(commands::EXPRESSION_HINTS),
        check(commands::COMMAND_HINTS),
    ];
    assert!(failures.concat().is_empty(), "{}", failures.concat().join("\n"));
}
