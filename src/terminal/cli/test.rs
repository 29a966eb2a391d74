//! `lambdaplus test`: finds programs, checks them, and reports.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::inputs::{CallOptions, read_program};
use super::options::PlainFormat;
use crate::language::syntax::Sources;
use crate::render::messages::checks;
use crate::render::{ErrorKind, count};
use crate::session::checks::{
    Check, Purpose, as_json_with_calls, failure_text, for_checking, tally,
};
use crate::session::{Host, Session, Status};
use crate::system::search::{Found, Links, programs_under};
use crate::terminal::repl::Console;

pub fn run(
    paths: &[PathBuf],
    format: PlainFormat,
    call: CallOptions,
    console: &mut Console,
) -> Status {
    console.outlive_reader();
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            files.push(Found { path: path.clone(), obstacle: None });
        } else {
            let found = programs_under(std::slice::from_ref(path), Links::Followed);
            files.extend(found.map_err(|diagnostic| console.fail(&diagnostic))?);
        }
    }
    let mut passed = 0;
    let mut failed = 0;
    let mut results = Vec::new();
    let mut unchecked = Vec::new();
    for Found { path, obstacle } in &files {
        let options = for_checking(call.for_file(path));
        let checks = match obstacle {
            Some(error) => vec![Check::unexpected(1, error.clone())],
            None => Session::new(options, console.watch()).check(
                read_program(path),
                Purpose::Test,
                console,
            ),
        };
        if checks.is_empty() {
            unchecked.push(path.to_string_lossy());
        }
        for check in checks {
            if check.has_passed {
                passed += 1;
            } else {
                failed += 1;
            }
            if format == PlainFormat::Json {
                results.push(as_json_with_calls(path, &check));
            } else if !check.has_passed {
                console.show(&failure_text(path, &check, console.screen()))?;
            }
        }
    }
    let summary = match format {
        PlainFormat::Json => {
            let report = json!({
                "passed": passed,
                "failed": failed,
                "results": results,
                "unchecked": unchecked,
            });
            report.to_string()
        }
        PlainFormat::Text => {
            let checked = count(files.len() - unchecked.len(), "file");
            format!("{}, in {checked}", tally(passed, failed))
        }
    };
    if format == PlainFormat::Text && !unchecked.is_empty() && passed + failed > 0 {
        console.report(&checks::not_run(&unchecked), &Sources::default());
    }
    console.show(&format!("{summary}\n"))?;
    if passed + failed == 0 {
        console.fail(&checks::nothing_to_check(files.len()));
    }
    if failed == 0 && passed > 0 { Ok(()) } else { Err(ErrorKind::Runtime) }
}
