//! `:test`.

use std::path::{Path, PathBuf};

use super::check::{Check, Purpose};
use super::report::{actual_text, failed_lines, failure_text, tally};
use crate::render::messages::{checks, files};
use crate::render::{Code, Diagnostic, ErrorKind, Reply, fit};
use crate::session::debugging::{Failure, ProgramFile};
use crate::session::host::{LineMark, Standing};
use crate::session::state::LastLoad;
use crate::session::work::Work;

const FAILURES_ON_A_SCREEN: usize = 3;

/// Without a path, it tests what was loaded last.
pub fn command(work: &mut Work, path: Option<PathBuf>) -> Reply {
    let LastLoad { paths, language } = match path {
        Some(path) => LastLoad { paths: vec![path], language: None },
        None => work.session.last_load.clone(),
    };
    if paths.is_empty() {
        return Err(files::nothing_loaded());
    }
    work.session.last_checked = LastLoad { paths: paths.clone(), language };
    let mut passed = 0;
    let mut failed = 0;
    for path in &paths {
        let file = ProgramFile::read(work, path, language)?;
        let checks = file.checks(work, Purpose::Test);
        // Ctrl-C has failed the remaining checks, which says nothing about them.
        work.budget.poll()?;
        if failed == 0
            && let Some(phrase) = file.first_failure(&checks)
        {
            work.session.last_failure.replace(Some(Failure::InFile(phrase)));
        }
        passed += checks.iter().filter(|check| check.has_passed).count();
        failed += checks.iter().filter(|check| !check.has_passed).count();
        print_failures(work, path, &checks)?;
        work.out.host.mark(path, &checks.iter().map(mark).collect::<Vec<_>>());
    }
    if passed + failed == 0 {
        work.report(&checks::nothing_to_check(paths.len()));
    } else {
        work.out.line(&tally(passed, failed))?;
    }
    if passed > 0 && failed == 0 { Ok(()) } else { Err(Diagnostic::verdict()) }
}

fn print_failures(work: &mut Work, path: &Path, checks: &[Check]) -> Reply {
    let screen = work.out.host.screen();
    let failures: Vec<&Check> = checks.iter().filter(|check| !check.has_passed).collect();
    for check in &failures {
        work.out.host.print(&failure_text(path, check, screen))?;
        // A file that does not parse fails every check with the same error. A person needs it once.
        let is_unparsed =
            check.actual.as_ref().is_err_and(|error| error.kind == Some(ErrorKind::Syntax));
        if is_unparsed && check.source.is_empty() && screen.size.is_some() {
            return Ok(());
        }
    }
    if screen.size.is_some() && failures.len() > FAILURES_ON_A_SCREEN {
        let lines: Vec<usize> = failures.iter().map(|check| check.line).collect();
        work.out.remark(&failed_lines(&lines))?;
    }
    Ok(())
}

fn mark(check: &Check) -> LineMark {
    let standing = if check.has_passed { Standing::Right } else { Standing::Wrong };
    let actual = fit(&actual_text(check), 200).into_owned();
    let is_malformed = check.actual.as_ref().is_err_and(|error| error.code == Code::MalformedCheck);
    let message = if is_malformed { actual } else { format!("got {actual}") };
    LineMark {
        line: check.line,
        standing,
        message,
        can_debug: check.phrase_start.is_some() && !is_malformed,
    }
}
