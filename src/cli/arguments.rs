//! The arguments, as clap reads them.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{
    Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint,
};

use crate::limits::Limits;
use crate::session::{Engine, Options, View, ViewOptions, parse_limit};
use crate::syntax::{Dialect, Language};

const EXAMPLES: &str = "\
Examples:
  lambdaplus                               the prompt
  lambdaplus -e '(lambda x, y. x + y) 6'   evaluate an expression
  lambdaplus homework.lp                   run a file
  lambdaplus -i lists.lp                   load a file, then give the prompt
  lambdaplus trace -e '1 + 2'              draw a derivation
  lambdaplus trace hw.lp --out hw.tex      the same, as LaTeX
  lambdaplus test submissions/             check `// expect:` comments

Exit codes: 0 success, 1 run-time error or failed test, 2 wrong usage or file error,
3 syntax error, 4 type error, 5 limit reached, 130 interrupted.";

/// Learn, run and inspect λ+ and three sibling calculi
#[derive(Parser)]
#[command(name = "lambdaplus", version, after_help = EXAMPLES)]
#[command(override_usage = "lambdaplus [OPTIONS] [FILE]...\n       lambdaplus [OPTIONS] <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Programs to run, one after another; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Run TEXT, after any files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// Load the files, then give the prompt
    #[arg(short = 'i')]
    pub interactive: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw the syntax tree of a program's last expression
    Ast(Program),
    /// Draw its big-step derivation
    Trace(Program),
    /// Reduce it one step at a time
    Step(Program),
    /// Show its most general type
    Type(Program),
    /// Check programs against their `// expect:` comments
    Test {
        /// Files, and folders to search for .lp, .lambda, .ulc and .tlc files
        #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        /// The form of the report
        #[arg(long, value_enum, default_value_t)]
        format: TestFormat,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Program {
    /// The program; `-` is standard input
    #[arg(required_unless_present = "expression", conflicts_with = "expression", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The program, given directly
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    #[command(flatten)]
    pub options: ViewOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum TestFormat {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// The language [default: by the file's extension, or plus]
    #[arg(long, global = true, value_name = "NAME", value_parser = language_parser())]
    pub lang: Option<Language>,
    /// Accept the λ+ manual's grammar alone
    #[arg(long, global = true)]
    strict: bool,
    /// Check types before running
    #[arg(long, global = true)]
    typed: bool,
    /// How to evaluate: with environments, or by substitution as in the rules
    #[arg(long, global = true, value_enum, default_value_t)]
    engine: Engine,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value_t)]
    color: ColorChoice,
    /// Stop a run after N calls, or a view after N rule uses [default: none, and 100000]
    #[arg(long, global = true, value_name = "N", value_parser = parse_limit)]
    max_steps: Option<usize>,
    /// Allow N calls to wait for a result at once
    #[arg(long, global = true, value_name = "N", value_parser = parse_limit, default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// Allow integers of N digits
    #[arg(long, global = true, value_name = "N", value_parser = parse_limit, default_value_t = Limits::default().digits)]
    max_digits: usize,
    /// Allow this much memory
    #[arg(long, global = true, value_name = "MIB", value_parser = parse_limit, default_value_t = Limits::default().memory_mib)]
    max_memory: usize,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name))
        .map(|name| Language::named(&name).unwrap_or_default())
}

impl Arguments {
    /// The command, with each view's help listing only the options that it takes.
    pub fn definition() -> clap::Command {
        [View::Ast, View::Trace, View::Step, View::Type].into_iter().fold(
            Arguments::command(),
            |command, view| {
                command.mut_subcommand(view.name(), |subcommand| {
                    subcommand.mut_args(|option| {
                        let is_foreign = !view.takes(option.get_id().as_str());
                        option.hide(is_foreign)
                    })
                })
            },
        )
    }

    /// Reads the process's arguments, or ends it with help or with a usage error.
    pub fn read() -> Arguments {
        let arguments = Arguments::from_arg_matches(&Arguments::definition().get_matches())
            .unwrap_or_else(|error| error.exit());
        let has_program = arguments.interactive
            || !arguments.files.is_empty()
            || !arguments.expressions.is_empty();
        if has_program && arguments.command.is_some() {
            let message = "files, `-e` and `-i` cannot come before a subcommand";
            Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }
}

impl Settings {
    pub fn options(&self) -> Options {
        Options {
            dialect: Dialect { language: self.lang.unwrap_or_default(), strict: self.strict },
            typed: self.typed,
            engine: self.engine,
            limits: Limits {
                steps: self.max_steps.map(|steps| steps as u64),
                depth: self.max_depth,
                digits: self.max_digits,
                memory_mib: self.max_memory,
            },
            color: (self.color != ColorChoice::Auto).then_some(self.color == ColorChoice::Always),
        }
    }
}
