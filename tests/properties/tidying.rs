//! Freeing code and sources between inputs changes nothing that a session says.

use std::time::Duration;

use proptest::prelude::*;

use super::loading::Shelf;
use super::{for_all_choices, in_each_language, source, watch};
use crate::language::syntax::Language;
use crate::program::options::Options;
use crate::session::{Recorder, Session};

const NAMES: [&str; 4] = ["a", "b", "c", "it"];
const CHOICES_PER_INPUT: usize = 25;

/// A session whose clock stands still, so that it tidies after every command.
fn session(language: Language) -> Session {
    let mut options = Options::default();
    let mut watch = watch();
    (options.dialect.language, options.limits.steps) = (language, Some(200));
    watch.platform.clock = || Duration::ZERO;
    Session::new(options, watch)
}

fn term(language: Language, choices: &[u16]) -> String {
    let [first, second] = [1, 2].map(|index| NAMES[usize::from(choices[index]) % NAMES.len()]);
    match choices[0] % 10 {
        0 => first.into(),
        1 => format!("{first} 1"),
        2 => format!("{first} {second}"),
        3 => format!("lambda x. {first} x"),
        4 => format!("lambda x. lambda y. if x = 0 then {first} else {second} y"),
        5 => format!("(lambda x. lambda y. x) {first}"),
        6 => format!("lambda x. ({})", source(language, &choices[3..])),
        7 => format!("lambda x. x + {}", choices[3]),
        _ => source(language, &choices[3..]),
    }
}

in_each_language!(a_tidied_session_answers_as_an_untidied_one);
fn a_tidied_session_answers_as_an_untidied_one(language: Language) {
    for_all_choices(100, |choices| {
        let mut sessions = [session(language), session(language)];
        sessions[1].never_tidy();
        let mut shelf = Shelf(vec!["let a = lambda x. x\nlet b = a\nlet c = 1\n".into(); 2]);
        let mut inputs = vec![":load 0".to_string()];
        for choices in choices.chunks_exact(CHOICES_PER_INPUT) {
            let name = NAMES[usize::from(choices[1]) % 3];
            let file = usize::from(choices[2]) % 2;
            let term = term(language, &choices[3..]);
            let input = match choices[0] % 20 {
                0..5 => format!("let {name} = {term}"),
                5..10 => {
                    shelf.0[file] += &format!("let {name} = {term}\n");
                    format!(":load {file}")
                }
                10..12 => ":undo".into(),
                12 => {
                    format!(":set engine {}", ["env", "map", "subst"][usize::from(choices[2]) % 3])
                }
                13 if file == 0 => ":reset".into(),
                _ => term,
            };
            // The same calls after each input reach the code that has moved.
            let entry = format!("{}\n:env\n:print {name} 0\n:print {name} 1 1", inputs[0]);
            inputs.insert(0, input);
            let [tidied, untidied] = sessions.each_mut().map(|session| {
                let mut host = Recorder { files: Box::new(shelf.clone()), ..Recorder::default() };
                (session.submit(&entry, &mut host), host.results, host.messages)
            });
            prop_assert_eq!(tidied, untidied, "latest first: {:#?}\n{:?}", &inputs[1..], shelf);
        }
        Ok(())
    });
}

#[test]
fn what_is_reloaded_undone_or_reset_is_freed() {
    for entry in
        [":load 0", ":load 0\nf 1\nlambda x. f x", "let g = lambda x. x\n:undo", ":load 0\n:reset"]
    {
        let mut session = session(Language::Plus);
        let mut size_after = |times: std::ops::Range<u32>| {
            for time in times {
                let shelf = Shelf(vec![format!("fun f with x = x + {time}")]);
                let mut host = Recorder { files: Box::new(shelf), ..Recorder::default() };
                assert_eq!(session.submit(&format!("{entry}\n:env"), &mut host), Ok(()));
            }
            session.footprint()
        };
        assert_eq!(size_after(0..3), size_after(3..100), "{entry}");
    }
}
