//! The last message of `:why`.

use super::marked_source::marked_source;
use super::stop::variable_lines;
use super::{Screen, Style, harmless, listing, short_place};
use crate::language::syntax::{Language, Sources};
use crate::language::term::{Name, Span};

/// On a terminal, a call and its value are cut after so many rows.
const MAX_ROWS: usize = 8;

pub struct Conclusion {
    pub language: Language,
    pub sources: Sources,
    /// There are several if the answers do not single one out.
    pub culprits: Vec<Culprit>,
    pub judgement: WrongJudgement,
    /// The branch that the wrong call took, or the source of what is no call.
    pub place: Span,
    pub is_branch: bool,
    /// The local variables there, each as `name = value`.
    pub variables: Vec<String>,
    pub has_unsure_answers: bool,
}

#[derive(PartialEq)]
pub enum Culprit {
    Definition(Name),
    /// The expression that `:why` was given.
    Expression,
}

/// The innermost `call ⇓ value` that is known to be wrong.
pub struct WrongJudgement {
    pub call: String,
    pub value: String,
    /// If not, it is a definition that is no function, or the whole expression.
    pub is_call: bool,
}

/// `call ⇓ value`: one whole line on a pipe, and a few rows on a terminal.
pub fn judgement_text(call: &str, value: &str, language: Language, screen: Screen) -> String {
    let line = harmless(&format!("{call} ⇓ {value}"));
    let Some(size) = screen.size else { return screen.palette.code(&line, language) + "\n" };
    if line.chars().count() <= size.columns {
        return screen.palette.code(&line, language) + "\n";
    }
    let mut text = String::new();
    for part in [call.into(), format!("⇓ {value}")] {
        let part = harmless(&super::fit(&part, size.columns * MAX_ROWS));
        text += &screen.palette.code(&screen.wrapped(&part, "  "), language);
        text.push('\n');
    }
    text
}

impl Conclusion {
    fn headline(&self) -> String {
        let name = |culprit: &Culprit| match culprit {
            Culprit::Definition(name) => format!("`{name}`"),
            Culprit::Expression => "the expression itself".into(),
        };
        let names: Vec<String> = self.culprits.iter().map(name).collect();
        if let [only] = &names[..] {
            format!("The mistake is in {only}.")
        } else {
            format!("The answers leave more than one suspect: {}.", listing(&names, "and"))
        }
    }

    pub fn text(&self, screen: Screen) -> String {
        let WrongJudgement { call, value, is_call } = &self.judgement;
        let paragraph = |words: &str| screen.wrapped(words, "") + "\n";
        let mut text =
            screen.palette.paint(Style::Strong, &screen.wrapped(&self.headline(), "")) + "\n";
        text += &paragraph(match (is_call, self.has_unsure_answers) {
            (true, false) => "This call is wrong, although all the calls that it made are right:",
            (false, false) => {
                "This is wrong, although all the calls and definitions that it uses are right:"
            }
            (_, true) => {
                "This is wrong. Either it has the mistake, or something that you were unsure of does:"
            }
        });
        text += &judgement_text(call, value, self.language, screen);
        let place = short_place(self.place, &self.sources);
        let source_is = if self.is_branch { "It took this branch" } else { "It is written" };
        text += &paragraph(&format!("{source_is} at {place}:"));
        text += &marked_source(self.place, &self.sources, self.language, screen);
        text += &variable_lines(&self.variables, self.language, screen);
        if self.culprits[0] != Culprit::Expression {
            text +=
                &paragraph("To keep it as a check, add this to your file with the right value:");
            let check = harmless(&format!("{call} // expect: "));
            text += &format!("{}\n", screen.palette.code(&check, self.language));
        }
        text
    }
}
