//! Definitions of functions and variables, as other languages write them.

use super::idea::Idea;
use super::parameters::{Parameters, replace_header};
use super::repairs::is_misspelling;
use super::site::{Habit, Site};
use super::types::looks_like_type;
use crate::language::syntax::TokenKind::*;
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    let_rec_without_parameters,
    typed_parameters_without_with,
    foreign_function_definition,
    foreign_variable_declaration,
    where_clause,
    equation_with_guard,
];

/// The words that begin a function's definition in other languages. Java's is the result type.
const FUNCTION_WORDS: &[&str] =
    &["def", "function", "func", "fn", "letrec", "define", "int", "boolean"];

/// OCaml's `let rec`, with the `=` straight after the name.
///
/// ```text
/// > let rec f = lambda n. f n
/// says: Try `let f = fix f is lambda n. f n`
/// ```
fn let_rec_without_parameters(site: &Site) -> Option<Idea> {
    let keyword = site.opener_index()?;
    let name = keyword + 2;
    let equal = keyword + 3;
    let has_shape =
        site.is_kind(keyword + 1, Rec) && site.is_kind(name, Name) && site.is_kind(equal, Equal);
    if !site.is_lambda_plus() || !has_shape || site.here > equal {
        return None;
    }
    let edit =
        site.replace(keyword..equal + 1, format!("let {0} = fix {0} is", site.text_at(name)));
    let words = "a recursive function is `fun rec f with x = …`, or `let f = fix f is …`";
    Some(Idea::fact(words).with_edit(edit))
}

/// Parameters that have types, with no `with` before them.
///
/// ```text
/// > fun f x: Int, y: Int = x + y
/// says: Try `fun f with x: Int, y: Int = x + y`
/// ```
fn typed_parameters_without_with(site: &Site) -> Option<Idea> {
    let is_at_typed_parameter =
        site.is_at_sequence(&[Name, Colon]) && looks_like_type(site, site.here + 2);
    if !site.is_opened_by(Fun) || !site.allows(With) || !is_at_typed_parameter {
        return None;
    }
    let edit = site.insert(site.here, " with");
    Some(Idea::fact("`with` comes before the parameters").with_edit(edit))
}

/// A named function whose header is not `fun f with x, y =`. The repair writes the header afresh.
///
/// ```text
/// > let rec f n = n
/// says: Try `fun rec f with n = n`
///
/// > let f x y = x
/// says: Try `fun f with x, y = x`
///
/// > fun f x = x
/// says: `with` comes before
///
/// > def f(x, y): return f y x
/// says: Try `fun rec f with x, y = f y x`
///
/// > function f(x) { return x; }
/// says: Try `fun f with x = x`
///
/// > fun area width h = width * h
/// says: Try `fun area with width, h = width * h`
///
/// > fun f with x y = x
/// says: separated by commas
///
/// > rec fun f with x = x
/// says: Try `fun rec f with x = x`
///
/// > fun f with x -> x
/// says: `=` in place of `->`
///
/// > fun f with n:
/// >   if n < 0 then 0 else n
/// says: `=` in place of `:`
///
/// > fun f with x, = x
/// never says: Hint
///
/// > fun f with , y = x
/// never says: Hint
///
/// > fun rec f with = f x
/// never says: `let`
///
/// > fun f with (g: Int -> Int), x: Int = g x
/// says: Try `fun f with g: Int -> Int, x: Int = g x`
///
/// > fun f with x: Int y: Int = x
/// says: Try `fun f with x: Int, y: Int = x`
///
/// > fun f with p p.1 + p.2
/// never says: commas
///
/// > int sq(int x) { return x * x; }
/// says: Try `fun sq with x = x * x`
///
/// > void f(long x) { return x; }
/// never says: Try
/// ```
fn foreign_function_definition(site: &Site) -> Option<Idea> {
    let header = FunctionHeader::read(site)?;
    if header.parameters.is_empty() && !site.is_kind(header.name + 1, OpenParen) {
        return fun_without_parameters(site, &header);
    }
    if !site.is_lambda_plus() || !header.has_known_separator(site) {
        return None;
    }
    let correct = header.corrected(site);
    let edits = replace_header(site, header.keyword, header.separator, &correct);
    Some(Idea::fact(describe_difference(site, &header, &correct)).with_edits(edits))
}

/// The advice for `fun x = 1`, which should be a `let`.
fn fun_without_parameters(site: &Site, header: &FunctionHeader) -> Option<Idea> {
    if !site.is_kind(header.keyword, Fun)
        || !site.is_kind(header.separator, Equal)
        || site.is_kind(header.name + 1, With)
    {
        return None;
    }
    let name = site.text_at(header.name);
    let edit = site.replace(header.keyword..header.separator, format!("let {name}"));
    let words = "`fun` needs `with` and a parameter; a name without any is defined by `let`";
    Some(Idea::fact(words).with_edit(edit))
}

/// Words for the first thing in which `header` differs from the `correct` one.
fn describe_difference(site: &Site, header: &FunctionHeader, correct: &str) -> String {
    if header.parameters.is_empty() {
        return format!("every function has a parameter: `{correct} …`");
    }
    let is_rec_misplaced = site.is_kind(header.name + 1, Rec);
    match site.text_at(header.keyword) {
        "let" if header.is_marked_recursive(site) => {
            format!("λ+ has no `let rec`; a recursive function is `{correct} …`")
        }
        "let" => format!("`let` takes no parameters; a function is `{correct} …`"),
        "fun" if !is_rec_misplaced && !site.is_kind(header.name + 1, With) => {
            format!("`with` comes before the parameters: `{correct} …`")
        }
        "fun" if site.here >= header.separator => {
            let written = site.text_at(header.separator);
            format!("a function is `{correct} …`; write `=` in place of `{written}`")
        }
        "fun" if !is_rec_misplaced => {
            let names = header.parameters.with_commas();
            format!("parameters are separated by commas, with no parentheses: `{names}`")
        }
        _ => format!("a function is defined as `{correct} …`"),
    }
}

/// The part of a definition before its body, in any language's style, such as `def f(x) -> int:`.
struct FunctionHeader<'a> {
    /// The index of the first word.
    keyword: usize,
    /// The index of the function's name.
    name: usize,
    parameters: Parameters<'a>,
    result_type: Option<&'a str>,
    /// The index of the token between the header and the body.
    separator: usize,
}

impl<'a> FunctionHeader<'a> {
    /// Reads the header that the site is in.
    fn read(site: &Site<'a>) -> Option<FunctionHeader<'a>> {
        let keyword = find_keyword(site)?;
        let mut name = keyword + 1;
        while site.is_any_kind(name, &[Rec, Fun, Let]) {
            name += 1;
        }
        if !site.is_kind(name, Name) {
            return None;
        }
        let start = if site.is_kind(name + 1, Rec) { name + 2 } else { name + 1 };
        let parameters = Parameters::read(site, start)?;
        let end = parameters.end;
        // The parser takes what follows Python's colon for a type, so it fails in the body.
        let is_at_python_body =
            site.is_kind(end, Colon) && end + 1 == site.here && site.starts_line(site.here);
        if end < site.here && !is_at_python_body {
            return None;
        }
        // In `fun res f with x` and `fun f wiht x`, the words up to `with` are not parameters.
        if site.is_kind(keyword, Fun)
            && (site.contains_kind(start + 1..end, With) || has_misspelt_with(site, name, end))
        {
            return None;
        }
        let mut header =
            FunctionHeader { keyword, name, parameters, result_type: None, separator: end };
        // OCaml, Python and TypeScript put the type of the result after the parameters.
        if site.is_text(end, &["->", ":"])
            && looks_like_type(site, end + 1)
            && let Some(separator) = site.find_next(end + 1, &["=", ":", "{"])
        {
            header.result_type = Some(site.text_of(end + 1..separator));
            header.separator = separator;
        }
        Some(header)
    }

    /// Whether the header ends as a function's header does in some language.
    fn has_known_separator(&self, site: &Site) -> bool {
        if site.is_kind(self.keyword, Let) {
            // `let a, b = …` takes a pair apart.
            return site.is_kind(self.separator, Equal) && !site.is_kind(self.name + 1, Comma);
        }
        let is_projection =
            site.is_kind(self.separator, Dot) && site.touches_previous(self.separator + 1);
        !is_projection && site.is_text(self.separator, &["=", ":", "{", "->", "=>", ".", ":="])
    }

    fn is_marked_recursive(&self, site: &Site) -> bool {
        site.text_at(self.keyword) == "letrec"
            || site.contains_kind(self.keyword..self.name + 2, Rec)
    }

    /// The header as λ+ writes it. It has `rec` if the original does, or if the body needs it.
    fn corrected(&self, site: &Site) -> String {
        let name = site.text_at(self.name);
        let body = self.separator..site.expression_end(self.separator + 1);
        let is_recursive = self.is_marked_recursive(site) || site.contains_text(body, name);
        let rec = if is_recursive { "rec " } else { "" };
        let result = self.result_type.map_or(String::new(), |written| format!(": {written}"));
        let parameters =
            if self.parameters.is_empty() { "_".into() } else { self.parameters.with_commas() };
        format!("fun {rec}{name}{result} with {parameters} =")
    }
}

/// The first word of the definition that the site is in.
fn find_keyword(site: &Site) -> Option<usize> {
    let starts_with_rec = site.is_at(Rec) && !site.is_after(Let) && site.opener.is_none();
    if starts_with_rec || site.is_at_foreign_word(FUNCTION_WORDS) {
        Some(site.here)
    } else if site.is_opened_by(Let) || site.is_opened_by(Fun) {
        site.opener_index()
    } else {
        None
    }
}

/// Whether a word between `name` and the last parameter, which is before `end`, is meant as `with`.
fn has_misspelt_with(site: &Site, name: usize, end: usize) -> bool {
    if site.is_kind(name + 1, With) {
        return false;
    }
    (name + 1..end - 1).any(|index| {
        let word = site.text_at(index);
        // A word that the body uses, such as `width`, is a parameter.
        is_misspelling(word, "with") && !site.contains_text(end..site.tokens.len(), word)
    })
}

/// A variable that is declared with another language's keyword, or with its type.
///
/// ```text
/// > var x = 3
/// says: Try `let x = 3`
///
/// > int x = 3
/// says: Try `let x = 3`
///
/// > var list = 3
/// says: Try `let list = 3`
/// ```
fn foreign_variable_declaration(site: &Site) -> Option<Idea> {
    const KEYWORDS: &[&str] = &["var", "val", "const", "int", "def", "define", "auto"];
    let is_declaration = site.is_at_foreign_word(KEYWORDS)
        && site.is_kind(site.here + 1, Name)
        && site.is_any_kind(site.here + 2, &[Equal, Colon]);
    let is_in_type = site.is_any_kind(site.back(1), &[Colon, Arrow, Star]);
    if !is_declaration || is_in_type {
        return None;
    }
    let edit = site.replace_spaced(site.here, "let");
    Some(Idea::fact("a name is defined as `let x = …`").with_edit(edit))
}

/// Haskell's `where`. The repair moves its definition to the start of the body.
///
/// ```text
/// > x * x where x = 2
/// says: Try `let x = 2 in x * x`
/// ```
fn where_clause(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["where"])
        || !site.is_after_operand()
        || site.find_next(site.here, &["="]).is_none()
    {
        return None;
    }
    let start = match site.find_header_end(0..site.here) {
        Some(equal) if !site.is_kind(0, Lambda) => equal + 1,
        _ => 0,
    };
    let end = site.expression_end(site.here + 1);
    let body = site.text_of(start..site.here);
    let definition = site.text_of(site.here + 1..end);
    let edit = site.replace(start..end, format!("let {definition} in {body}"));
    let what = "`where`; a local definition comes first, as in `let x = … in …`";
    Some(Idea::fact(site.language_has_no(what)).with_edit(edit))
}

/// A Haskell equation with a guard.
///
/// ```text
/// > f x | x < 0 = 0
/// says: no guards
/// ```
fn equation_with_guard(site: &Site) -> Option<Idea> {
    if !site.is_at(Bar) || site.here < 2 {
        return None;
    }
    let is_after_header = (0..site.here).all(|index| site.is_any_kind(index, &[Name, Let]));
    if !is_after_header || site.find_next(site.here, &["="]).is_none() {
        return None;
    }
    Some(Idea::fact(site.language_has_no("guards; write `fun f with x = if … then … else …`")))
}
