//! Telling from the tokens around a syntax error which slip it is.

use super::{Header, RICH_TEXT, Slip};
use crate::language::syntax::language::Opening;
use crate::language::syntax::token::TokenKind::{self, *};
use crate::language::syntax::token::{LinePosition, Token};
use crate::language::syntax::{Expected, Language};

/// The place where a phrase stopped making sense.
pub struct Site<'a> {
    pub text: &'a str,
    pub language: Language,
    pub before: &'a [Token],
    /// The offending token and those after it. Empty at the end of the phrase.
    pub rest: &'a [Token],
    pub expected: &'a Expected,
    pub opener: Option<Token>,
}

impl Site<'_> {
    /// A slip that the tokens leave no doubt about.
    pub fn certain_slip(&self) -> Option<Slip> {
        if self.text.starts_with(RICH_TEXT) {
            return Some(Slip::RichText);
        }
        let of_plus = |slip: Option<Slip>| slip.filter(|_| self.language == Language::Plus);
        of_plus(self.foreign_function())
            .or_else(|| self.foreign_symbol())
            .or_else(|| of_plus(self.plus_definition()))
    }

    /// What can be said where no repair works.
    pub fn likely_slip(&self) -> Option<Slip> {
        let is_plus = self.language == Language::Plus;
        is_plus
            .then(|| self.match_arms())
            .flatten()
            .or_else(|| self.keyword_as_name())
            .or_else(|| is_plus.then(|| self.lists_and_pairs()).flatten())
            .or_else(|| self.binder_head())
            .or_else(|| self.operand())
            .or_else(|| self.unclosed())
    }

    pub fn spelt(&self, token: &Token) -> &str {
        &self.text[token.span.range()]
    }

    fn found(&self) -> Option<TokenKind> {
        self.rest.first().map(|token| token.kind)
    }

    fn opened_by(&self, kind: TokenKind) -> bool {
        self.opener.is_some_and(|opener| opener.kind == kind)
    }

    /// Whether the tokens before the error end with these.
    fn follows(&self, kinds: &[TokenKind]) -> bool {
        self.before.len() >= kinds.len()
            && self
                .before
                .iter()
                .rev()
                .zip(kinds.iter().rev())
                .all(|(token, kind)| token.kind == *kind)
    }

    /// The text of the last token before the error, and of those from the error on that are names.
    fn names_in_a_row(&self) -> Vec<String> {
        let following = self.rest.iter().take_while(|token| token.kind == Name).take(8);
        self.before
            .last()
            .into_iter()
            .chain(following)
            .map(|token| self.spelt(token).into())
            .collect()
    }

    fn foreign_symbol(&self) -> Option<Slip> {
        let token = self.rest.first()?;
        let has = |kind| self.language.operators().iter().any(|op| op.token() == kind);
        let next = self.rest.get(1).map(|next| next.kind);
        let is_double_minus =
            token.kind == Minus && (self.follows(&[Minus]) || next == Some(Minus));
        let touches_last = self.before.last().is_some_and(|last| last.span.end == token.span.start);
        let touches_operand = self.rest.get(1).is_some_and(|next| {
            next.span.start == token.span.end
                && matches!(next.kind, Name | OpenParen | Bang | Unknown)
        });
        let is_after_fun = self
            .before
            .first()
            .is_some_and(|first| first.kind == Name && self.spelt(first) == "fun");
        Some(match self.spelt(token) {
            _ if token.kind == UnclosedComment => Slip::UnclosedComment,
            _ if self.text[token.span.start as usize..].starts_with("(*)") => return None,
            "!" | "#" if self.language == Language::Plus && touches_operand => {
                Slip::OldListOperator
            }
            "+" if self.follows(&[Plus]) && touches_last => Slip::NoAppend,
            "^" => Slip::NoPower,
            "*" if self.follows(&[Star]) && touches_last => Slip::NoPower,
            comment if comment.starts_with("(*") || comment.starts_with("/*") || comment == "#" => {
                Slip::ForeignComment
            }
            _ if is_double_minus => Slip::DoubleMinus,
            _ if is_after_fun => Slip::NoFun,
            "+" if self.follows(&[Lambda]) && next == Some(Greater) => Slip::PastedPrompt,
            "::" if self.language == Language::Untyped => Slip::NoInfixCons,
            "<" | ">" | "<=" | ">=" if self.language == Language::Typed => {
                Slip::OnlyComparison(Equal)
            }
            "." if self.language == Language::Typed && self.follows_operand() => Slip::NoProjection,
            _ if *self.expected == Expected::Type && self.language == Language::Typed => {
                Slip::UnknownType
            }
            text if text.starts_with('"') => Slip::NoStrings,
            "==" if has(Equal) => Slip::DoubleEqual,
            "=" | "==" | "<" | ">" | ">="
                if self.language == Language::K && self.follows_operand() =>
            {
                Slip::OnlyComparison(AtMost)
            }
            ":=" => Slip::Assignment,
            "=>" if self.opened_by(Match) => Slip::FatArrow,
            "<=" | "≤" if has(Less) => Slip::NoAtMost,
            ">=" | "≥" if has(Greater) => Slip::NoAtLeast,
            "<>" | "≠" | "!" if token.kind != Bang || next == Some(Equal) => Slip::NoNotEqual,
            "&&" if self.language == Language::Plus => Slip::NoAnd,
            "||" if self.language == Language::Plus => Slip::NoOr,
            "/" | "%" if !has(Slash) => Slip::NoDivision,
            "-" if !has(Minus) => Slip::NoSubtraction,
            ";" => Slip::Semicolon,
            _ => return None,
        })
    }

    /// `def f(x, y):`, and `fn x => …`
    fn foreign_function(&self) -> Option<Slip> {
        let [word, name, rest @ ..] = &[self.before, self.rest].concat()[..] else { return None };
        let after_names =
            rest.iter().find(|token| token.kind != Name).map(|token| self.spelt(token));
        if ["fn", "function"].contains(&self.spelt(word))
            && matches!(after_names, Some("=>" | "->"))
        {
            let names = [name].into_iter().chain(rest).take_while(|token| token.kind == Name);
            return Some(Slip::AnonymousFun(names.map(|name| self.spelt(name).into()).collect()));
        }
        let is_header = ["def", "function", "func", "fn"].contains(&self.spelt(word))
            && name.kind == Name
            && rest.first()?.kind == OpenParen;
        let parameters = rest.iter().take_while(|token| token.kind != CloseParen);
        let names = [name].into_iter().chain(parameters.filter(|token| token.kind == Name));
        let names = names.map(|name| self.spelt(name).into()).collect();
        is_header.then_some(Slip::ForeignFunction(Header { is_recursive: false, names }))
    }

    fn follows_operand(&self) -> bool {
        self.before.last().is_some_and(|token| token.kind.can_end_phrase())
    }

    fn plus_definition(&self) -> Option<Slip> {
        let found = self.found()?;
        let names = self.names_in_a_row();
        let next = self.rest.get(1).map(|token| token.kind);
        let after_names = self.rest.iter().map(|token| token.kind).find(|&kind| kind != Name);
        Some(if self.follows(&[Let]) && found == Rec && next == Some(Name) {
            let after_rec = Site { before: &self.rest[1..2], rest: &self.rest[2..], ..*self };
            Slip::LetRec(Header { is_recursive: true, names: after_rec.names_in_a_row() })
        } else if self.follows(&[Let, Name]) && matches!(found, Name | With | OpenParen) {
            Slip::LetWithParameters(Header { is_recursive: false, names })
        } else if self.follows(&[Fun, Name]) && after_names == Some(Arrow) {
            Slip::AnonymousFun(names)
        } else if found == Rec {
            return None;
        } else if self.follows(&[Fun, Name]) || self.follows(&[Fun, Rec, Name]) {
            Slip::MissingWith(Header { is_recursive: self.follows(&[Rec, Name]), names })
        } else if found == Name
            && self.expected.allows(Comma)
            && self.follows(&[Name])
            && !self.follows(&[Colon, Name])
            && matches!(after_names, Some(Dot | Equal | Comma | Colon))
        {
            Slip::MissingCommas(names)
        } else {
            return None;
        })
    }

    fn match_arms(&self) -> Option<Slip> {
        if !self.opened_by(Match) {
            return None;
        }
        let found = self.found();
        let at_first_arm = self.follows(&[With]) || self.follows(&[With, Bar]);
        Some(match found {
            Some(OpenBracket) if at_first_arm => Slip::BracketsForNil,
            Some(Name) if at_first_arm && self.spelt(&self.rest[0]).eq_ignore_ascii_case("nil") => {
                Slip::LowercaseNil
            }
            Some(Inject2) if at_first_arm => Slip::SwappedSumArms,
            Some(Name)
                if at_first_arm
                    && self.rest.get(1).is_some_and(|next| next.kind == DoubleColon) =>
            {
                let has_nil_arm =
                    self.rest.windows(2).any(|pair| [pair[0].kind, pair[1].kind] == [Bar, Nil]);
                if has_nil_arm { Slip::SwappedListArms } else { Slip::MissingNilArm }
            }
            Some(_) if at_first_arm => Slip::OtherPattern,
            Some(End) if self.expected.allows(Bar) => Slip::MissingSecondArm,
            Some(Arrow) if self.expected.allows(Bar) => Slip::MissingBar,
            Some(Bar) if self.expected.allows(End) => Slip::ThirdArm,
            Some(_)
                if self.follows(&[Bar])
                    || self.follows(&[Bar, Name])
                    || self.follows(&[Bar, Name, DoubleColon, Name])
                    || self.follows(&[Bar, Name, DoubleColon]) =>
            {
                if found.is_some_and(|kind| kind.is_keyword() && kind != Nil) {
                    return None;
                }
                Slip::NestedPattern
            }
            _ => return None,
        })
    }

    fn keyword_as_name(&self) -> Option<Slip> {
        let token = self.rest.first().filter(|token| token.kind.is_keyword())?;
        let word = self.spelt(token);
        (*self.expected == Expected::Name && word.len() > 1 && word.is_ascii())
            .then(|| Slip::KeywordAsName(word.into()))
    }

    fn lists_and_pairs(&self) -> Option<Slip> {
        let found = self.found();
        Some(match self.expected {
            Expected::Type if self.follows(&[At]) || self.follows(&[At, OpenParen]) => {
                Slip::AtForCons
            }
            Expected::Type
                if self.follows(&[Colon])
                    && !self.opened_by(Lambda)
                    && !self.is_type_like()
                    && self.rest.iter().any(|own| own.kind == Nil) =>
            {
                Slip::ColonForCons
            }
            Expected::Type => Slip::UnknownType,
            Expected::Component if self.follows(&[Int, Dot]) => Slip::Fraction,
            Expected::Component => Slip::UnknownComponent,
            _ if found == Some(OpenBracket) => Slip::BracketedList,
            _ if found == Some(Comma) && self.expected.allows(CloseParen) => Slip::Triple,
            _ => return None,
        })
    }

    /// Whether the offending word looks like an attempt at a type.
    pub fn is_type_like(&self) -> bool {
        self.rest.first().is_some_and(|token| {
            let word = self.spelt(token);
            token.kind == Name
                && (word.starts_with(char::is_uppercase)
                    || ["int", "bool", "list", "unit"].contains(&word))
        })
    }

    fn binder_head(&self) -> Option<Slip> {
        let found = self.found()?;
        if self.opened_by(Lambda) && self.expected.allows(Dot) {
            return Some(match found {
                Name | Comma => Slip::SeveralParameters,
                _ => Slip::MissingDot,
            });
        }
        (*self.expected == Expected::Name && found == OpenParen).then_some(Slip::BracketedName)
    }

    fn operand(&self) -> Option<Slip> {
        let token = self.rest.first()?;
        let word = self.spelt(token);
        let reaches_right =
            matches!(self.language.opening(token.kind), Some(Opening::Prefix | Opening::Word(_)));
        if *self.expected == Expected::Atom {
            Some(Slip::OperandNotAtom)
        } else if *self.expected == Expected::Expression && token.kind == Minus {
            Some(Slip::UnaryMinus)
        } else if reaches_right && self.follows_operand() && token.position == LinePosition::Later {
            Some(Slip::BareArgument(word.into()))
        } else {
            None
        }
    }

    fn unclosed(&self) -> Option<Slip> {
        let found = self.found();
        let Some(opener) = self.opener else {
            let token = self.rest.first().filter(|_| *self.expected == Expected::Continuation)?;
            return match token.kind {
                In => Some(Slip::StrayIn),
                Let | Fun | LetRec if self.before.first()?.kind.begins_definition() => {
                    Some(Slip::MissingInOrEnd)
                }
                kind if kind.is_closer() && kind != Comma => {
                    Some(Slip::StrayCloser(self.spelt(token).into()))
                }
                _ => None,
            };
        };
        let word = self.spelt(&opener);
        let closer = opener.kind.closing_bracket().filter(|&closer| self.expected.allows(closer));
        Some(match closer {
            Some(closer) => Slip::UnclosedBracket { opener: word.into(), closer },
            None if self.expected.allows(In) => Slip::MissingIn(word.into()),
            None if self.expected.allows(Then) => Slip::MissingThen,
            None if self.expected.allows(Else) => Slip::MissingElse,
            None if self.expected.allows(End) && found != Some(End) => Slip::MissingEnd,
            None => return None,
        })
    }
}
