//! Over sets of files that load one another, `check --typed` fails exactly when `--typed` refuses.

use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};

use proptest::prelude::*;

use super::{for_all_choices, watch};
use crate::language::syntax::Language;
use crate::language::types::Discipline;
use crate::program::document::{Document, Types};
use crate::program::files::{Files, read_file};
use crate::program::options::Options;
use crate::session::{Recorder, Session};

const FILES: usize = 4;
const NAMES: [&str; 3] = ["a", "b", "c"];

/// File `n` is called `n`.
#[derive(Clone, Debug)]
pub struct Shelf(pub Vec<String>);

impl Files for Shelf {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = path.to_str().and_then(|name| self.0.get(name.parse::<usize>().ok()?));
        text.map(|text| text.clone().into_bytes()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.read(path).ok().map(|_| path.into())
    }
}

struct Writer<'a> {
    choices: std::slice::Iter<'a, u16>,
    language: Language,
}

impl Writer<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % limit)
    }

    fn name(&mut self) -> &'static str {
        NAMES[self.below(NAMES.len())]
    }

    /// Mostly what has a type by itself, so that the verdict hangs on how the files fit together.
    fn term(&mut self) -> String {
        let name = self.name();
        let has_pairs = self.language != Language::K;
        match self.below(24) {
            0..6 => "1".into(),
            6..9 => "true".into(),
            9..13 => "(lambda x. x)".into(),
            13..16 => name.into(),
            16 => format!("{name} + 1"),
            17 => format!("{name} 1"),
            18 => format!("{name} true"),
            19 if has_pairs => "(lambda x. lambda y. x = y)".into(),
            20 if has_pairs => "fst (1, true)".into(),
            21 if has_pairs => "fst (true, 1)".into(),
            22 if has_pairs => "(lambda x: Int. x)".into(),
            _ => "2".into(),
        }
    }

    fn line(&mut self, file: usize) -> String {
        let name = self.name();
        let term = self.term();
        match self.below(60) {
            0..20 => format!("let {name} = {term}"),
            20..26 => format!("{term} ;;"),
            26..28 => format!("{term} // expect: 1"),
            28..38 => format!(
                "let {name} = {term} in let {} = {} in {} ;;",
                self.name(),
                self.term(),
                self.term()
            ),
            38..50 if file + 1 < FILES => {
                format!("#load {}", file + 1 + self.below(FILES - file - 1))
            }
            50 => format!("#load {}", self.below(FILES + 1)),
            51 => "#clear".into(),
            52 => format!(":print {term}"),
            53 => format!(":time let {name} = {term}"),
            54 => format!(":{} {term}", ["type", "trace --depth 1", "step", "ast"][self.below(4)]),
            55 => [":quit", "let = 1", ":print )", ":trace --no 1"][self.below(4)].into(),
            _ => format!("let {name} = 1"),
        }
    }
}

#[test]
fn check_fails_exactly_when_a_typed_run_is_refused() {
    for language in [Language::Plus, Language::K, Language::Typed] {
        check_and_run_agree(language);
    }
}

fn check_and_run_agree(language: Language) {
    let verdicts = [Cell::new(0), Cell::new(0)];
    for_all_choices(1500, |choices| {
        let mut writer = Writer { choices: choices.iter(), language };
        let file = |file| (0..=writer.below(4)).map(|_| writer.line(file) + "\n").collect();
        let shelf = Shelf((0..FILES).map(file).collect());
        let mut options = Options { typed: true, ..Options::default() };
        options.dialect.language = language;
        let disciplines =
            [Discipline::Poly, Discipline::Mono, Discipline::Poly, Discipline::Annotated];
        options.typing = disciplines[writer.below(if language == Language::K { 3 } else { 4 })];

        let main = || read_file(&shelf, Path::new("0")).expect("it is there");
        let document = Document::new(main(), &options, Types::Ignored, &shelf, &watch());
        let check_fails = document.diagnostics.iter().any(|found| found.kind.is_some());
        let mut host = Recorder { files: Box::new(shelf.clone()), ..Recorder::default() };
        let status = Session::new(options, watch()).run(main(), &mut host);
        prop_assert_eq!(
            check_fails,
            status.is_err(),
            "{:?} {:?}\n{}{:?}",
            options.typing,
            shelf,
            host.messages,
            document.diagnostics
        );
        verdicts[usize::from(check_fails)].update(|count| count + 1);
        Ok(())
    });
    assert!(verdicts.iter().all(|count| count.get() > 100), "{verdicts:?}");
}
