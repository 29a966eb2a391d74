//! A derivation as one page that needs no other file. Each conclusion folds its premises.

use html_escape::encode_safe as escape;

use super::{Proof, Row, depth_for};
use crate::render::guides::{Visit, nest};

/// About how many rule uses are unfolded when the page opens.
const UNFOLDED_AT_FIRST: usize = 200;

pub fn render(proof: &Proof) -> String {
    let open_depth = depth_for(proof.rows.iter().map(|row| row.depth), UNFOLDED_AT_FIRST);
    let mut body = String::new();
    nest(
        &proof.rows,
        |row| row.depth,
        |visit| match visit {
            Visit::Open { row, .. } => {
                let open =
                    if open_depth.is_none_or(|depth| row.depth < depth) { " open" } else { "" };
                body += &format!("<details{open}><summary>{}</summary>\n", judgement(proof, row));
            }
            Visit::Close { row, .. } => {
                if let Some(remark) = proof.remark(row) {
                    let class = if row.hidden > 0 { "hidden" } else { "failure" };
                    body += &format!("<p class=\"{class}\">{}</p>", escape(&remark));
                }
                body += "</details>";
            }
        },
    );
    let title =
        proof.rows.first().map_or("".into(), |root| crate::render::fit(&root.judgement.term, 60));
    let (head, tail) =
        include_str!("page.html").split_once("<!-- derivation -->").unwrap_or_default();
    format!("{}{body}{tail}", head.replace("<!-- title -->", &escape(&title)))
}

fn judgement(proof: &Proof, row: &Row) -> String {
    let parts = proof.parts(row);
    let context = parts.context.map_or(String::new(), |context| {
        format!("<span class=\"context\">{} ⊢</span> ", escape(&context))
    });
    format!(
        "<span class=\"rule\">{}</span> {context}<code>{}</code> <b>{}</b> <code class=\"result\">{}</code>",
        row.judgement.rule,
        escape(&parts.term),
        proof.symbol(),
        escape(&parts.result),
    )
}
