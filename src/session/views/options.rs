//! The options of the views, and which view takes which.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, FromArgMatches};

use crate::render::{Diagnostic, Format, closest, listing};
use crate::session::words::words;
use crate::session::{Outcome, expand_home, parse_limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Ast,
    Trace,
    Step,
    Type,
}

/// The options of the views, the same on the command line and at the prompt.
#[derive(Args, Clone, Debug, Default)]
pub struct ViewOptions {
    /// The form of the output [default: by the extension of --out, or text]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    pub format: Option<Format>,
    /// Write to FILE
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Fold what lies more than N levels from the root
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Show the evaluator's environments and closures
    #[arg(long)]
    pub env: bool,
    /// Show functions in full, not by their names
    #[arg(long)]
    pub unfold: bool,
    /// Show the typing derivation
    #[arg(long)]
    pub derivation: bool,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.map(Format::name))
        .map(|name| Format::named(&name).unwrap_or_default())
}

/// The options that a view takes at the prompt.
pub fn prompt_options() -> clap::Command {
    let max_steps = clap::Arg::new("max-steps")
        .long("max-steps")
        .value_name("N")
        .value_parser(parse_limit)
        .help("Cut after N rule uses");
    ViewOptions::augment_args(
        clap::Command::new("view").no_binary_name(true).disable_help_flag(true),
    )
    .arg(max_steps)
}

pub struct Split {
    pub options: Vec<String>,
    pub program_start: usize,
}

/// Separates the options that begin at byte `from` of `line` from the expression after them.
pub fn split_options(line: &str, from: usize) -> Split {
    let mut split = Split { options: Vec::new(), program_start: from };
    let mut wants_value = false;
    for word in words(line, from) {
        let name = word
            .text
            .strip_prefix("--")
            .filter(|name| name.is_empty() || name.starts_with(char::is_alphabetic));
        if !std::mem::take(&mut wants_value) {
            let Some(name) = name else { break };
            wants_value = prompt_options().get_arguments().any(|option| {
                option.get_long() == Some(name) && option.get_action().takes_values()
            });
        }
        split.program_start = word.end;
        if word.text == "--" {
            break;
        }
        split.options.push(word.text);
    }
    split
}

impl View {
    /// The long names of the options that this view takes at the prompt.
    pub fn option_names(self) -> Vec<String> {
        let options = prompt_options();
        let names = options.get_arguments().filter_map(clap::Arg::get_long);
        names.filter(|name| self.takes(name)).map(String::from).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            View::Ast => "ast",
            View::Trace => "trace",
            View::Step => "step",
            View::Type => "type",
        }
    }

    pub fn formats(self, is_derivation: bool) -> &'static [Format] {
        use Format::*;
        match self {
            View::Ast => &[Text, Json, Dot],
            View::Step => &[Text, Json, Latex],
            View::Type if !is_derivation => &[Text, Json],
            View::Trace | View::Type => &[Text, Json, Latex, Html],
        }
    }

    /// Whether `--option` means anything for this view.
    pub fn takes(self, option: &str) -> bool {
        match option {
            "env" => self == View::Trace,
            "unfold" => matches!(self, View::Trace | View::Step),
            "derivation" => self == View::Type,
            "depth" => self != View::Step,
            _ => true,
        }
    }

    pub(super) fn format(self, options: &ViewOptions) -> Outcome<Format> {
        let given = [
            ("env", options.env),
            ("unfold", options.unfold),
            ("derivation", options.derivation),
            ("depth", options.depth.is_some()),
        ];
        if let Some((option, _)) =
            given.into_iter().find(|&(option, is_given)| is_given && !self.takes(option))
        {
            return Err(Diagnostic::usage(format!("`{}` has no option `--{option}`", self.name())));
        }
        let formats = self.formats(options.derivation);
        let extension = options.out.as_ref().and_then(|path| path.extension()?.to_str());
        let implied = extension.and_then(|extension| {
            Format::named(if extension == "tex" { "latex" } else { extension })
        });
        if let (Some(extension @ ("pdf" | "png" | "svg" | "jpg")), None) =
            (extension, options.format)
        {
            let hint = "write a .tex, .dot or .html file, and make the picture from that";
            return Err(
                Diagnostic::usage(format!("`--out` cannot make a .{extension} file")).hint(hint)
            );
        }
        let format = options.format.or(implied).unwrap_or_default();
        if formats.contains(&format) {
            return Ok(format);
        }
        let names: Vec<&str> = formats.iter().map(|format| format.name()).collect();
        let message = format!(
            "`{}` has no format {}; it has {}",
            self.name(),
            format.name(),
            listing(&names, "and")
        );
        Err(Diagnostic::usage(message)
            .hints(self.formats(true).contains(&format).then(|| "add `--derivation`".into())))
    }
}

/// What the options before an expression at the prompt ask for.
pub(super) struct Chosen {
    pub options: ViewOptions,
    pub max_steps: Option<u64>,
}

pub(super) fn read_options(view: View, words: &[String]) -> Outcome<Chosen> {
    let explain = |error| option_error(view, &error);
    let matches = prompt_options().try_get_matches_from(words).map_err(explain)?;
    let mut options = ViewOptions::from_arg_matches(&matches).map_err(explain)?;
    options.out = options.out.map(|path| expand_home(&path.to_string_lossy()));
    Ok(Chosen {
        options,
        max_steps: matches.get_one::<usize>("max-steps").map(|&steps| steps as u64),
    })
}

fn option_error(view: View, error: &clap::Error) -> Diagnostic {
    use clap::error::{ContextKind, ErrorKind};
    let option = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let names = view.option_names();
    let help = format!("`:help {}` lists its options", view.name());
    if error.kind() == ErrorKind::UnknownArgument {
        let hint = closest(option.trim_start_matches('-'), names.iter().map(String::as_str))
            .map_or(help, |name| format!("did you mean `--{name}`?"));
        return Diagnostic::usage(format!("`{}` has no option `{option}`", view.name())).hint(hint);
    }
    let text = error.to_string();
    let first_paragraph: Vec<&str> = text
        .trim_start_matches("error: ")
        .lines()
        .take_while(|line| !line.is_empty())
        .map(str::trim)
        .collect();
    Diagnostic::usage(first_paragraph.join(" ")).hint(help)
}
