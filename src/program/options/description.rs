//! How an option is described. One description serves the command line, `:set`, the views, help
//! and completion.

use std::path::PathBuf;

use crate::render::{Diagnostic, messages};

/// An option that is a field of `Target`.
#[derive(Clone)]
pub struct Description<Target> {
    pub name: &'static str,
    /// What stands for its value in help. A switch has none.
    pub placeholder: &'static str,
    pub about: &'static str,
    /// Picks the option's field. Its type says how the value is read and shown.
    pub field: fn(&mut Target) -> &mut dyn OptionValue,
}

impl<Target: Default + Clone> Description<Target> {
    pub fn is_switch(&self) -> bool {
        self.placeholder.is_empty()
    }

    pub fn accepts(&self) -> Accepts {
        (self.field)(&mut Target::default()).accepts()
    }

    pub fn show(&self, target: &Target) -> String {
        (self.field)(&mut target.clone()).show()
    }

    pub fn set(&self, target: &mut Target, word: &str) -> Result<(), Diagnostic> {
        (self.field)(target).read(word).map_err(|WrongValue| {
            let Accepts { least, words } = self.accepts();
            messages::commands::wrong_value(self.name, least, &words)
        })
    }
}

/// The values that an option takes. With no words and no least number, it takes any text.
#[derive(Default)]
pub struct Accepts {
    pub least: Option<usize>,
    pub words: Vec<&'static str>,
}

/// A word that an option does not take.
pub struct WrongValue;

/// The type of an option's field.
pub trait OptionValue {
    fn accepts(&self) -> Accepts;

    fn show(&self) -> String;

    /// Becomes the value that `word` spells. If that is none, it stays as it is.
    fn read(&mut self, word: &str) -> Result<(), WrongValue>;
}

/// A type whose values are words.
pub trait Choice: Copy + PartialEq + 'static {
    const WORDS: &[(&str, Self)];
    /// Other spellings, which are not listed.
    const SYNONYMS: &[(&str, Self)] = &[];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, value)| *value == self).map_or("", |(word, _)| word)
    }
}

impl<T: Choice> OptionValue for T {
    fn accepts(&self) -> Accepts {
        Accepts { least: None, words: T::WORDS.iter().map(|(word, _)| *word).collect() }
    }

    fn show(&self) -> String {
        self.word().into()
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        let mut spellings = T::WORDS.iter().chain(T::SYNONYMS);
        let (_, value) = spellings.find(|(spelling, _)| *spelling == word).ok_or(WrongValue)?;
        *self = *value;
        Ok(())
    }
}

impl Choice for bool {
    const WORDS: &[(&str, bool)] = &[("on", true), ("off", false)];
    const SYNONYMS: &[(&str, bool)] = &[("true", true), ("false", false)];
}

/// A number, which may have `_` or `,` between its digits.
fn number(word: &str, least: usize) -> Result<usize, WrongValue> {
    match word.replace(['_', ','], "").parse() {
        Ok(number) if number >= least => Ok(number),
        _ => Err(WrongValue),
    }
}

/// A limit.
impl OptionValue for usize {
    fn accepts(&self) -> Accepts {
        Accepts { least: Some(1), words: Vec::new() }
    }

    fn show(&self) -> String {
        self.to_string()
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        *self = number(word, 1)?;
        Ok(())
    }
}

/// A limit that can be switched off.
impl OptionValue for Option<u64> {
    fn accepts(&self) -> Accepts {
        Accepts { least: Some(1), words: vec!["off"] }
    }

    fn show(&self) -> String {
        self.map_or("off".into(), |limit| limit.to_string())
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        *self = if word == "off" { None } else { Some(number(word, 1)? as u64) };
        Ok(())
    }
}

/// A count that need not be given.
impl OptionValue for Option<usize> {
    fn accepts(&self) -> Accepts {
        Accepts { least: Some(0), words: Vec::new() }
    }

    fn show(&self) -> String {
        self.map(|count| count.to_string()).unwrap_or_default()
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        *self = Some(number(word, 0)?);
        Ok(())
    }
}

impl OptionValue for Option<PathBuf> {
    fn accepts(&self) -> Accepts {
        Accepts::default()
    }

    fn show(&self) -> String {
        self.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        if word.is_empty() {
            return Err(WrongValue);
        }
        *self = Some(word.into());
        Ok(())
    }
}

impl OptionValue for Option<String> {
    fn accepts(&self) -> Accepts {
        Accepts::default()
    }

    fn show(&self) -> String {
        self.clone().unwrap_or_default()
    }

    fn read(&mut self, word: &str) -> Result<(), WrongValue> {
        *self = Some(word.into());
        Ok(())
    }
}
