//! How each language writes each construct, and where it needs parentheses.

use smallvec::{SmallVec, smallvec};

use super::sugar::{self, Sugar};
use super::{Parentheses, Printer};
use crate::language::syntax::language::Precedence;
use crate::language::syntax::{Language, TokenKind};
use crate::language::term::{Binder, Constructor, Integer, Kind, Term, Type, UnaryOp};

/// The most pieces that one construct adds to the printer's stack.
pub const MAX_PIECES: usize = 16;

pub type Pieces<'t> = SmallVec<[Piece<'t>; 5]>;

#[derive(Clone, Copy)]
pub enum Piece<'t> {
    Text(&'t str),
    Integer(&'t Integer),
    Binder(&'t Binder),
    Type(&'t Type),
    /// A subterm, with the binders that its parent puts over it.
    Term(&'t Term, Surroundings, &'t [Binder]),
    EndOfScope(usize),
    EndOfMark(usize),
}

/// What a position allows without parentheses.
#[derive(Clone, Copy)]
pub struct Surroundings {
    loosest: Precedence,
    /// Whether more of the enclosing expression comes after, which a binder would swallow.
    is_followed: bool,
    /// Whether a `-` here would be read as subtraction.
    is_argument: bool,
    /// Whether this is an operand of an infix operator.
    is_operand: bool,
}

impl Surroundings {
    /// A position closed off by a bracket, a keyword or the end of the text.
    pub const OPEN: Surroundings = Surroundings {
        loosest: Precedence::Annotation,
        is_followed: false,
        is_argument: false,
        is_operand: false,
    };
    const ARGUMENT: Surroundings = Surroundings {
        loosest: Precedence::Atom,
        is_followed: true,
        is_argument: true,
        is_operand: false,
    };

    /// Whether a form that reaches as far right as it can needs parentheses here.
    fn ends_binders(self) -> bool {
        self.is_followed || self.loosest >= Precedence::Negation
    }

    fn leading(loosest: Precedence) -> Surroundings {
        Surroundings { loosest, is_followed: true, ..Surroundings::OPEN }
    }
}

/// The pieces of `term` in `place`, left to right.
pub fn pieces<'t>(term: &'t Term, place: Surroundings, printer: &Printer) -> Pieces<'t> {
    let language = printer.language;
    let is_cautious = printer.parentheses == Parentheses::Cautious;
    let sugared =
        if printer.sugar == Sugar::Removed { None } else { sugar::pieces(term, language) };
    let is_enclosed = match sugared {
        Some(_) => place.ends_binders(),
        None => {
            needs_parentheses(term.kind(), place, language)
                || (is_cautious && may_be_misread(term.kind(), place, printer))
        }
    };
    let inside = if is_enclosed { Surroundings::OPEN } else { place };
    let open = |part| Piece::Term(part, Surroundings::OPEN, &[]);
    let mut pieces = sugared.unwrap_or_else(|| match term.kind() {
        Kind::Unary(UnaryOp::Inject(side), payload) if is_cautious => {
            smallvec![
                Piece::Text(side.pick("$1 ", "$2 ")),
                Piece::Term(payload, Surroundings::ARGUMENT, &[])
            ]
        }
        Kind::Build(Constructor::LazyPair, first, second) if printer.older.pairs => {
            smallvec![
                Piece::Text("{"),
                open(first),
                Piece::Text(", "),
                open(second),
                Piece::Text("}")
            ]
        }
        Kind::Unary(UnaryOp::Project(side), pair) if printer.older.pairs => {
            smallvec![
                Piece::Text(side.pick("fst ", "snd ")),
                Piece::Term(pair, Surroundings::ARGUMENT, &[])
            ]
        }
        Kind::Annotated(inner, annotation) if printer.older.annotations => smallvec![
            Piece::Term(inner, Surroundings::ARGUMENT, &[]),
            Piece::Text(" @ "),
            Piece::Type(&annotation.ty)
        ],
        kind => bare_pieces(kind, inside, language),
    });
    if is_enclosed {
        pieces.insert(0, Piece::Text("("));
        pieces.push(Piece::Text(")"));
    }
    pieces
}

fn may_be_misread(kind: &Kind, place: Surroundings, printer: &Printer) -> bool {
    match kind {
        Kind::Annotated(..) => true,
        Kind::Lambda(..)
        | Kind::Let(..)
        | Kind::Fix(..)
        | Kind::If(..)
        | Kind::Unary(UnaryOp::Inject(_), _)
        | Kind::MatchList { .. }
        | Kind::MatchSum { .. } => place.loosest > Precedence::Annotation,
        Kind::Unary(UnaryOp::Project(_), _) if printer.older.pairs => {
            place.loosest > Precedence::Annotation
        }
        Kind::Unary(UnaryOp::Project(_), _) => place.is_argument,
        // Such a parser reads `f 1 {a, b}` as `f (1 {a, b})`.
        Kind::Build(Constructor::LazyPair, ..) => printer.older.pairs && place.is_argument,
        _ => false,
    }
}

fn needs_parentheses(kind: &Kind, place: Surroundings, language: Language) -> bool {
    let reaches_right = place.ends_binders();
    let level = match kind {
        Kind::Int(integer) => {
            return integer.is_negative() && place.is_argument && language != Language::K;
        }
        Kind::Lambda(..) | Kind::Let(..) | Kind::Fix(..) => return reaches_right,
        Kind::If(..) if language != Language::Untyped => return reaches_right,
        Kind::Unary(op, _) if language.unary_word(*op).is_some() => Precedence::Application,
        Kind::Unary(UnaryOp::Inject(_), _) => return reaches_right,
        Kind::Unary(UnaryOp::Negate, _) => Precedence::Negation,
        // The course's parsers take no bare `match` as a function, as an argument or before `.1`.
        Kind::MatchList { .. } | Kind::MatchSum { .. } | Kind::Unary(UnaryOp::Absurd, _) => {
            Precedence::Negation
        }
        // `::` has two readings beside other operators, so every such mix gets parentheses.
        Kind::Build(Constructor::Cons, ..) if place.is_operand => return true,
        Kind::Build(Constructor::Cons, ..) => Precedence::Cons,
        Kind::Binary(op, ..) => op.level(),
        Kind::App(..) | Kind::If(..) | Kind::Case(..) | Kind::Build(Constructor::LazyCons, ..) => {
            Precedence::Application
        }
        Kind::Annotated(..) => Precedence::Annotation,
        Kind::Bool(_) | Kind::Unit | Kind::Nil(_) | Kind::Var(_) | Kind::Unary(..) => {
            Precedence::Atom
        }
        Kind::Build(Constructor::Pair | Constructor::LazyPair, ..) => Precedence::Atom,
    };
    level < place.loosest
}

#[expect(clippy::too_many_lines, reason = "one arm for each construct")]
fn bare_pieces(kind: &Kind, place: Surroundings, language: Language) -> Pieces<'_> {
    use Piece::Text;
    let children = kind.children();
    let child = |index: usize, place| Piece::Term(children[index], place, kind.binders(index));
    let open = |index| child(index, Surroundings::OPEN);
    let word = |word| {
        let atoms =
            (0..children.len()).flat_map(|index| [Text(" "), child(index, Surroundings::ARGUMENT)]);
        std::iter::once(Text(word)).chain(atoms).collect()
    };
    let last = |loosest| Surroundings { loosest, is_argument: false, is_operand: false, ..place };
    match kind {
        Kind::Int(integer) => smallvec![Piece::Integer(integer)],
        Kind::Bool(truth) => smallvec![Text(if *truth { "true" } else { "false" })],
        Kind::Unit => smallvec![Text("()")],
        Kind::Nil(None) => smallvec![Text(language.spelling(TokenKind::Nil))],
        Kind::Nil(Some(element)) => smallvec![Text("Nil["), Piece::Type(element), Text("]")],
        Kind::Var(name) => smallvec![Text(name.as_str())],
        Kind::Unary(op, _) => match (language.unary_word(*op), op) {
            (Some(spelling), _) => word(spelling),
            (_, UnaryOp::Project(side)) => {
                let pair =
                    Surroundings { is_argument: place.is_argument, ..Surroundings::ARGUMENT };
                smallvec![child(0, pair), Text(side.pick(".1", ".2"))]
            }
            // One of the course's parsers reads `$1 x + 1` as `($1 x) + 1`.
            (_, UnaryOp::Inject(side)) => match children[0].kind() {
                Kind::Binary(..)
                | Kind::Build(Constructor::Cons, ..)
                | Kind::App(..)
                | Kind::Annotated(..) => {
                    smallvec![Text(side.pick("$1 (", "$2 (")), open(0), Text(")")]
                }
                _ => smallvec![Text(side.pick("$1 ", "$2 ")), open(0)],
            },
            (_, UnaryOp::Absurd) => smallvec![Text("match "), open(0), Text(" with end")],
            (_, UnaryOp::Negate) => smallvec![Text("-"), child(0, last(Precedence::Negation))],
            (None, UnaryOp::Not | UnaryOp::IsNil | UnaryOp::ListPart(_) | UnaryOp::Fix) => {
                unreachable!("a language that has this operator has a word for it")
            }
        },
        Kind::Binary(op, ..) => {
            let left = Surroundings { is_operand: true, ..Surroundings::leading(op.level()) };
            let right = Surroundings { is_operand: true, ..last(op.level().tighter()) };
            smallvec![child(0, left), Text(" "), Text(op.symbol()), Text(" "), child(1, right)]
        }
        Kind::Build(Constructor::Cons, ..) => {
            smallvec![
                child(0, Surroundings::leading(Precedence::Negation)),
                Text(" :: "),
                child(1, last(Precedence::Cons))
            ]
        }
        Kind::Build(Constructor::LazyCons, ..) => word("cons"),
        Kind::Build(..) => smallvec![Text("("), open(0), Text(", "), open(1), Text(")")],
        Kind::If(..) if language == Language::Untyped => word("if"),
        Kind::If(..) => {
            smallvec![Text("if "), open(0), Text(" then "), open(1), Text(" else "), open(2)]
        }
        Kind::Lambda(parameter, _) => {
            let (before, after) = match language {
                Language::Untyped => ("λ", ". "),
                Language::K => ("lambda ", " . "),
                _ => ("lambda ", ". "),
            };
            smallvec![Text(before), Piece::Binder(parameter), Text(after), open(0)]
        }
        Kind::App(..) => {
            smallvec![
                child(0, Surroundings::leading(Precedence::Application)),
                Text(" "),
                child(1, Surroundings::ARGUMENT)
            ]
        }
        Kind::Let(name, ..) => {
            smallvec![
                Text("let "),
                Piece::Binder(name),
                Text(" = "),
                open(0),
                Text(" in "),
                open(1)
            ]
        }
        Kind::Fix(name, _) => {
            let (before, after) =
                if language == Language::K { ("mu ", " . ") } else { ("fix ", " is ") };
            smallvec![Text(before), Piece::Binder(name), Text(after), open(0)]
        }
        Kind::MatchList { pattern: [head, tail], .. } => smallvec![
            Text("match "),
            open(0),
            Text(" with Nil -> "),
            open(1),
            Text(" | "),
            Piece::Binder(head),
            Text(" :: "),
            Piece::Binder(tail),
            Text(" -> "),
            open(2),
            Text(" end"),
        ],
        Kind::MatchSum { left, right, .. } => smallvec![
            Text("match "),
            open(0),
            Text(" with $1 "),
            Piece::Binder(left),
            Text(" -> "),
            open(1),
            Text(" | $2 "),
            Piece::Binder(right),
            Text(" -> "),
            open(2),
            Text(" end"),
        ],
        Kind::Case(..) => word("case"),
        Kind::Annotated(_, annotation) => smallvec![
            child(0, Surroundings::leading(Precedence::Annotation)),
            Text(" : "),
            Piece::Type(&annotation.ty)
        ],
    }
}

impl Precedence {
    /// The level of an operator's right operand, given that it groups to the left.
    fn tighter(self) -> Precedence {
        match self {
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Comparison,
            Precedence::Comparison => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            _ => Precedence::Cons,
        }
    }
}
