//! Hints for the slips that people make, recognised from the tokens around a syntax error.

use super::token::TokenKind::{self, *};
use super::token::{LinePosition, Token};
use super::{Expected, Language};

/// How many tokens before an error are searched for a misspelt keyword.
const NAMES_SEARCHED: usize = 100;

/// The place where a phrase stopped making sense.
pub(super) struct Site<'a> {
    pub text: &'a str,
    pub language: Language,
    pub before: &'a [Token],
    /// The offending token and those after it. Empty at the end of the phrase.
    pub rest: &'a [Token],
    pub expected: &'a Expected,
    pub opener: Option<Token>,
}

impl Site<'_> {
    pub fn hint(&self) -> Option<String> {
        let is_plus = self.language == Language::Plus;
        self.foreign_symbol()
            .or_else(|| self.misspelt_keyword())
            .or_else(|| is_plus.then(|| self.plus_definition()).flatten())
            .or_else(|| is_plus.then(|| self.match_arms()).flatten())
            .or_else(|| self.keyword_as_name())
            .or_else(|| is_plus.then(|| self.lists_and_pairs()).flatten())
            .or_else(|| self.binder_head())
            .or_else(|| self.operand())
            .or_else(|| self.unclosed())
    }

    fn spelt(&self, token: &Token) -> &str {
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
    fn names_in_a_row(&self) -> Vec<&str> {
        let following = self.rest.iter().take_while(|token| token.kind == Name).take(8);
        self.before.last().into_iter().chain(following).map(|token| self.spelt(token)).collect()
    }

    fn foreign_symbol(&self) -> Option<String> {
        let token = self.rest.first()?;
        let title = self.language.title();
        let has = |kind| self.language.operators().iter().any(|op| op.token() == kind);
        let next = self.rest.get(1).map(|next| next.kind);
        let is_double_minus =
            token.kind == Minus && (self.follows(&[Minus]) || next == Some(Minus));
        let is_after_fun = self
            .before
            .first()
            .is_some_and(|first| first.kind == Name && self.spelt(first) == "fun");
        Some(match self.spelt(token) {
            _ if token.kind == UnclosedComment => "this comment needs a closing `*/`".into(),
            comment if comment.starts_with("(*") || comment.starts_with("/*") || comment == "#" => {
                "a comment starts with `//` and runs to the end of the line".into()
            }
            _ if is_double_minus => {
                "a comment starts with `//`, and a command's options go before its expression"
                    .into()
            }
            _ if is_after_fun => {
                format!("{title} has no `fun`; `:help syntax` shows how it defines functions")
            }
            "+" if self.follows(&[Lambda]) && next == Some(Greater) => {
                "`λ+>` is the prompt; leave it out".into()
            }
            "::" if self.language == Language::Untyped => {
                "a list is built with `cons h t` here".into()
            }
            "<" | ">" | "<=" | ">=" if self.language == Language::Typed => {
                "typed compares with `=` alone".into()
            }
            "." if self.language == Language::Typed && self.follows_operand() => {
                "the parts of a pair are `fst p` and `snd p` here".into()
            }
            _ if *self.expected == Expected::Type && self.language == Language::Typed => {
                "the types are `Int`, `Bool` and `Unit`, joined by `*`, `+` and `->`".into()
            }
            text if text.starts_with('"') => format!("{title} has no strings"),
            "==" if has(Equal) => "equality is written with a single `=`".into(),
            "=" | "==" | "<" | ">" | ">="
                if self.language == Language::K && self.follows_operand() =>
            {
                "k compares with `<=` alone".into()
            }
            ":=" => "a definition is written with a plain `=`".into(),
            "=>" if self.opened_by(Match) => "the arrow of an arm is `->`".into(),
            "<=" | "≤" if has(Less) => {
                format!("{title} has no `<=`; on integers, `a <= b` is `a < b + 1`")
            }
            ">=" | "≥" if has(Greater) => {
                format!("{title} has no `>=`; on integers, `a >= b` is `a + 1 > b`")
            }
            "<>" | "≠" | "!" if token.kind != Bang || next == Some(Equal) => {
                format!("{title} has no \"not equal\"; test with `=` and swap the branches")
            }
            "&&" if self.language == Language::Plus => {
                "λ+ has no `&&`; write `if a then b else false`".into()
            }
            "||" if self.language == Language::Plus => {
                "λ+ has no `||`; write `if a then true else b`".into()
            }
            "/" | "%" if !has(Slash) => {
                format!("{title} has no division or remainder; define them by repeated subtraction")
            }
            "-" if !has(Minus) => {
                "k has no subtraction; add a negative literal, as in `x + -1`".into()
            }
            ";" => "there is no `;`: a phrase ends with its line or with `;;`".into(),
            _ => return None,
        })
    }

    /// A name that is one slip away from a keyword whose absence would explain the error.
    fn misspelt_keyword(&self) -> Option<String> {
        let is_missed = |kind: TokenKind| match (kind, self.found()) {
            (Lambda, found) => {
                *self.expected == Expected::Component || matches!(found, Some(Dot | Comma))
            }
            (Match, Some(With)) | (LetRec, Some(In)) => true,
            _ => self.expected.allows(kind),
        };
        let missed: Vec<&str> = self
            .language
            .keywords()
            .filter(|&(word, kind)| word.len() > 3 && is_missed(kind))
            .map(|(word, _)| word)
            .collect();
        let nearby =
            self.rest.first().into_iter().chain(self.before.iter().rev().take(NAMES_SEARCHED));
        nearby.filter(|token| token.kind == Name).find_map(|token| {
            let name = self.spelt(token);
            let keyword = missed
                .iter()
                .find(|keyword| name.len() < 9 && strsim::osa_distance(name, keyword) == 1)?;
            Some(format!("is `{name}` meant to be `{keyword}`?"))
        })
    }

    fn follows_operand(&self) -> bool {
        self.before.last().is_some_and(|token| token.kind.can_end_phrase())
    }

    fn plus_definition(&self) -> Option<String> {
        let found = self.found()?;
        let names = self.names_in_a_row();
        let next = self.rest.get(1).map(|token| token.kind);
        let after_names = self.rest.iter().map(|token| token.kind).find(|&kind| kind != Name);
        let header = |rec: &str, names: &[&str]| {
            let parameters = if names.len() > 1 { names[1..].join(", ") } else { "x".into() };
            format!("`fun {rec}{} with {parameters} = …`", names[0])
        };
        if self.follows(&[Let]) && found == Rec && next == Some(Name) {
            let after_rec = Site { before: &self.rest[1..2], rest: &self.rest[2..], ..*self };
            let header = header("rec ", &after_rec.names_in_a_row());
            Some(format!("λ+ has no `let rec`; a recursive function is {header}"))
        } else if self.follows(&[Let, Name]) && matches!(found, Name | With | OpenParen) {
            Some(format!("`let` takes no parameters; a function is {}", header("", &names)))
        } else if self.follows(&[Fun, Name]) && after_names == Some(Arrow) {
            Some(format!(
                "an anonymous function is `lambda {}. …`; `fun` defines a named one",
                names.join(", ")
            ))
        } else if self.follows(&[Fun, Name]) || self.follows(&[Fun, Rec, Name]) {
            let rec = if self.follows(&[Rec, Name]) { "rec " } else { "" };
            Some(format!("`with` comes before the parameters: {}", header(rec, &names)))
        } else if found == Name && self.expected.allows(Comma) && self.follows(&[Name]) {
            Some(format!("parameters are separated by commas: `{}`", names.join(", ")))
        } else {
            None
        }
    }

    fn match_arms(&self) -> Option<String> {
        const LIST: &str = "`match l with | Nil -> … | h :: t -> … end`";
        if !self.opened_by(Match) {
            return None;
        }
        let found = self.found();
        let at_first_arm = self.follows(&[With]) || self.follows(&[With, Bar]);
        Some(match found {
            Some(OpenBracket) if at_first_arm => "the empty list is written `Nil`".into(),
            Some(Name) if at_first_arm && self.spelt(&self.rest[0]).eq_ignore_ascii_case("nil") => {
                "the empty list is written `Nil`, with a capital N".into()
            }
            Some(Inject2) if at_first_arm => "the arms are swapped: `$1` comes first, then `$2`".into(),
            Some(Name) if at_first_arm && self.rest.get(1).is_some_and(|next| next.kind == DoubleColon) => {
                let has_nil_arm = self.rest.windows(2).any(|pair| [pair[0].kind, pair[1].kind] == [Bar, Nil]);
                let slip = if has_nil_arm { "the arms are swapped" } else { "the `Nil` arm is missing" };
                format!("{slip}; `Nil` comes first: {LIST}")
            }
            Some(_) if at_first_arm => format!("`match` takes a list or a sum apart, as in {LIST}; test other values with `if`"),
            Some(End) if self.expected.allows(Bar) => {
                format!("the second arm is missing; `match` needs both, as in {LIST} or with `$1 x` and `$2 y`")
            }
            Some(Arrow) if self.expected.allows(Bar) => "the second arm starts with `|`".into(),
            Some(Bar) if self.expected.allows(End) => {
                "a `match` has exactly two arms; if this arm belongs to an outer one, close this one with `end`".into()
            }
            Some(_) if self.follows(&[Bar]) || self.follows(&[Bar, Name]) || self.follows(&[Bar, Name, DoubleColon, Name]) || self.follows(&[Bar, Name, DoubleColon]) => {
                if found.is_some_and(|kind| kind.is_keyword() && kind != Nil) {
                    return None;
                }
                "the second pattern is two names around `::`, as in `h :: t`, or `$2 y` after `$1 x`; patterns do not nest".into()
            }
            _ => return None,
        })
    }

    fn keyword_as_name(&self) -> Option<String> {
        let token = self.rest.first().filter(|token| token.kind.is_keyword())?;
        let word = self.spelt(token);
        (*self.expected == Expected::Name && word.len() > 1 && word.is_ascii()).then(|| {
            format!("`{word}` is a keyword, so it cannot be a name; `{word}'` or `{word}_` can")
        })
    }

    fn lists_and_pairs(&self) -> Option<String> {
        let found = self.found();
        Some(match self.expected {
            Expected::Type if self.follows(&[At]) || self.follows(&[At, OpenParen]) => {
                "to put an element in front of a list, write `::`; `@` is for type annotations".into()
            }
            Expected::Type if self.follows(&[Colon]) && !self.opened_by(Lambda) && !self.is_type_like() => {
                "to put an element in front of a list, write `::`; a single `:` is for type annotations".into()
            }
            Expected::Type => "the types are `Int`, `Bool`, `List[T]`, `()`, `!` and `'a`, joined by `*`, `+` and `->`".into(),
            Expected::Component if self.follows(&[Int, Dot]) => "λ+ has whole numbers only".into(),
            Expected::Component => "`p.1` and `p.2` are the two components of a pair".into(),
            _ if found == Some(OpenBracket) => {
                "λ+ has no `[…]` lists; write `1 :: 2 :: Nil`, and `Nil` for the empty list".into()
            }
            _ if found == Some(Comma) && self.expected.allows(CloseParen) => {
                "a pair has two components; nest pairs for more, as in `(a, (b, c))`".into()
            }
            _ => return None,
        })
    }

    /// Whether the offending word looks like an attempt at a type.
    fn is_type_like(&self) -> bool {
        self.rest.first().is_some_and(|token| {
            let word = self.spelt(token);
            token.kind == Name
                && (word.starts_with(char::is_uppercase)
                    || ["int", "bool", "list", "unit"].contains(&word))
        })
    }

    fn binder_head(&self) -> Option<String> {
        let found = self.found()?;
        if self.opened_by(Lambda) && self.expected.allows(Dot) {
            return Some(match found {
                Name | Comma => {
                    "a lambda has one parameter here; nest them, as in `lambda x. lambda y. …`"
                        .into()
                }
                _ => "a dot comes after the parameters: `lambda x. …`".into(),
            });
        }
        (*self.expected == Expected::Name && found == OpenParen)
            .then(|| "names are bound one at a time, with no parentheses around them".into())
    }

    fn operand(&self) -> Option<String> {
        let token = self.rest.first()?;
        let word = self.spelt(token);
        let reaches_right = matches!(token.kind, Lambda | Fix | Mu | If | Inject1 | Inject2)
            || self.language.atoms_after(token.kind).is_some();
        if *self.expected == Expected::Atom {
            Some("each operand here is a name, a literal or an expression in parentheses".into())
        } else if *self.expected == Expected::Expression && token.kind == Minus {
            Some("`-` needs two operands, except in a literal such as `-5`; write `0 - x`".into())
        } else if reaches_right && self.follows_operand() && token.position == LinePosition::Later {
            Some(format!("an argument that starts with `{word}` needs parentheses around it"))
        } else {
            None
        }
    }

    fn unclosed(&self) -> Option<String> {
        let found = self.found();
        let Some(opener) = self.opener else {
            let token = self.rest.first().filter(|_| *self.expected == Expected::Continuation)?;
            return match token.kind {
                In => Some("this `in` has no `let` before it".into()),
                Let | Fun | LetRec if self.before.first()?.kind.begins_definition() => {
                    Some("write `in` before this to continue, or `;;` to end the definition".into())
                }
                kind if kind.is_closer() && kind != Comma => {
                    Some(format!("nothing is open that `{}` could belong to", self.spelt(token)))
                }
                _ => None,
            };
        };
        let word = self.spelt(&opener);
        let closer = opener.kind.closing_bracket().filter(|&closer| self.expected.allows(closer));
        Some(match closer {
            Some(closer) => format!("this `{word}` needs a `{}`", self.language.spelling(closer)),
            None if self.expected.allows(In) => {
                format!(
                    "inside an expression, `{word}` needs `in` and then the expression that uses it"
                )
            }
            None if self.expected.allows(Then) => "write `if … then … else …`".into(),
            None if self.expected.allows(Else) => {
                "every `if` needs an `else`, because it must have a value either way".into()
            }
            None if self.expected.allows(End) && found != Some(End) => {
                "every `match` closes with `end`".into()
            }
            None => return None,
        })
    }
}
