//! The views, their options, and which view takes which.

use std::path::PathBuf;

use super::description::{Choice, Description, option};
use super::settings::{Options, SETTINGS};
use crate::language::term::Span;
use crate::program::commands::words;
use crate::render::messages::commands;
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
    pub unfold: bool,
    pub derivation: bool,
    pub flat: bool,
    pub calls: bool,
    pub constraints: bool,
    pub given: Option<String>,
}

impl Choice for Option<Format> {
    const WORDS: &[(&str, Self)] = &[
        (Format::Text.name(), Some(Format::Text)),
        (Format::Json.name(), Some(Format::Json)),
        (Format::Latex.name(), Some(Format::Latex)),
        (Format::Html.name(), Some(Format::Html)),
        (Format::Dot.name(), Some(Format::Dot)),
        (Format::Outline.name(), Some(Format::Outline)),
    ];
}

#[rustfmt::skip]
pub const VIEW_OPTIONS: &[Description<ViewOptions>] = &[
    option("format", "FORMAT", |all| &mut all.format, "the form of the output, if the extension of --out does not say"),
    option("out", "FILE", |all| &mut all.out, "write to FILE"),
    option("depth", "N", |all| &mut all.depth, "fold what lies more than N levels from the root"),
    option("env", "", |all| &mut all.env, "show environments and closures"),
    option("unfold", "", |all| &mut all.unfold, "show functions in full, not by their names"),
    option("derivation", "", |all| &mut all.derivation, "show the typing derivation"),
    option("constraints", "", |all| &mut all.constraints, "show the constraints, and each step of their unification"),
    option("given", "CONTEXT", |all| &mut all.given, "assume these types, as in 'x: Int, f: Int -> Bool'"),
    option("calls", "", |all| &mut all.calls, "show only the calls of named functions"),
    option("flat", "", |all| &mut all.flat, "write JSON as a list of nodes, with ids in place of nesting"),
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
            View::Trace => &["depth", "env", "unfold", "flat", "calls", "strategy"],
            View::Step => &["unfold", "strategy"],
            View::Type => &["depth", "derivation", "flat", "constraints", "given", "typing"],
            View::Verify => &["strategy", "typing"],
            View::Free | View::Subst | View::Equiv | View::Synth => &[],
        };
        particular.contains(&option) || ["format", "out", "max-steps"].contains(&option)
    }

    /// The options that this view takes at the prompt.
    pub fn options(self) -> impl Iterator<Item = Listed> {
        all_options().filter(move |option| self.takes(option.name)).map(move |option| {
            let formats = || self.formats().iter().map(|format| format.name()).collect();
            if option.name == "format" { Listed { words: formats(), ..option } } else { option }
        })
    }

    /// Every format that it has, with one option or another.
    fn formats(self) -> &'static [Format] {
        use Format::*;
        match self {
            View::Ast => &[Text, Json, Dot],
            View::Step => &[Text, Json, Latex],
            View::Trace | View::Type => &[Text, Json, Latex, Html, Outline],
            View::Free | View::Subst | View::Equiv | View::Synth | View::Verify => &[Text, Json],
        }
    }

    /// Whether it is a tree or a series of steps, and no format is asked for.
    pub fn has_picture(self, options: &ViewOptions) -> bool {
        let is_drawable = match self {
            View::Ast | View::Trace | View::Step => !options.calls,
            View::Type => options.derivation && !options.constraints,
            View::Free | View::Subst | View::Equiv | View::Synth | View::Verify => false,
        };
        is_drawable && options.format.is_none() && options.out.is_none() && !options.flat
    }

    pub fn format(self, options: &ViewOptions) -> Reply<Format> {
        let is_given = |option: &&Description<ViewOptions>| {
            option.show(options) != option.show(&ViewOptions::default())
        };
        if let Some(option) =
            VIEW_OPTIONS.iter().filter(is_given).find(|option| !self.takes(option.name))
        {
            return Err(commands::no_such_option(self.name(), option.name));
        }
        let extension =
            options.out.as_ref().and_then(|path| Some(path.extension()?.to_str()?.to_lowercase()));
        let extension = extension.as_deref();
        if let (Some(picture @ ("pdf" | "png" | "svg" | "jpg")), None) = (extension, options.format)
        {
            return Err(commands::no_pictures(picture));
        }
        let format = options.format.or(extension.and_then(Format::of_extension));
        let format = format.unwrap_or(if options.flat { Format::Json } else { Format::Text });
        if options.flat && format != Format::Json {
            return Err(commands::flat_is_json());
        }
        let formats = match self {
            View::Type if options.constraints => &[Format::Text, Format::Json, Format::Latex][..],
            View::Type if !options.derivation => &[Format::Text, Format::Json],
            View::Trace if options.env || options.calls => {
                &[Format::Text, Format::Json, Format::Latex, Format::Html]
            }
            _ => self.formats(),
        };
        if formats.contains(&format) {
            return Ok(format);
        }
        let is_plain_type = self == View::Type && !options.constraints;
        let remedy = (is_plain_type && self.formats().contains(&format)).then_some("derivation");
        Err(commands::no_such_format(self.name(), format, formats, remedy))
    }

    /// Reads the `rest` of a command's line: the options, and where the expression after them lies.
    /// Settings among the options go to `settings`.
    pub fn read_line(
        self,
        text: &str,
        rest: Span,
        settings: &mut Options,
    ) -> Reply<(ViewOptions, Span)> {
        let Split { options: words, program_start } =
            split_options(&text[..rest.end as usize], rest.start as usize);
        let mut options = ViewOptions::default();
        let mut words = words.iter().map(|word| word.trim_start_matches("--"));
        while let Some(word) = words.next() {
            let (name, joined) =
                word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value)));
            let mut value = |is_switch| {
                joined
                    .or_else(|| if is_switch { Some("on") } else { words.next() })
                    .unwrap_or_default()
            };
            if let Some(option) = VIEW_OPTIONS.iter().find(|option| option.name == name) {
                option.set(&mut options, value(option.is_switch()))?;
            } else if let Some(setting) =
                SETTINGS.iter().find(|setting| setting.name == name && self.takes(name))
            {
                setting.set(settings, value(setting.is_switch()))?;
            } else {
                let similar = closest(name, self.options().map(|option| option.name));
                return Err(commands::unknown_option(self.name(), name, similar));
            }
        }
        Ok((options, Span { start: program_start as u32, ..rest }))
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
        let name = word
            .text
            .strip_prefix("--")
            .filter(|name| name.is_empty() || name.starts_with(char::is_alphabetic));
        if !std::mem::take(&mut wants_value) {
            let Some(name) = name else { break };
            wants_value =
                all_options().any(|option| option.name == name && !option.placeholder.is_empty());
        }
        split.program_start = word.end;
        if word.text == "--" {
            break;
        }
        split.options.push(word.text);
    }
    split
}
