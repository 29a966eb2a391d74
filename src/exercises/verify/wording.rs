//! What `verify` says.

use super::verdict::{Doubt, Mistake};
use crate::language::syntax::{Assumption, Fold, Language, Printer, TokenKind, tokenize};
use crate::language::term::{SourceId, Term, Type};
use crate::render::messages::{annotation_wanted, stuck_message};
use crate::render::values::brief_type;
use crate::render::{count, fit};

const WIDTH: usize = 100;
pub const READ_FROM_RIGHT: &str = "Its contexts are read from the right. In the manual the leftmost binding wins, so a new one goes in front: `x : T, Γ`.";

/// The symbols that the writer uses, so that messages can use them too.
pub struct Wording {
    language: Language,
    lambda: &'static str,
    arrow: &'static str,
    evaluates: &'static str,
    turnstile: &'static str,
}

impl Wording {
    pub fn of(text: &str, language: Language) -> Wording {
        let first = |all: &[&'static str]| {
            all.iter().copied().find(|symbol| text.contains(symbol)).unwrap_or(all[0])
        };
        Wording {
            language,
            lambda: first(&["lambda ", "λ", "\\"]),
            arrow: if text.replace("|->", "").contains("->") {
                "->"
            } else {
                first(&["->", "→"])
            },
            evaluates: first(&["=>", "⇓", "↓↓"]),
            turnstile: first(&["|- ", "⊢"]).trim_end(),
        }
    }

    fn respelt(&self, printed: &str) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for token in tokenize(printed, 0..printed.len(), SourceId(0), self.language) {
            let (symbol, end) = match token.kind {
                TokenKind::Lambda => (
                    self.lambda,
                    printed.len() - printed[token.span.end as usize..].trim_start().len(),
                ),
                TokenKind::Arrow => (self.arrow, token.span.end as usize),
                _ => continue,
            };
            text.extend([&printed[done..token.span.start as usize], symbol]);
            done = end;
        }
        text + &printed[done..]
    }

    fn term(&self, term: &Term, fold: Fold) -> String {
        self.respelt(&Printer { fold, ..Printer::new(self.language) }.brief(term, WIDTH))
    }

    fn ty(&self, ty: &Type) -> String {
        self.respelt(&brief_type(ty, self.language, usize::MAX / 8))
    }

    fn binding(&self, Assumption { name, quantified, ty }: &Assumption) -> String {
        let variables: String = quantified.iter().map(|variable| format!(" {variable}")).collect();
        let quantifier =
            if variables.is_empty() { variables } else { format!("forall{variables}. ") };
        format!("{name}: {quantifier}{}", self.ty(ty))
    }

    /// What the rule wants and what is written, and where they differ if that does not show. A
    /// function goes by its name only for a writer who uses names, and only if that tells the two apart.
    fn contrast(
        &self,
        wanted: &Term,
        written: &Term,
        [part, counterpart]: &[Term; 2],
    ) -> [String; 3] {
        let uses_names = wanted
            .subterms()
            .filter_map(Term::label)
            .any(|name| written.free_variables().contains(name));
        let written = self.term(written, Fold::Inside);
        let folded = Some(self.term(wanted, Fold::Everywhere))
            .filter(|folded| uses_names && *folded != written);
        let wanted = folded.unwrap_or_else(|| self.term(wanted, Fold::Nowhere));
        let (part, counterpart) =
            (self.term(part, Fold::Nowhere), self.term(counterpart, Fold::Nowhere));
        let is_plain = wanted != written && !wanted.ends_with('…') && !written.ends_with('…');
        let place = match is_plain {
            true => String::new(),
            false if part == counterpart => format!("; they differ in what `{part}` refers to"),
            false => format!("; where it has `{part}`, it should have `{counterpart}`"),
        };
        [wanted, written, place]
    }

    pub fn mistake(&self, mistake: &Mistake) -> String {
        use Mistake::*;
        let (term, ty) = (|term| self.term(term, Fold::Nowhere), |ty| self.ty(ty));
        match mistake {
            Rule { written, wanted } => {
                format!("the rule here is {wanted}, not {}", fit(written, 30))
            }
            MissingPremise { number, wanted } => {
                format!("premise {number} is missing; the rule wants one about `{}`", term(wanted))
            }
            HiddenWork { name, meaning, missing } => format!(
                "`{name}` stands for `{}` here, so {}",
                term(meaning),
                self.mistake(missing)
            ),
            WrongPremise { number, wanted, written, difference } => {
                let [wanted, written, place] = self.contrast(wanted, written, difference);
                format!(
                    "the rule wants premise {number} to be about `{wanted}`, but it is about `{written}`{place}"
                )
            }
            OtherJudgement { number, wanted } => format!(
                "the rule wants premise {number} to be the same kind of judgement as this line, about `{}`",
                term(wanted)
            ),
            ExtraPremises { rule, wanted, written } => {
                format!("{rule} has {} here, not {written}", count(*wanted, "premise"))
            }
            Stuck { term, stuck } => {
                format!("no rule applies: {}", stuck_message(term, stuck, self.language))
            }
            Value { rule, wanted, written, difference } => {
                let [wanted, written, place] = self.contrast(wanted, written, difference);
                format!("{rule} gives `{wanted}` here, not `{written}`{place}")
            }
            Calculation { rule, operation, result } => format!(
                "the side condition of {rule} here is that `{}` gives `{}`",
                term(operation),
                term(result)
            ),
            ForeignCondition { rule } => {
                format!("this is no side condition of the {rule} that it stands with")
            }
            Type { rule, wanted, written } => {
                format!("{rule} gives the type `{}` here, not `{}`", ty(wanted), ty(written))
            }
            PremiseType { rule, wanted, written } => format!(
                "{rule} wants the type `{}` where a premise has `{}`",
                ty(wanted),
                ty(written)
            ),
            Context { number, wanted: Some(wanted), written, .. } => {
                let written = written.as_ref().map_or("lacks it".into(), |written| {
                    format!("has `{}`", self.binding(written))
                });
                format!(
                    "the rule wants `{}` in the context of premise {number}, which {written}",
                    self.binding(wanted)
                )
            }
            Context { number, name, wanted: None, written } => {
                let binding =
                    written.as_ref().map_or(name.to_string(), |written| self.binding(written));
                format!(
                    "premise {number} assumes `{binding}`, which neither this line's context nor its rule gives"
                )
            }
            InventedContext { number, name } => {
                format!("premise {number} has `{name}` in its context, which this line lacks")
            }
            BehindAnyContext(name) => format!(
                "`{name}` can be any context, and so could hide a binding; write new ones in front, as in `x : T, {name}`"
            ),
            NotInContext(name) => format!("the rule wants `{name}` in the context"),
            LookUp { found, written } => {
                format!("the context has `{}`, not `{}`", self.binding(found), ty(written))
            }
            DifferentTypes([left, right]) => {
                format!("`{}` and `{}` are different types", ty(left), ty(right))
            }
            NoEquality(compared) => format!("`=` compares `Int` or `Bool`, not `{}`", ty(compared)),
            Unannotated(missing) => annotation_wanted(missing).message,
            NoTypes => format!("the language {} has no type system", self.language.title()),
        }
    }

    pub fn doubt(&self, doubt: &Doubt) -> String {
        use Doubt::*;
        let shapes = format!(
            "a judgement is `e {} v` or `x: T {} e : T`, on one line",
            self.evaluates, self.turnstile
        );
        let unread = |why: &str| format!("cannot read this line: {why}");
        match doubt {
            NoDerivation => format!("there is no derivation here; {shapes}"),
            NoJudgement => unread(&format!("{shapes}, and a remark starts with `//`")),
            NoExpression => unread("one expression should stand here"),
            NoType => unread("a colon and a type should follow"),
            Syntax(message) => unread(message),
            SecondJudgement => unread("a second judgement starts in it; put a comma or two spaces between premises. Environments are not read"),
            AfterValue => unread("this follows the value, and is no rule's name; a side condition goes among the premises"),
            Unfinished => "cannot tell: a part of the derivation is left out here".into(),
            StrayBar => unread("this bar has no conclusion straight below it"),
            UnattachedPremise => "cannot tell which lines are its premises; draw a bar between them and it, or indent them under it".into(),
            LoneCondition => "cannot tell which rule this side condition belongs to; it goes among that rule's premises, and has none itself".into(),
            Undefined(name) => format!("cannot tell what `{name}` stands for; define it on a line of its own, as in `let {name} = …`"),
            UnknownRule(name) => format!("cannot tell: {} is not among the rules of evaluation and typing that are checked", fit(name, 30)),
            CallByName => "cannot tell: App-Alt2 is the rule App of `--strategy name`, so verify with that".into(),
        }
    }
}

pub fn tally(lines: usize, wrong: usize, unreadable: usize) -> String {
    let lines = count(lines, "line");
    match (wrong, unreadable) {
        (0, 0) => format!("Correct: {lines} checked."),
        (0, _) => format!(
            "Could not read the derivation: {unreadable} of {lines} not understood, and no error in the rest."
        ),
        (_, 0) => format!("Not correct: {} in {lines}.", count(wrong, "error")),
        _ => format!(
            "Not correct: {} in {lines}, and {unreadable} not understood.",
            count(wrong, "error")
        ),
    }
}

pub fn missing_names(names: usize) -> String {
    let verb = if names == 1 { "is" } else { "are" };
    format!("{} {verb} missing; a marker will want every rule named.", count(names, "rule name"))
}
