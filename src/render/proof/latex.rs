//! A derivation for the `bussproofs` package.

use super::{Proof, Relation, Row};
use crate::render::guides::{Visit, nest};
use crate::render::latex::{code, escape, with_macros};

const INFERENCES: [&str; 5] =
    ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC"];

pub fn render(proof: &Proof) -> String {
    let mut text = String::from("\\begin{prooftree}\\frenchspacing\n");
    nest(
        &proof.rows,
        |row| row.depth,
        |visit| {
            let Visit::Close { row, mut children } = visit else { return };
            let indent = "  ".repeat(1 + row.depth.min(20));
            if let Some(remark) = proof.remark(row) {
                text += &format!(
                    "{indent}\\AxiomC{{\\textit{{{}}}}}\n",
                    escape(&remark.replace('`', ""))
                );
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
