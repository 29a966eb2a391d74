//! `:help App`: one rule, drawn with a bar. The rules are in `rules.txt`.

use unicode_width::UnicodeWidthStr;

use super::{Palette, Style, rule_names};
use crate::language::syntax::Language;

/// Each rule is a line `== NAMES`, then `PREMISES ⟹ CONCLUSION`, and then its explanation.
const RULES: &str = include_str!("rules.txt");

/// The page for a rule's name as the views print it. Keywords are in lower case, and are no rules.
pub fn rule_page(name: &str, language: Language, palette: Palette) -> Option<String> {
    if !name.starts_with(char::is_uppercase) {
        return None;
    }
    let mut page = String::new();
    for entry in RULES.split("== ") {
        let Some((names, rest)) = entry.split_once('\n') else { continue };
        let Some(name) = names.split(' ').find(|known| rule_names::is_same(known, name)) else {
            continue;
        };
        let (rule, explanation) = rest.split_once('\n')?;
        let (premises, conclusion) = rule.split_once('⟹')?;
        if !page.is_empty() {
            page.push('\n');
        }
        page += &with_bar(premises.trim(), conclusion.trim(), name, palette);
        page += explanation;
    }
    if page.is_empty() {
        return None;
    }
    if language != Language::Plus {
        page += "The rule is written here with the syntax of λ+, where that has the construct.\n";
    }
    Some(page)
}

fn with_bar(premises: &str, conclusion: &str, name: &str, palette: Palette) -> String {
    let width = premises.width().max(conclusion.width());
    let centred = |text: &str| format!("  {}{text}\n", " ".repeat((width - text.width()) / 2));
    let bar = format!("  {} {}\n", "─".repeat(width), palette.paint(Style::Rule, name));
    let above = if premises.is_empty() { String::new() } else { centred(premises) };
    format!("{above}{bar}{}\n", centred(conclusion))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::outcome::Rule;

    #[test]
    fn every_big_step_and_typing_rule_has_a_page_that_fits() {
        for language in Language::ALL {
            for rule in Rule::samples() {
                for name in
                    [rule_names::big_step(rule, language), rule_names::typing(rule, language)]
                {
                    let page = rule_page(name, language, Palette::default()).expect(name);
                    assert!(page.lines().all(|line| line.width() <= 80), "{page}");
                    assert!(page.lines().count() <= 23, "{page}");
                }
            }
        }
    }
}
