//! `:test`.

use std::path::{Path, PathBuf};

use super::check::{Check, Purpose, for_checking};
use super::file::check_file;
use super::report::{actual_text, failure_text, tally};
use crate::language::syntax::Language;
use crate::program::files::read_file;
use crate::program::reading::Reader;
use crate::render::messages::{checks, files};
use crate::render::{Diagnostic, Reply, fit};
use crate::session::host::{LineMark, Standing};
use crate::session::output::Verbosity;
use crate::session::state::{LastLoad, Session};
use crate::session::work::{Policy, Work};

/// Without a path, it tests what was loaded last.
pub fn command(work: &mut Work, path: Option<PathBuf>) -> Reply {
    let LastLoad { paths, language } = match path {
        Some(path) => LastLoad { paths: vec![path], language: None },
        None => work.session.last_load.clone(),
    };
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    let mut passed = 0;
    let mut failed = 0;
    for path in &paths {
        let checks = test(work, path, language)?;
        // Ctrl-C has failed the remaining checks, which says nothing about them.
        work.budget.poll()?;
        for check in &checks {
            if check.has_passed {
                passed += 1;
            } else {
                failed += 1;
                work.out.host.print(&failure_text(path, check, work.out.host.screen().palette))?;
            }
        }
        work.out.host.mark(path, &checks.iter().map(mark).collect::<Vec<_>>());
    }
    if passed + failed == 0 {
        work.report(&checks::nothing_to_check(paths.len()));
    } else {
        work.out.line(&tally(passed, failed))?;
    }
    if passed > 0 && failed == 0 { Ok(()) } else { Err(Diagnostic::verdict()) }
}

/// The file runs in a session of its own, so that no definition of the prompt's can pass a check.
fn test(work: &mut Work, path: &Path, language: Option<Language>) -> Reply<Vec<Check>> {
    let text = read_file(work.files(), path)?;
    let mut options = for_checking(work.session.options);
    options.dialect.language = language.or(Language::of_path(path)).unwrap_or(work.language());
    let mut session = Session::new(options, work.session.watch.clone());
    let mut separate = Work::new(&mut session, work.out.host, Policy::LIBRARY, Verbosity::Silent);
    Ok(check_file(&mut separate, Ok(text), Purpose::Test))
}

fn mark(check: &Check) -> LineMark {
    let standing = if check.has_passed { Standing::Right } else { Standing::Wrong };
    LineMark {
        line: check.line,
        standing,
        message: format!("got {}", fit(&actual_text(check), 200)),
    }
}
