//! Damaged programs cause errors, and never a panic.

use std::mem::take;

use proptest::prelude::*;

use super::{budget, for_all_choices, in_each_language, source, watch};
use crate::language::syntax::Language;
use crate::program::files::Text;
use crate::program::options::Options;
use crate::render::{Palette, Screen, Size};
use crate::session::{Recorder, Session};

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "(", ")", "{", "}", "[", "]", ",", ".", ".1", ":", "@", "::", "->", "|", "=", "-", "-1", "*",
    ";;", "$1", "'a", "!", " let ", " in ", " fun ", " rec ", " with ", " lambda ", " fix ", " is ",
    " if ", " then ", " else ", " match ", " end ", " Nil ", " letrec ", " cons ", " case ",
    "\n", "\n  ", "\nin ", "\t", "//", "/*", "(*", "\"", "#", "λ", "名", "ﬁ", "−", "’a", "∗", "→",
    "\u{a0}", "\u{200b}", "\u{301}", "\u{1b}[2J", "\u{7}", "\u{85}", "\u{2028}",
    "\n:env\n", "\n:undo\n",
];

#[rustfmt::skip]
const COMMANDS: &[&str] = &[
    "", "let x = ", ":ast ", ":ast --format dot ", ":trace ", ":trace --env ", ":trace --depth 2 ",
    ":trace --format latex ", ":trace --format html ", ":step ", ":step --format latex ", ":type ",
    ":type --derivation ", ":print ", ":type --constraints ", ":free ", ":equiv x ;; ", ":subst [x := y]",
    ":trace --calls ", ":step --strategy normal ",
];

/// A narrow coloured terminal, which takes the most laying out.
const NARROW: Screen =
    Screen { size: Some(Size { columns: 30, rows: 8 }), palette: Palette { is_on: true } };

pub fn damage(text: &mut String, [kind, first, second]: [u16; 3]) {
    let start = text.floor_char_boundary(usize::from(first) % (text.len() + 1));
    let end = text.floor_char_boundary(start + usize::from(second) % 12);
    match kind % 8 {
        0 => text.truncate(start),
        1 | 2 => text.replace_range(start..end, ""),
        3 => text.insert_str(start, &text.clone()[start..end]),
        _ => text.insert_str(start, SPLINTERS[usize::from(second) % SPLINTERS.len()]),
    }
}

/// A generated program with up to three damages.
pub fn damaged(language: Language, choices: &[u16]) -> String {
    let Some(([count, damages @ ..], rest)) = choices.split_first_chunk::<10>() else {
        return String::new();
    };
    let mut text = source(language, rest);
    for &how in damages.as_chunks().0.iter().take(usize::from(count % 4)) {
        damage(&mut text, how);
    }
    text
}

in_each_language!(a_damaged_program_causes_no_panic);
fn a_damaged_program_causes_no_panic(language: Language) {
    for_all_choices(500, |choices| {
        let Some((command, rest)) = choices.split_first() else { return Ok(()) };
        let text = damaged(language, rest);
        let mut options = Options { limits: budget(300).limits, ..Options::default() };
        options.dialect.language = language;
        let mut session = Session::new(options, watch());
        let mut host = Recorder { screen: NARROW, ..Recorder::default() };
        let entry = format!("{}{text}", COMMANDS[usize::from(*command) % COMMANDS.len()]);
        session.submit_check().is_unfinished(&entry);
        session.vocabulary().complete(&entry);
        for is_entry in [false, true] {
            let status = if is_entry {
                session.submit(&entry, &mut host)
            } else {
                session.run(Text::given("file", &text), &mut host)
            };
            let results = take(&mut host.results);
            let messages = take(&mut host.messages);
            prop_assert!(
                status.is_ok() || messages.contains("\u{1b}[1"),
                "no coloured error for {:?}",
                entry
            );
            let all = results + &messages;
            let is_raw = all.contains(['\u{7}', '\u{85}']) || all.contains("\u{1b}[2J");
            prop_assert!(!is_raw, "a control character got through from {:?}", entry);
        }
        prop_assert_eq!(
            session.submit("1 + 1", &mut host),
            Ok(()),
            "the session is broken after {:?}",
            entry
        );
        Ok(())
    });
}
