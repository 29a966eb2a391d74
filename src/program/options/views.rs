//! The views, their options, and which view takes which.

use std::path::PathBuf;

use super::description::{Choice, Description};
use super::settings::{Options, SETTINGS};
use crate::language::syntax::OlderSpelling;
use crate::language::term::{Name, Span};
use crate::program::commands::words;
use crate::render::messages::{commands, verdicts};
use crate::render::{Format, Reply, closest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumIter, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum View {
    Ast,
    Trace,
    Step,
    Type,
    Free,
    Subst,
    Equiv,
    Synth,
    Verify,
}

#[derive(Clone, Debug, Default)]
pub struct ViewOptions {
    pub format: Option<Format>,
    pub out: Option<PathBuf>,
    pub depth: Option<usize>,
    pub env: bool,
    pub frames: bool,
    pub at: Option<usize>,
    pub unfold: bool,
    pub derivation: bool,
    pub flat: bool,
    pub calls: bool,
    pub only: Option<String>,
    pub constraints: bool,
    pub given: Option<String>,
    /// `compare` shows a derivation in the spelling of the student's edition.
    pub older: OlderSpelling,
}

impl ViewOptions {
    /// Whether the view is a tree of calls. `--only` implies `--calls`.
    pub fn shows_calls(&self) -> bool {
        self.calls || self.only.is_some()
    }

    /// Whether the view is an environment diagram. `--at` implies `--frames`.
    pub fn shows_frames(&self) -> bool {
        self.frames || self.at.is_some()
    }

    /// The names that `--only` gives.
    pub fn only_names(&self) -> Vec<Name> {
        let names = self.only.as_deref().unwrap_or_default().split([',', ' ']);
        names.filter(|name| !name.is_empty()).map(Name::new).collect()
    }

    /// Refuses options that cannot go together.
    fn check_together(&self) -> Reply {
        // At the prompt, the name after `--only a, b` would be taken for the start of the expression.
        if self.only.as_deref().is_some_and(|names| names.ends_with(',')) {
            return Err(commands::space_among_names());
        }
        let not_with_frames = [
            ("--calls", self.shows_calls()),
            ("--env", self.env),
            ("--flat", self.flat),
            ("--depth", self.depth.is_some()),
        ];
        match not_with_frames.iter().find(|(_, is_given)| *is_given) {
            Some((other, _)) if self.shows_frames() => {
                Err(verdicts::options_clash("--frames", other))
            }
            _ => Ok(()),
        }
    }

    /// The format that `--format` names, or else that the extension of `--out` or `--flat` implies.
    fn format_asked_for(&self) -> Reply<Format> {
        let extension = self.out.as_ref().and_then(|path| path.extension()?.to_str());
        let extension = extension.unwrap_or_default().to_lowercase();
        if self.format.is_none() && matches!(extension.as_str(), "pdf" | "png" | "jpg") {
            return Err(commands::no_pictures(&extension));
        }
        let default = if self.flat { Format::Json } else { Format::Text };
        let format = self.format.or(Format::of_extension(&extension)).unwrap_or(default);
        if self.flat && format != Format::Json {
            return Err(commands::flat_is_json());
        }
        Ok(format)
    }
}

impl Choice for Option<Format> {
    const WORDS: &[(&str, Self)] = &[
        (Format::Text.name(), Some(Format::Text)),
        (Format::Json.name(), Some(Format::Json)),
        (Format::Latex.name(), Some(Format::Latex)),
        (Format::Html.name(), Some(Format::Html)),
        (Format::Dot.name(), Some(Format::Dot)),
        (Format::Svg.name(), Some(Format::Svg)),
        (Format::Outline.name(), Some(Format::Outline)),
    ];
}

pub const VIEW_OPTIONS: &[Description<ViewOptions>] = &[
    Description {
        name: "format",
        placeholder: "FORMAT",
        about: "the output format; by default it follows the extension of --out",
        field: |options| &mut options.format,
    },
    Description {
        name: "out",
        placeholder: "FILE",
        about: "write to FILE",
        field: |options| &mut options.out,
    },
    Description {
        name: "depth",
        placeholder: "N",
        about: "show only the first N levels below the root",
        field: |options| &mut options.depth,
    },
    Description {
        name: "env",
        placeholder: "",
        about: "show environments and closures",
        field: |options| &mut options.env,
    },
    Description {
        name: "frames",
        placeholder: "",
        about: "draw the environment diagram: frames and closures",
        field: |options| &mut options.frames,
    },
    Description {
        name: "at",
        placeholder: "N",
        about: "draw the environment diagram at step N",
        field: |options| &mut options.at,
    },
    Description {
        name: "unfold",
        placeholder: "",
        about: "show functions in full, not by their names",
        field: |options| &mut options.unfold,
    },
    Description {
        name: "derivation",
        placeholder: "",
        about: "show the typing derivation",
        field: |options| &mut options.derivation,
    },
    Description {
        name: "constraints",
        placeholder: "",
        about: "show the constraints, and each step of their unification",
        field: |options| &mut options.constraints,
    },
    Description {
        name: "given",
        placeholder: "CONTEXT",
        about: "assume these types, as in 'x: Int, f: Int -> Bool'",
        field: |options| &mut options.given,
    },
    Description {
        name: "calls",
        placeholder: "",
        about: "show only the calls, with their results",
        field: |options| &mut options.calls,
    },
    Description {
        name: "only",
        placeholder: "NAMES",
        about: "show only the calls of these functions, as in merge,split",
        field: |options| &mut options.only,
    },
    Description {
        name: "flat",
        placeholder: "",
        about: "write JSON as a list of nodes, with ids in place of nesting",
        field: |options| &mut options.flat,
    },
];

/// An option as help and completion list it.
pub struct Listed {
    pub name: &'static str,
    pub placeholder: &'static str,
    pub about: &'static str,
    pub words: Vec<&'static str>,
}

fn listed<Target: Default + Clone>(option: &Description<Target>) -> Listed {
    let Description { name, placeholder, about, .. } = *option;
    Listed { name, placeholder, about, words: option.accepts().words }
}

fn all_options() -> impl Iterator<Item = Listed> {
    VIEW_OPTIONS.iter().map(listed).chain(SETTINGS.iter().map(listed))
}

impl View {
    pub fn all() -> impl Iterator<Item = View> {
        <View as strum::IntoEnumIterator>::iter()
    }

    pub fn name(self) -> &'static str {
        self.into()
    }

    /// Whether `--option` means anything for this view. A setting named here can be given to the
    /// view at the prompt, and then holds for that view alone.
    pub fn takes(self, option: &str) -> bool {
        let particular: &[&str] = match self {
            View::Ast => &["depth", "flat"],
            View::Trace => {
                &["depth", "env", "frames", "at", "unfold", "flat", "calls", "only", "strategy"]
            }
            View::Step => &["env", "unfold", "strategy"],
            View::Type => &["depth", "derivation", "flat", "constraints", "given", "typing"],
            View::Verify => &["strategy", "typing"],
            View::Free | View::Subst | View::Equiv | View::Synth => &[],
        };
        particular.contains(&option) || ["format", "out", "max-steps"].contains(&option)
    }

    /// The options that this view takes at the prompt.
    pub fn options(self) -> impl Iterator<Item = Listed> {
        all_options().filter(move |option| self.takes(option.name)).map(move |option| {
            if option.name != "format" {
                return option;
            }
            Listed { words: self.formats().iter().map(|format| format.name()).collect(), ..option }
        })
    }

    /// Every format that it has, with one option or another.
    fn formats(self) -> &'static [Format] {
        use Format::*;
        match self {
            View::Ast => &[Text, Json, Dot],
            View::Step => &[Text, Json, Latex, Html],
            View::Trace => &[Text, Json, Latex, Html, Svg, Outline],
            View::Type => &[Text, Json, Latex, Html, Outline],
            View::Free | View::Subst | View::Equiv | View::Synth | View::Verify => &[Text, Json],
        }
    }

    /// Whether it is a tree or a series of steps, and no format is asked for.
    pub fn has_picture(self, options: &ViewOptions) -> bool {
        let is_drawable = match self {
            View::Ast | View::Trace | View::Step => !options.shows_calls(),
            View::Type => options.derivation && !options.constraints,
            View::Free | View::Subst | View::Equiv | View::Synth | View::Verify => false,
        };
        is_drawable && options.format.is_none() && options.out.is_none() && !options.flat
    }

    /// The format to use with these options, if they are ones that this view takes.
    pub fn format(self, options: &ViewOptions) -> Reply<Format> {
        for option in VIEW_OPTIONS {
            let is_given = option.show(options) != option.show(&ViewOptions::default());
            if is_given && !self.takes(option.name) {
                return Err(commands::no_such_option(self.name(), option.name));
            }
        }
        options.check_together()?;
        let format = options.format_asked_for()?;
        let formats = self.formats_with(options);
        if formats.contains(&format) {
            return Ok(format);
        }
        let given = self.kind_of_view(options);
        let missing_option = match (self, format) {
            (View::Trace, Format::Svg) => Some("frames"),
            (View::Step, Format::Html) => Some("env"),
            (View::Type, _) if self.formats().contains(&format) => Some("derivation"),
            _ => None,
        };
        Err(match given {
            Some(option) => commands::no_such_format(
                &format!("{} --{option}", self.name()),
                format,
                formats,
                None,
            ),
            None => commands::no_such_format(self.name(), format, formats, missing_option),
        })
    }

    /// The option that makes another view of this one, if one is given.
    fn kind_of_view(self, options: &ViewOptions) -> Option<&'static str> {
        match self {
            View::Trace if options.shows_frames() => Some("frames"),
            View::Trace if options.shows_calls() => Some("calls"),
            View::Trace | View::Step if options.env => Some("env"),
            View::Type if options.constraints => Some("constraints"),
            View::Type if options.derivation => Some("derivation"),
            _ => None,
        }
    }

    fn formats_with(self, options: &ViewOptions) -> &'static [Format] {
        use Format::*;
        match self {
            View::Type if options.constraints => &[Text, Json, Latex],
            View::Type if !options.derivation => &[Text, Json],
            View::Trace if options.shows_frames() => &[Text, Json, Svg, Html, Latex],
            View::Trace if options.env || options.shows_calls() => &[Text, Json, Latex, Html],
            View::Trace => &[Text, Json, Latex, Html, Outline],
            View::Step if options.env => &[Text, Json, Html],
            View::Step => &[Text, Json, Latex],
            _ => self.formats(),
        }
    }

    /// Reads the `rest` of a command's line into `options` and `settings`, and says where the
    /// expression after those lies.
    pub fn read_line(
        self,
        text: &str,
        rest: Span,
        options: &mut ViewOptions,
        settings: &mut Options,
    ) -> Reply<Span> {
        let Split { options: words, program_start } =
            split_options(&text[..rest.end as usize], rest.start as usize);
        let mut words = words.iter().map(|word| word.trim_start_matches("--"));
        while let Some(word) = words.next() {
            let (name, after_equals) = match word.split_once('=') {
                Some((name, value)) => (name, Some(value)),
                None => (word, None),
            };
            let mut value = |is_switch| match after_equals {
                Some(value) => value,
                None if is_switch => "on",
                None => words.next().unwrap_or_default(),
            };
            if let Some(option) = VIEW_OPTIONS.iter().find(|option| option.name == name) {
                option.set(options, value(option.is_switch()))?;
            } else if let Some(setting) =
                SETTINGS.iter().find(|setting| setting.name == name && self.takes(name))
            {
                setting.set(settings, value(setting.is_switch()))?;
            } else {
                let similar = closest(name, self.options().map(|option| option.name));
                return Err(commands::unknown_option(self.name(), name, similar));
            }
        }
        Ok(Span { start: program_start as u32, ..rest })
    }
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
        if wants_value {
            wants_value = false;
        } else if let Some(name) = option_name(&word.text) {
            wants_value =
                all_options().any(|option| option.name == name && !option.placeholder.is_empty());
        } else {
            break;
        }
        split.program_start = word.end;
        if word.text == "--" {
            break;
        }
        split.options.push(word.text);
    }
    split
}

/// The name in `--name`, which is empty for `--` alone. `--1` is an expression, and no option.
fn option_name(word: &str) -> Option<&str> {
    let name = word.strip_prefix("--")?;
    if name.is_empty() || name.starts_with(char::is_alphabetic) { Some(name) } else { None }
}
