//! Puts `verify`'s findings into words.
//!
//! A message uses the writer's own symbols: someone who types `λ` and `→` is answered with those.

use super::verdict::{Doubt, LineMistake, NamedTerm, Shortcut, TermMismatch, TypingMistake};
use crate::language::syntax::{Assumption, Fold, Language, Printer, TokenKind, tokenize};
use crate::language::term::{SourceId, Term, Type};
use crate::render::messages::{annotation_wanted, stuck_message};
use crate::render::values::brief_type;
use crate::render::{count, fit};

/// The widths at which a term, a rule's name and a type are cut. A type is in effect never cut.
const TERM_WIDTH: usize = 100;
const RULE_WIDTH: usize = 30;
const TYPE_WIDTH: usize = usize::MAX / 8;

pub const READ_FROM_RIGHT: &str = "Its contexts are read from the right. In the manual the \
    leftmost binding wins, so a new one goes in front: `x : T, Γ`.";

/// The language and the symbols that messages are written with.
pub struct VerdictWording {
    language: Language,
    lambda: &'static str,
    arrow: &'static str,
    evaluates: &'static str,
    turnstile: &'static str,
}

/// A `TermMismatch` as text.
struct Contrast {
    wanted: String,
    written: String,
    /// A clause that says where the two differ. It is empty if the reader can see that.
    difference: String,
}

impl VerdictWording {
    /// The wording for the writer of `text`.
    pub fn of(text: &str, language: Language) -> VerdictWording {
        VerdictWording {
            language,
            lambda: first_used(text, &["lambda ", "λ", "\\"]),
            arrow: first_used(text, &["->", "→"]),
            evaluates: first_used(text, &["=>", "⇓", "↓↓"]),
            turnstile: first_used(text, &["|- ", "⊢"]).trim_end(),
        }
    }

    pub fn mistake(&self, mistake: &LineMistake) -> String {
        match mistake {
            LineMistake::Rule { written, wanted } => {
                format!("the rule here is {wanted}, not {}", fit(written, RULE_WIDTH))
            }
            LineMistake::MissingPremise { number, wanted } => {
                let wanted = self.term(wanted);
                format!("premise {number} is missing; the rule wants one about `{wanted}`")
            }
            LineMistake::HiddenWork { name, meaning, missing } => {
                let meaning = self.term(meaning);
                format!("`{name}` stands for `{meaning}` here, so {}", self.mistake(missing))
            }
            LineMistake::WrongPremise { number, mismatch } => {
                let Contrast { wanted, written, difference } = self.contrast(mismatch);
                format!(
                    "the rule wants premise {number} to be about `{wanted}`, but it is about \
                     `{written}`{difference}"
                )
            }
            LineMistake::OtherJudgement { number, wanted } => format!(
                "the rule wants premise {number} to be the same kind of judgement as this line, \
                 about `{}`",
                self.term(wanted)
            ),
            LineMistake::ExtraPremises { rule, wanted, written } => {
                format!("{rule} has {} here, not {written}", count(*wanted, "premise"))
            }
            LineMistake::Stuck { term, stuck } => {
                format!("no rule applies: {}", stuck_message(term, stuck, self.language))
            }
            LineMistake::Value { rule, mismatch } => {
                let Contrast { wanted, written, difference } = self.contrast(mismatch);
                format!("{rule} gives `{wanted}` here, not `{written}`{difference}")
            }
            LineMistake::Substitution(mismatch) => {
                let Contrast { wanted, written, difference } = self.contrast(mismatch);
                format!("the substitution gives `{wanted}`, not `{written}`{difference}")
            }
            LineMistake::Calculation { rule, operation, result } => format!(
                "the side condition of {rule} here is that `{}` gives `{}`",
                self.term(operation),
                self.term(result)
            ),
            LineMistake::ForeignCondition { rule } => {
                format!("this is not a side condition of {rule}, the rule that it is written under")
            }
            LineMistake::Typing(mistake) => self.typing_mistake(mistake),
        }
    }

    fn typing_mistake(&self, mistake: &TypingMistake) -> String {
        match mistake {
            TypingMistake::Type { rule, wanted, written } => {
                let wanted = self.ty(wanted);
                format!("{rule} gives the type `{wanted}` here, not `{}`", self.ty(written))
            }
            TypingMistake::PremiseType { rule, wanted, written } => {
                let wanted = self.ty(wanted);
                let written = self.ty(written);
                format!("{rule} wants the type `{wanted}` where a premise has `{written}`")
            }
            TypingMistake::WrongBinding { number, wanted, written } => {
                let wanted = self.binding(wanted);
                let has = match written {
                    Some(written) => format!("has `{}`", self.binding(written)),
                    None => "lacks it".into(),
                };
                format!("the rule wants `{wanted}` in the context of premise {number}, which {has}")
            }
            TypingMistake::InventedBinding { number, name, written } => {
                let binding = match written {
                    Some(written) => self.binding(written),
                    None => name.to_string(),
                };
                format!(
                    "premise {number} assumes `{binding}`, which neither this line's context nor \
                     its rule gives"
                )
            }
            TypingMistake::InventedContext { number, name } => {
                format!("premise {number} has `{name}` in its context, which this line lacks")
            }
            TypingMistake::BehindAnyContext(name) => format!(
                "`{name}` can be any context, and so could hide a binding; write new ones in \
                 front, as in `x : T, {name}`"
            ),
            TypingMistake::NotInContext(name) => format!("the rule wants `{name}` in the context"),
            TypingMistake::LookUp { found, written } => {
                format!("the context has `{}`, not `{}`", self.binding(found), self.ty(written))
            }
            TypingMistake::DifferentTypes([left, right]) => {
                format!("`{}` and `{}` are different types", self.ty(left), self.ty(right))
            }
            TypingMistake::NoEquality(compared) => {
                format!("`=` compares `Int` or `Bool`, not `{}`", self.ty(compared))
            }
            TypingMistake::Unannotated(missing) => annotation_wanted(missing).message,
            TypingMistake::NoTypes => {
                format!("the language {} has no type system", self.language.title())
            }
        }
    }

    pub fn shortcut(&self, shortcut: &Shortcut) -> String {
        match shortcut {
            Shortcut::Unsubstituted(NamedTerm { name, term }) => format!(
                "`{name}` is taken as an abbreviation of `{}`. A grader will want that term \
                 substituted for `{name}`.",
                self.term(term)
            ),
            Shortcut::Evaluated { value: NamedTerm { name, term }, is_fix } => format!(
                "`{name}` is taken for its value, `{}`. That skips {}, which a grader will want.",
                self.term(term),
                if *is_fix { "the rule Fix" } else { "the steps to that value" }
            ),
        }
    }

    pub fn doubt(&self, doubt: &Doubt) -> String {
        match doubt {
            Doubt::NoDerivation => format!("there is no derivation here; {}", self.shapes()),
            Doubt::NoJudgement => {
                cannot_read(&format!("{}, and a remark starts with `//`", self.shapes()))
            }
            Doubt::NoExpression => cannot_read("one expression should stand here"),
            Doubt::NoType => cannot_read("a colon and a type should follow"),
            Doubt::Syntax(message) => cannot_read(message),
            Doubt::SecondJudgement => cannot_read(
                "a second judgement starts in it; put a comma or two spaces between premises. \
                 Environments are not read",
            ),
            Doubt::AfterValue => cannot_read(
                "only a rule's name can follow the value; a side condition goes among the premises",
            ),
            Doubt::Unfinished => "cannot tell: a part of the derivation is left out here".into(),
            Doubt::StrayBar => cannot_read("this bar has no conclusion straight below it"),
            Doubt::UnattachedPremise => String::from(
                "cannot tell which lines are its premises; draw a bar between them and it, or \
                 indent them under it",
            ),
            Doubt::LoneCondition => String::from(
                "cannot tell which rule this side condition belongs to; it goes among that rule's \
                 premises, and has none itself",
            ),
            Doubt::Undefined(name) => format!(
                "cannot tell what `{name}` stands for; define it on a line of its own, as in \
                 `let {name} = …`"
            ),
            Doubt::UnknownRule(name) => format!(
                "cannot tell: {} is not among the rules of evaluation and typing that are checked",
                fit(name, RULE_WIDTH)
            ),
            Doubt::CallByName => String::from(
                "cannot tell: App-Alt2 is the rule App of `--strategy name`, so verify with that",
            ),
        }
    }

    /// Says what a judgement looks like.
    fn shapes(&self) -> String {
        let VerdictWording { evaluates, turnstile, .. } = self;
        format!("a judgement is `e {evaluates} v` or `x: T {turnstile} e : T`, on one line")
    }

    fn contrast(&self, mismatch: &TermMismatch) -> Contrast {
        let written = self.folded_term(&mismatch.written, Fold::Inside);
        let wanted = self.wanted_term(mismatch, &written);
        if wanted != written && !wanted.ends_with('…') && !written.ends_with('…') {
            return Contrast { wanted, written, difference: String::new() };
        }
        let written_part = self.term(&mismatch.written_part);
        let wanted_part = self.term(&mismatch.wanted_part);
        let difference = if written_part == wanted_part {
            format!("; they differ in what `{written_part}` refers to")
        } else {
            format!("; where it has `{written_part}`, it should have `{wanted_part}`")
        };
        Contrast { wanted, written, difference }
    }

    /// Shows functions by their names only if the writer does, and only if the result does not
    /// look the same as `written`.
    fn wanted_term(&self, mismatch: &TermMismatch, written: &str) -> String {
        let mut names = mismatch.wanted.subterms().filter_map(Term::label);
        if names.any(|name| mismatch.written.free_variables().contains(name)) {
            let with_names = self.folded_term(&mismatch.wanted, Fold::Everywhere);
            if with_names != written {
                return with_names;
            }
        }
        self.term(&mismatch.wanted)
    }

    fn term(&self, term: &Term) -> String {
        self.folded_term(term, Fold::Nowhere)
    }

    fn folded_term(&self, term: &Term, fold: Fold) -> String {
        let printer = Printer { fold, ..Printer::new(self.language) };
        self.with_writers_symbols(&printer.brief(term, TERM_WIDTH))
    }

    fn ty(&self, ty: &Type) -> String {
        self.with_writers_symbols(&brief_type(ty, self.language, TYPE_WIDTH))
    }

    /// `x: Int`, or `id: forall 'a. 'a -> 'a`
    fn binding(&self, Assumption { name, quantified, ty }: &Assumption) -> String {
        if quantified.is_empty() {
            return format!("{name}: {}", self.ty(ty));
        }
        let variables: String = quantified.iter().map(|variable| format!(" {variable}")).collect();
        format!("{name}: forall{variables}. {}", self.ty(ty))
    }

    /// Replaces each `lambda ` and `->` that the printer wrote.
    fn with_writers_symbols(&self, printed: &str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for token in tokenize(printed, 0..printed.len(), SourceId(0), self.language) {
            let symbol = match token.kind {
                TokenKind::Lambda => self.lambda,
                TokenKind::Arrow => self.arrow,
                _ => continue,
            };
            text += &printed[copied..token.span.start as usize];
            text += symbol;
            copied = token.span.end as usize;
            // `λx` has no space, and `lambda ` brings its own.
            if token.kind == TokenKind::Lambda {
                copied = printed.len() - printed[copied..].trim_start().len();
            }
        }
        text + &printed[copied..]
    }
}

/// The first of `spellings` that `text` uses. If it uses none, the very first is the default.
fn first_used(text: &str, spellings: &[&'static str]) -> &'static str {
    spellings.iter().find(|&spelling| text.contains(spelling)).unwrap_or(&spellings[0])
}

fn cannot_read(why: &str) -> String {
    format!("cannot read this line: {why}")
}

pub fn summary(lines: usize, wrong: usize, unreadable: usize) -> String {
    let lines = count(lines, "line");
    let errors = count(wrong, "error");
    match (wrong, unreadable) {
        (0, 0) => format!("Correct: {lines} checked."),
        (0, _) => format!(
            "Could not read the derivation: {unreadable} of {lines} not understood, and no error \
             in the rest."
        ),
        (_, 0) => format!("Not correct: {errors} in {lines}."),
        _ => format!("Not correct: {errors} in {lines}, and {unreadable} not understood."),
    }
}

pub fn more_shortcuts(shortcuts: &[Shortcut]) -> String {
    let names: Vec<String> = shortcuts.iter().map(|it| format!("`{}`", it.name())).collect();
    format!("The like holds for {}.", fit(&names.join(", "), TERM_WIDTH))
}

pub fn missing_names(names: usize) -> String {
    let verb = if names == 1 { "is" } else { "are" };
    format!("{} {verb} missing; a grader will want every rule named.", count(names, "rule name"))
}
