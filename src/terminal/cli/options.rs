//! The session's descriptions of its options, as clap's arguments.

use std::ffi::{OsStr, OsString};

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, Error};

use crate::program::options::{Accepts, Description};
use crate::render::messages::commands;

/// Lets the description judge a value, and tells clap the words for help and completion.
#[derive(Clone)]
struct Described<Target: 'static> {
    option: &'static Description<Target>,
    words: Vec<&'static str>,
}

impl<Target: Default + Clone> TypedValueParser for Described<Target> {
    type Value = OsString;

    fn parse_ref(
        &self,
        command: &Command,
        _: Option<&Arg>,
        word: &OsStr,
    ) -> Result<OsString, Error> {
        match self.option.set(&mut Target::default(), &word.to_string_lossy()) {
            Ok(()) => Ok(word.into()),
            Err(mut error) => {
                if !self.words.is_empty() {
                    error = commands::wrong_value(self.option.name, None, &self.words);
                }
                Err(command.clone().error(ErrorKind::InvalidValue, error.message))
            }
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        if self.words.is_empty() {
            return None;
        }
        Some(Box::new(self.words.iter().map(PossibleValue::new)))
    }
}

/// `words` are the values to list, if they are fewer than the option takes.
pub fn argument<Target: Default + Clone>(
    option: &'static Description<Target>,
    words: Option<Vec<&'static str>>,
) -> Arg {
    let argument = Arg::new(option.name).long(option.name);
    let about = option.about[..1].to_uppercase() + &option.about[1..];
    if option.is_switch() {
        return argument.help(about).action(ArgAction::SetTrue);
    }
    let default = option.show(&Target::default());
    let help = if default.is_empty() { about } else { format!("{about} [default: {default}]") };
    let Accepts { least, words: all } = option.accepts();
    let words = if least.is_some() { Vec::new() } else { words.unwrap_or(all) };
    argument.help(help).value_name(option.placeholder).value_parser(Described { option, words })
}

/// `target` with the values that clap has matched, which it has checked already.
pub fn read<Target: Default + Clone>(
    options: &[Description<Target>],
    matches: &ArgMatches,
    mut target: Target,
) -> Target {
    for option in options {
        if option.is_switch() {
            if matches.get_flag(option.name) {
                let _ = option.set(&mut target, "on");
            }
        } else if let Some(word) = matches.get_one::<OsString>(option.name) {
            let _ = option.set(&mut target, &word.to_string_lossy());
        }
    }
    target
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum PlainFormat {
    #[default]
    Text,
    Json,
}
