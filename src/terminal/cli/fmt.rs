//! `lambdaplus fmt`: files in, and the same files out in their own encoding.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::inputs::CallOptions;
use crate::language::limits::Budget;
use crate::language::syntax::{Language, Sources, decode, edit_encoded, respacing};
use crate::program::document;
use crate::program::files::{Files, decode_text};
use crate::render::messages::{editing, files};
use crate::render::{Diagnostic, ErrorKind, harmless};
use crate::session::{Host, Status};
use crate::system::search::{Found, Links, programs_or_input};
use crate::system::{Disk, write_through};
use crate::terminal::repl::Console;

#[derive(Args)]
pub struct Fmt {
    /// Files, and folders to search; `-` is standard input to standard output
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Change nothing. List the files that would change, and exit 1 if there are any
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Fmt, call: CallOptions, console: &mut Console) -> Status {
    console.outlive_reader();
    let files = programs_or_input(&arguments.paths, Links::Skipped)
        .map_err(|error| console.fail(&error))?;
    let mut status = Ok(());
    let mut would_change = false;
    for Found { path, obstacle } in files {
        let language = call.for_file(&path).dialect.language;
        let mut sources = Sources::default();
        let budget = Budget::new(call.options.limits, console.watch());
        let outcome = match obstacle {
            Some(error) => Err(vec![error]),
            None => format_file(&path, arguments.check, language, &mut sources, &budget),
        };
        match outcome {
            Ok(true) if arguments.check => {
                would_change = true;
                console.show(&harmless(&format!("{}\n", path.display())))?;
            }
            Ok(_) => {}
            Err(errors) => {
                for error in &errors {
                    console.report(error, &sources);
                }
                status =
                    status.and(Err(errors.first().map_or(ErrorKind::Limit, Diagnostic::failure)));
            }
        }
    }
    status.and(if would_change { Err(ErrorKind::Runtime) } else { Ok(()) })
}

/// Says whether the formatted file differs.
fn format_file(
    path: &Path,
    only_checks: bool,
    language: Language,
    sources: &mut Sources,
    budget: &Budget,
) -> Result<bool, Vec<Diagnostic>> {
    let is_stream = path == Path::new("-");
    let name = if is_stream { "stdin".into() } else { path.display().to_string() };
    let old = if is_stream { Disk::read_stream(io::stdin()) } else { Disk.read(path) };
    let old = old.map_err(|error| vec![files::unreadable(&name, &error, None)])?;
    let text = decode_text(&name, &old).map_err(|error| vec![error])?;
    let formatted = document::format(text.clone(), language, sources, budget)?;
    let new = edit_encoded(&old, &respacing(&text.text, &formatted, language));
    if decode(&new) != Some(formatted) {
        return Err(vec![editing::formatting_would_change(&name)]);
    }
    let written = if only_checks {
        Ok(())
    } else if is_stream {
        io::stdout().write_all(&new).and_then(|()| io::stdout().flush())
    } else if new == old {
        Ok(())
    } else {
        write_through(path, &new)
    };
    written.map(|()| new != old).map_err(|error| vec![files::unwritable(path, &error)])
}
