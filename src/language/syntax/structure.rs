//! Which constructs are open after each token. One linear pass over tokens, with no parsing, is
//! enough to find where phrases end, how deep they nest and what an error left unclosed.

use super::Language;
use super::language::Opening;
use super::token::{Token, TokenKind};

#[derive(Clone, Copy)]
struct Open {
    opener: Token,
    awaits: Awaits,
    depth: usize,
    /// How many constructs, up to and with this one, must be closed before the phrase can end.
    required: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaits {
    Token(TokenKind),
    /// The `in` of a phrase's first definition, which may be left out.
    OptionalIn,
    Atoms(u8),
    /// A binder's body, which ends with whatever encloses it.
    Nothing,
}

pub struct Structure {
    language: Language,
    open: Vec<Open>,
    last: Option<TokenKind>,
    began_with: Option<Token>,
}

impl Structure {
    pub fn new(language: Language) -> Structure {
        Structure { language, open: Vec::new(), last: None, began_with: None }
    }

    pub fn after(tokens: &[Token], language: Language) -> Structure {
        let mut structure = Structure::new(language);
        for &token in tokens {
            structure.feed(token);
        }
        structure
    }

    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    /// Whether the phrase could end here.
    pub fn is_complete(&self) -> bool {
        self.last.is_some_and(TokenKind::can_end_phrase)
            && self.open.last().is_none_or(|open| open.required == 0)
    }

    pub fn depth(&self) -> usize {
        self.open.last().map_or(0, |open| open.depth)
    }

    /// The first token of the innermost construct that has to be closed.
    pub fn unclosed(&self) -> Option<Token> {
        let open = self.open.iter().rfind(|open| open.awaits != Awaits::Nothing)?;
        if open.awaits == Awaits::OptionalIn { None } else { Some(open.opener) }
    }

    pub fn feed(&mut self, token: Token) {
        use TokenKind::*;
        self.began_with.get_or_insert(token);
        let kind = token.kind;
        match (self.language.opening(kind), kind) {
            // The second `λ` of `λf λx.` shares the dot.
            (_, Lambda) if self.awaits(Dot) => {}
            (Some(Opening::Leaf), _) => self.count_atom(),
            (Some(Opening::Word(atoms)), _) => self.push(token, Awaits::Atoms(atoms)),
            (Some(Opening::Definition), _) => self.push(token, Awaits::Token(Equal)),
            _ if let Some(closer) = kind.closed_by() => self.push(token, Awaits::Token(closer)),
            _ if kind.is_closer() => {
                self.close(kind);
                if kind.is_closing_bracket() {
                    self.count_atom();
                }
            }
            (_, Dot | Is) if self.awaits(kind) => self.advance(Awaits::Nothing),
            (_, Equal) if self.awaits(kind) => {
                let is_first = self.open.last().map(|open| open.opener) == self.began_with;
                self.advance(if is_first { Awaits::OptionalIn } else { Awaits::Token(In) });
            }

            _ => {}
        }
        self.last = Some(kind);
    }

    fn awaits(&self, kind: TokenKind) -> bool {
        self.open.last().is_some_and(|open| open.awaits == Awaits::Token(kind))
    }

    fn push(&mut self, opener: Token, awaits: Awaits) {
        // `(lambda x. …)` is one level and not two, and a program's outermost `let` is none.
        let shares_level = opener.kind.closing_bracket().is_none()
            && (self.last == Some(TokenKind::OpenParen)
                || matches!(awaits, Awaits::Atoms(_))
                || (self.open.is_empty() && opener.kind.begins_definition()));
        let depth = self.open.last().map_or(0, |outer| outer.depth) + usize::from(!shares_level);
        self.push_at(opener, awaits, depth);
    }

    fn push_at(&mut self, opener: Token, awaits: Awaits, depth: usize) {
        let required = self.open.last().map_or(0, |outer| outer.required)
            + usize::from(matches!(awaits, Awaits::Token(_) | Awaits::Atoms(_)));
        self.open.push(Open { opener, awaits, depth, required });
    }

    fn advance(&mut self, awaits: Awaits) {
        if let Some(open) = self.open.pop() {
            self.push_at(open.opener, awaits, open.depth);
        }
    }

    fn close(&mut self, closer: TokenKind) {
        while self.open.pop_if(|open| open.awaits == Awaits::Nothing).is_some() {}
        self.open.pop_if(|open| {
            open.awaits == Awaits::Token(closer)
                || (open.awaits == Awaits::OptionalIn && closer == TokenKind::In)
        });
    }

    fn count_atom(&mut self) {
        match self.open.last().map(|open| open.awaits) {
            Some(Awaits::Atoms(1)) => drop(self.open.pop()),
            Some(Awaits::Atoms(left)) => self.advance(Awaits::Atoms(left - 1)),
            _ => {}
        }
    }
}
