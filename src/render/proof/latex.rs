//! A derivation for the `bussproofs` package.

use super::{Proof, Relation, Row, bars};
use crate::render::guides::{Visit, nest};
use crate::render::latex::{code, italic_remark, with_macros};
use crate::render::{Screen, Size};

const INFERENCES: [&str; 5] =
    ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC"];

/// About how wide a drawing in text can be if its tree is to fit a page.
const PAGE_COLUMNS: usize = 70;
const SHRINK_TO_FIT: &str =
    "  % With \\usepackage{graphicx}, a tree that is too wide shrinks to fit.
  \\ifdefined\\resizebox\\let\\lptree\\DisplayProof\\def\\DisplayProof{\\sbox0{\\lptree}%
    \\resizebox{\\ifdim\\wd0>\\linewidth\\linewidth\\else\\wd0\\fi}{!}{\\usebox0}}\\fi
";

pub fn render(proof: &Proof) -> String {
    let page = Screen { size: Some(Size { columns: PAGE_COLUMNS, rows: 0 }), ..Screen::default() };
    let shrink = if bars::render(proof, page).is_none() { SHRINK_TO_FIT } else { "" };
    let mut text = format!("\\begin{{prooftree}}\\frenchspacing\n{shrink}");
    nest(
        &proof.rows,
        |row| row.depth,
        |visit| {
            let Visit::Close { row, mut children } = visit else { return };
            let indent = "  ".repeat(1 + row.depth.min(20));
            if let Some(remark) = proof.remark(row) {
                text += &format!("{indent}\\AxiomC{{{}}}\n", italic_remark(&remark));
                children += 1;
            }
            let axiom = if children == 0 { "\\AxiomC{}" } else { "" };
            let (rule, inference) = (row.judgement.rule, INFERENCES[children]);
            text += &format!(
                "{indent}{axiom}\\RightLabel{{\\scriptsize\\textsc{{{rule}}}}}\\{inference}{{${}$}}\n",
                judgement(proof, row)
            );
        },
    );
    format!("% Needs \\usepackage{{bussproofs}}\n{}", with_macros(text + "\\end{prooftree}\n"))
}

fn judgement(proof: &Proof, row: &Row) -> String {
    let parts = proof.parts(row);
    let context = match (&row.judgement.context, parts.context) {
        (Some(entries), _) if entries.is_empty() => "\\emptyset \\vdash ".into(),
        (_, Some(context)) => format!("{} \\vdash ", code(&context)),
        (_, None) => String::new(),
    };
    let symbol = if proof.relation == Relation::Evaluates { "\\Downarrow" } else { ":" };
    format!("{context}{} {symbol} {}", code(&parts.term), code(&parts.result))
}
