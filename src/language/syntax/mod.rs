//! Concrete syntax: from text to terms and back, for each language.

mod completeness;
mod edit;
mod encoding;
mod error;
mod format;
mod fragments;
mod grammar;
mod highlight;
mod language;
mod lexer;
mod lower;
mod printer;
mod program;
mod reader;

mod source;
mod structure;
mod surface;
mod token;
mod type_printer;
mod utf16;

pub use completeness::Completeness;
pub use edit::{Edit, edited};
pub use encoding::{decode, edit_encoded, line_end_of, with_plain_line_ends};
pub use error::{Expected, Extension, Problem, SyntaxError};
pub use format::{Unformatted, format, respacing};
pub use fragments::{Assumption, code_tokens, parse_context, parse_type, split_substitutions};
pub use highlight::Class;
pub use language::{Dialect, Language, Opening};
pub use lexer::{plain_spelling, tokenize};
pub use printer::{Fold, Namesakes, OlderSpelling, Parentheses, Printed, Printer, Sugar};
#[cfg(test)]
pub use program::expression;
pub use program::{
    Definition, Expression, Phrase, Program, Subject, Unparsed, parse, parse_all, parse_term,
};
pub use reader::{EXPECT, Layout, RICH_TEXT, after_tag};

pub use source::{Location, Source, Sources};
pub use structure::Structure;
pub use token::{LinePosition, Token, TokenKind};
pub use type_printer::print_type;
pub use utf16::Utf16Offsets;
