//! Tells definitions from the rows of a derivation, and finds where each one ends.
//!
//! ```text
//! let id = lambda x. x        a definition, as in a program
//! F = fix f is B              an abbreviation, which must start at the margin
//!   where B = lambda n. n     after `where` or `and`, it may be indented
//! Γ1 = x : Int                a named context
//!
//! let x = 1 in x ⇓ 1          a judgement
//!   x = 1                     a side condition, since it is indented
//! x = 1                       a side condition, since it stands above a bar
//! -----
//! ```

use super::contexts::is_context_name;
use super::symbols::{has_bar, has_judgement};
use super::text::{DerivationText, ReadError, UnreadableDefinition, WrittenEquation};
use crate::exercises::verify::verdict::Doubt;
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::{Definition, Phrase, Structure, Token, TokenKind};
use crate::language::term::{Binder, Name, Span};

/// The words that start an abbreviation.
const CLAUSE_WORDS: [&str; 2] = ["where", "and"];
const EQUALS_SIGNS: [&str; 3] = ["=", ":=", "≜"];
/// `Int = Int` is a side condition wherever it stands.
const BASE_TYPES: [&str; 3] = ["Int", "Bool", "Unit"];

impl DerivationText<'_> {
    /// The abbreviation or named context in the first of `rows`, which has these `tokens`.
    pub(super) fn equation(&self, rows: &[Span], tokens: &[Token]) -> Option<WrittenEquation> {
        let row = rows[0];
        let first_word = self.slice(tokens.first()?.span);
        let is_clause = CLAUSE_WORDS.contains(&first_word);
        let is_let = first_word == "let";
        let rest = if is_clause || is_let { &tokens[1..] } else { tokens };
        let [name, sign, ..] = rest else { return None };
        if name.kind != TokenKind::Name
            || !EQUALS_SIGNS.contains(&self.slice(sign.span))
            || has_judgement(self.slice(row))
        {
            return None;
        }
        let equation =
            WrittenEquation { name: name.span, right: Span { start: sign.span.end, ..row } };
        // A name after `let` is never at the margin. That definition is left to the parser.
        let is_bare_abbreviation = name.span.start == row.start
            && !self.is_above_bar(rows, 0)
            && !BASE_TYPES.contains(&self.slice(name.span));
        if is_clause || is_bare_abbreviation || self.defines_context(&equation) {
            Some(equation)
        } else {
            None
        }
    }

    /// `G = x : Int` defines a context, but `G = lambda x. x` abbreviates a term.
    pub(super) fn defines_context(&self, equation: &WrittenEquation) -> bool {
        let belongs_to_term =
            |token: &Token| token.kind.is_keyword() || token.kind == TokenKind::Int;
        is_context_name(self.slice(equation.name))
            && !self.tokens(equation.right).iter().any(belongs_to_term)
    }

    /// Whether `row`, which has these `tokens`, starts a command or a definition without `in`.
    pub(super) fn starts_definition(&self, row: Span, tokens: &[Token]) -> bool {
        let first = tokens[0].kind;
        if first == TokenKind::Command {
            return true;
        }
        let definitions = tokens.iter().filter(|token| token.kind.begins_definition()).count();
        let ins = tokens.iter().filter(|token| token.kind == TokenKind::In).count();
        first.begins_definition() && definitions > ins && !has_judgement(self.slice(row))
    }

    /// Adds `equation`, which starts in the first of `rows`. Returns how many rows it has.
    pub(super) fn add_abbreviation(
        &mut self,
        equation: &WrittenEquation,
        rows: &[Span],
        budget: &Budget,
    ) -> Result<usize, Stop> {
        let length = self.length_of_definition(rows);
        let last_row = rows[length - 1];
        let span = rows[0].to(last_row);
        let binder = Binder::written(Name::new(self.slice(equation.name)), None, equation.name);
        match self.expression(equation.right.to(last_row), budget) {
            Ok(value) => {
                self.definitions.push(Phrase::Definition(Definition { binder, value, span }));
            }
            Err(error) => self.add_unreadable(span, error)?,
        }
        Ok(length)
    }

    /// Adds the definition or command that starts `rows`. Returns how many rows it has.
    pub(super) fn add_definition(&mut self, rows: &[Span], budget: &Budget) -> Result<usize, Stop> {
        let length = self.length_of_definition(rows);
        let span = rows[0].to(rows[length - 1]);
        let program = self.program(span, budget);
        if let Some(error) = program.errors.first() {
            self.add_unreadable(span, self.read_error(error))?;
        }
        for phrase in program.phrases {
            if let Phrase::Expression(_) = phrase {
                let error = ReadError::at(phrase.span(), Doubt::NoJudgement);
                self.add_unreadable(phrase.span(), error)?;
            } else {
                self.definitions.push(phrase);
            }
        }
        Ok(length)
    }

    fn add_unreadable(&mut self, span: Span, error: ReadError) -> Result<(), Stop> {
        let why = error.into_unreadable()?;
        self.unreadable_definitions.push(UnreadableDefinition { span, why });
        Ok(())
    }

    /// How many of `rows` belong to the definition that starts in the first, which is not blank.
    ///
    /// ```text
    /// let a = (1 +        It goes on while it is unfinished,
    /// 2)
    ///   * 3               and over the indented rows straight below it.
    /// a ⇓ 9               A judgement or a bar always ends it.
    /// ```
    fn length_of_definition(&self, rows: &[Span]) -> usize {
        let first_row = self.tokens(rows[0]);
        let mut structure = Structure::after(&first_row, self.language());
        let mut last_token = first_row[first_row.len() - 1].kind;
        let mut length = 1;
        for (index, &row) in rows.iter().enumerate().skip(1) {
            let text = self.slice(row);
            let tokens = self.tokens(row);
            let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { continue };
            let has_ended = matches!(last_token, TokenKind::DoubleSemicolon | TokenKind::Command);
            if has_ended || has_judgement(text) || has_bar(text) {
                break;
            }
            if structure.is_complete() {
                let starts_another = first.kind.begins_definition()
                    || CLAUSE_WORDS.contains(&self.slice(first.span));
                let is_indented_below = index == length
                    && text.starts_with(char::is_whitespace)
                    && !self.is_above_bar(rows, index);
                let closes_it = first.kind.is_closer() || last.kind == TokenKind::DoubleSemicolon;
                if starts_another || !(is_indented_below || closes_it) {
                    break;
                }
            }
            for &token in &tokens {
                structure.feed(token);
            }
            length = index + 1;
            last_token = last.kind;
        }
        length
    }

    fn is_above_bar(&self, rows: &[Span], index: usize) -> bool {
        rows.get(index + 1).is_some_and(|&next| has_bar(self.slice(next)))
    }
}
