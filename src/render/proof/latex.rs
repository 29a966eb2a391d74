//! A derivation for the `bussproofs` package. One that is too large for a page is set in smaller
//! type, as several trees that refer to one another by name.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::contexts::ShownContext;
use super::pages::{ConclusionSize, MAX_ABOVE_BAR, NAMES_IN_LINE, split};
use super::{Proof, Relation, Row};
use crate::language::outcome::children;
use crate::render::fit;
use crate::render::latex::{code, italic_remark, with_macros};

const INFERENCES: [&str; MAX_ABOVE_BAR + 1] =
    ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC"];

/// The points that a typewriter character takes in the normal size and in `\footnotesize`, in a
/// document of 10 pt. Larger classes have wider pages too.
const NORMAL_CHARACTER: f32 = 5.25;
const SMALL_CHARACTER: f32 = 4.3;
const LABEL_CHARACTER: f32 = 5.6;
/// The characters on one line of a judgement, which leaves room for the longest label.
const LINE_LENGTH: usize = 58;
/// A judgement that would take more lines than a page has is cut.
const LONGEST_PART: usize = 12 * LINE_LENGTH;
/// What a character that pdflatex has no font for can take, as `[U+540D]`.
const CODE_LENGTH: usize = 8;

/// One line of a judgement: its LaTeX, and its length in characters.
#[derive(Default)]
struct LatexLine {
    latex: String,
    length: usize,
}

pub fn render(proof: &Proof) -> String {
    let premises = children(proof.rows.iter().map(|row| row.depth));
    let judgements: Vec<Vec<LatexLine>> =
        proof.rows.iter().map(|row| judgement(proof, row)).collect();
    let split_at = |character: f32| {
        let conclusion = |(row, lines): (&Row, &Vec<LatexLine>)| ConclusionSize {
            width: character * lines.iter().map(|line| line.length).max().unwrap_or(0) as f32,
            lines: lines.len(),
            label_width: LABEL_CHARACTER * (1 + row.judgement.rule.len()) as f32,
            remark_width: remark(proof, row).map(|remark| character * remark.width() as f32),
        };
        split(&proof.rows.iter().zip(&judgements).map(conclusion).collect::<Vec<_>>(), &premises)
    };
    let is_small = split_at(NORMAL_CHARACTER).contains(&true)
        || judgements.iter().any(|lines| lines.len() > 1);
    let is_apart = split_at(if is_small { SMALL_CHARACTER } else { NORMAL_CHARACTER });

    let mut writer = LatexWriter {
        proof,
        premises: &premises,
        judgements: &judgements,
        is_apart,
        trees: vec![0],
        numbers: FxHashMap::default(),
        text: String::new(),
    };
    for line in proof.context_names() {
        writer.text +=
            &format!("\\par{{\\noindent\\raggedright\\frenchspacing {}\\par}}\n", code(&line));
    }
    let mut number = 0;
    while let Some(&root) = writer.trees.get(number) {
        let size = if is_small { "\\footnotesize" } else { "" };
        if number > 0 {
            writer.text += &format!(
                "\\par\\noindent\\begin{{minipage}}{{\\linewidth}}\\smallskip{} is\\vspace{{-1ex}}\n",
                name(number)
            );
        }
        writer.text += &format!("\\begin{{prooftree}}\\frenchspacing{size}\n");
        writer.tree(root, 1);
        writer.text += if number > 0 {
            "\\end{prooftree}\\smallskip\\end{minipage}\n"
        } else {
            "\\end{prooftree}\n"
        };
        number += 1;
    }
    format!("% Needs \\usepackage{{bussproofs}}\n{}", with_macros(writer.text))
}

/// In the normal size, so that the subscript is no smaller than a rule's name.
fn name(number: usize) -> String {
    format!("\\normalsize$\\mathcal{{D}}_{{{number}}}$")
}

fn remark(proof: &Proof, row: &Row) -> Option<String> {
    proof.remark(row).map(|remark| fit(&remark, LINE_LENGTH - 14).into())
}

struct LatexWriter<'a> {
    proof: &'a Proof,
    premises: &'a [Vec<usize>],
    judgements: &'a [Vec<LatexLine>],
    is_apart: Vec<bool>,
    /// The root of each tree, by its number.
    trees: Vec<usize>,
    /// A judgement that is derived twice is drawn once.
    numbers: FxHashMap<String, usize>,
    text: String,
}

impl LatexWriter<'_> {
    /// Recurses no deeper than a page is high.
    fn tree(&mut self, index: usize, level: usize) {
        let row = &self.proof.rows[index];
        let indent = "  ".repeat(level);
        let premises = &self.premises[index];
        let remark = remark(self.proof, row);
        let mut count = premises.len();
        if count + usize::from(remark.is_some()) > MAX_ABOVE_BAR {
            let names: Vec<String> =
                premises.iter().map(|&premise| self.name_of(premise)).collect();
            let lines: Vec<String> =
                names.chunks(NAMES_IN_LINE).map(|line| line.join("\\enspace")).collect();
            self.text += &format!("{indent}  \\AxiomC{{\\shortstack{{{}}}}}\n", lines.join("\\\\"));
            count = 1;
        } else {
            for &premise in premises {
                if self.is_apart[premise] {
                    let name = self.name_of(premise);
                    self.text += &format!("{indent}  \\AxiomC{{{name}}}\n");
                } else {
                    self.tree(premise, level + 1);
                }
            }
        }
        if let Some(remark) = remark {
            self.text += &format!("{indent}\\AxiomC{{{}}}\n", italic_remark(&remark));
            count += 1;
        }
        let axiom = if count == 0 { "\\AxiomC{}" } else { "" };
        let rule = row.judgement.rule;
        let inference = INFERENCES[count];
        self.text += &format!(
            "{indent}{axiom}\\RightLabel{{\\scriptsize\\textsc{{{rule}}}}}\\{inference}{{{}}}\n",
            self.stacked(index)
        );
    }

    /// The name of a tree that is set apart, which is then drawn later.
    fn name_of(&mut self, root: usize) -> String {
        let next = self.trees.len();
        let number = *self.numbers.entry(self.stacked(root)).or_insert(next);
        if number == next {
            self.trees.push(root);
        }
        name(number)
    }

    fn stacked(&self, index: usize) -> String {
        let lines: Vec<String> =
            self.judgements[index].iter().map(|line| format!("${}$", line.latex)).collect();
        match &lines[..] {
            [only] => only.clone(),
            _ => format!("\\shortstack[l]{{\\strut{}}}", lines.join("\\\\\\strut")),
        }
    }
}

fn length(text: &str) -> usize {
    text.chars().map(|c| if c < '\u{400}' || "↦∀∅…".contains(c) { 1 } else { CODE_LENGTH }).sum()
}

fn judgement(proof: &Proof, row: &Row) -> Vec<LatexLine> {
    let parts = proof.parts(row);
    let mut lines = vec![LatexLine::default()];
    match (&row.judgement.context, parts.context) {
        (Some(context), _) if *context == ShownContext::default() => {
            lines[0] = LatexLine { latex: "\\emptyset \\vdash ".into(), length: 4 }
        }
        (_, Some(context)) => add(&mut lines, &context, " \\vdash "),
        (_, None) => {}
    }
    add(
        &mut lines,
        &parts.term,
        if proof.relation != Relation::HasType { " \\Downarrow " } else { " : " },
    );
    add(&mut lines, &parts.result, "");
    lines
}

/// Adds `text` and the symbol after it, on as many lines as they need.
fn add(lines: &mut Vec<LatexLine>, text: &str, symbol: &str) {
    let text = fit(text, LONGEST_PART);
    let mut line = lines.pop().unwrap_or_default();
    let mut rest = &*text;
    while line.length + length(rest) > LINE_LENGTH {
        let room = LINE_LENGTH.saturating_sub(line.length);
        let fitting = rest
            .char_indices()
            .map(|(end, _)| end)
            .take_while(|&end| length(&rest[..end]) <= room)
            .last();
        let end = fitting.unwrap_or(0);
        let end = match rest[..end].rfind(' ') {
            Some(space) if line.length == 0 || length(rest) > LINE_LENGTH => space,
            None if line.length == 0 => end,
            // The text starts on a line of its own, where it fits or has more room.
            _ => 0,
        };
        if end > 0 {
            line.latex += &code(&rest[..end]);
            line.length += length(&rest[..end]);
        }
        lines.push(std::mem::take(&mut line));
        rest = rest[end..].trim_start();
    }
    line.length += length(rest) + if symbol.is_empty() { 0 } else { 3 };
    line.latex += &(code(rest) + symbol);
    lines.push(line);
}
