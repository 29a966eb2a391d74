//! Source text inside LaTeX.

use std::fmt::Write;

/// Lets pdflatex show the code of a letter that it has no font for, where it would otherwise stop.
const LETTER_MACRO: &str = "\\providecommand{\\lpletter}[2]{\\ifdefined\\Umathchar#1\\else\
\\ifcsname u8:\\detokenize{#1}\\endcsname#1\\else[U+#2]\\fi\\fi}\n";

#[rustfmt::skip]
const MATH: &[(char, &str)] = &[
    ('α', "\\alpha"), ('β', "\\beta"), ('γ', "\\gamma"), ('δ', "\\delta"), ('ε', "\\varepsilon"),
    ('ζ', "\\zeta"), ('η', "\\eta"), ('θ', "\\theta"), ('ι', "\\iota"), ('κ', "\\kappa"),
    ('λ', "\\lambda"), ('μ', "\\mu"), ('ν', "\\nu"), ('ξ', "\\xi"), ('π', "\\pi"), ('ρ', "\\rho"),
    ('σ', "\\sigma"), ('τ', "\\tau"), ('υ', "\\upsilon"), ('φ', "\\varphi"), ('χ', "\\chi"),
    ('ψ', "\\psi"), ('ω', "\\omega"), ('Γ', "\\Gamma"), ('Δ', "\\Delta"), ('Θ', "\\Theta"),
    ('Λ', "\\Lambda"), ('Π', "\\Pi"), ('Σ', "\\Sigma"), ('Φ', "\\Phi"), ('Ψ', "\\Psi"),
    ('Ω', "\\Omega"), ('↦', "\\mapsto"), ('∀', "\\forall"), ('∅', "\\emptyset"),
    ('…', "\\ldots"),
];

/// A message in italics, without the backticks around its code.
pub fn italic_remark(message: &str) -> String {
    format!("\\textit{{{}}}", escape(&message.replace('`', "")))
}

/// `text` with every character standing for itself.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        // Writing to a string cannot fail.
        let _ = match (c, MATH.iter().find(|(symbol, _)| *symbol == c)) {
            (_, Some((_, command))) => write!(escaped, "\\ensuremath{{{command}}}"),
            ('_' | '$' | '&' | '%' | '#' | '{' | '}', _) => write!(escaped, "\\{c}"),
            ('<', _) => write!(escaped, "\\textless{{}}"),
            ('>', _) => write!(escaped, "\\textgreater{{}}"),
            ('|', _) => write!(escaped, "\\textbar{{}}"),
            ('~', _) => write!(escaped, "\\textasciitilde{{}}"),
            ('^', _) => write!(escaped, "\\textasciicircum{{}}"),
            ('\\', _) => write!(escaped, "\\textbackslash{{}}"),
            // Braces keep these out of ligatures.
            ('`', _) => write!(escaped, "{{`}}"),
            ('-' | '\'', _) if escaped.ends_with(c) => write!(escaped, "{{}}{c}"),
            _ if c.is_ascii() => write!(escaped, "{c}"),
            _ => write!(escaped, "\\lpletter{{{c}}}{{{:04X}}}", u32::from(c)),
        };
    }
    escaped
}

pub fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text))
}

/// `body`, after the definitions that it needs.
pub fn with_macros(body: String) -> String {
    if body.contains("\\lpletter") { format!("{LETTER_MACRO}{body}") } else { body }
}
