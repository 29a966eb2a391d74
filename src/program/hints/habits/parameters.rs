//! Reading a function's parameters in any language's style, and rewriting its header.
//!
//! `x y`, `x, y`, `with x, y`, `(x, y)` and `(int x, int y)` all give the parameters `x` and `y`.

use std::ops::Range;

use super::site::Site;
use super::types::looks_like_type;
use crate::language::syntax::Edit;
use crate::language::syntax::TokenKind::*;

pub struct Parameters<'a> {
    /// The text of each parameter, with its type annotation if it has one.
    pub texts: Vec<&'a str>,
    /// The index of the token after the parameters.
    pub end: usize,
}

impl<'a> Parameters<'a> {
    /// Reads as many parameters as there are from `start` on. Some token must follow them.
    pub fn read(site: &Site<'a>, start: usize) -> Option<Parameters<'a>> {
        let mut texts = Vec::new();
        let mut is_after_with = false;
        let mut annotation_end = start;
        for index in site.indices_at_same_depth(start) {
            let kind = site.tokens[index].kind;
            if kind == With {
                is_after_with = true;
                continue;
            }
            if index < annotation_end {
                continue;
            }
            match kind {
                // Before `with`, a type is that of the result, and ends the parameters.
                Name if is_after_with && is_annotated(site, index) => {
                    annotation_end = end_of_type(site, index + 2)?;
                    texts.push(site.text_of(index..annotation_end));
                }
                Name => texts.push(site.text_at(index)),
                OpenParen => {
                    for item in site.bracket_items(index)? {
                        texts.push(parenthesised_parameter(site, item)?);
                    }
                }
                // A comma anywhere but between two parameters suggests that one is missing.
                Comma if !texts.is_empty() && site.is_any_kind(index + 1, &[Name, OpenParen]) => {}
                _ => return Some(Parameters { texts, end: index }),
            }
        }
        None
    }

    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// The parameters as λ+ writes them.
    pub fn with_commas(&self) -> String {
        self.texts.join(", ")
    }
}

fn is_annotated(site: &Site, name: usize) -> bool {
    site.is_kind(name + 1, Colon) && looks_like_type(site, name + 2)
}

/// Where a parameter's type ends: at `,` or `=`, or at the next parameter that has a type.
fn end_of_type(site: &Site, start: usize) -> Option<usize> {
    site.indices_at_same_depth(start).find(|&index| {
        let is_next_parameter = site.is_kind(index, Name) && site.is_kind(index + 1, Colon);
        is_next_parameter || site.is_text(index, &[",", "="])
    })
}

/// The text of `item` if it is `x` or `x: T`. Java's `int x` gives `x`.
fn parenthesised_parameter<'a>(site: &Site<'a>, mut item: Range<usize>) -> Option<&'a str> {
    if item.len() == 2 && site.is_text(item.start, &["int", "boolean"]) {
        item.start += 1;
    }
    let is_alone_or_annotated = item.len() == 1 || site.is_kind(item.start + 1, Colon);
    if !site.is_kind(item.start, Name) || !is_alone_or_annotated {
        return None;
    }
    Some(site.text_of(item))
}

/// Puts `header` in place of the tokens from `start` up to and including `separator`, which is the
/// `=`, `->` or `{` before the body. If the body is a block, its braces are removed.
pub fn replace_header(site: &Site, start: usize, separator: usize, header: &str) -> Vec<Edit> {
    let is_before_block = !site.is_kind(separator, OpenBrace) && opens_block(site, separator + 1);
    let last = if is_before_block { separator + 1 } else { separator };
    let space = site.missing_space_before(last + 1);
    let mut edits = vec![site.replace(start..last + 1, format!("{header}{space}"))];
    if site.is_kind(last, OpenBrace)
        && let Some(close) = site.matching_bracket(last)
    {
        edits.push(site.replace_with_space_before(close, ""));
    }
    edits
}

/// Whether the token at `index` is the `{` of a block, and not that of a pair `{a, b}`.
fn opens_block(site: &Site, index: usize) -> bool {
    if !site.is_kind(index, OpenBrace) {
        return false;
    }
    match site.bracket_items(index).as_deref() {
        Some([first, _]) => site.text_at(first.end) == ";",
        Some(_) => true,
        None => false,
    }
}
