//! A derivation as one page that needs no other file. Each conclusion folds its premises.

use html_escape::encode_safe as escape;

use super::{Proof, Row, depth_for};
use crate::render::guides::{Visit, nest};

/// About how many rule uses are unfolded when the page opens.
const UNFOLDED_AT_FIRST: usize = 200;

/// Browsers flatten markup that nests more than about 500 deep. The page's script joins the parts.
const SECTION_DEPTH: usize = 200;

fn starts_section(row: &Row) -> bool {
    row.depth > 0 && row.depth.is_multiple_of(SECTION_DEPTH)
}

pub fn render(proof: &Proof) -> String {
    let open_depth = depth_for(proof.rows.iter().map(|row| row.depth), UNFOLDED_AT_FIRST);
    // The tree, and after it the parts that lie too deep to be written inside it.
    let mut sections = vec![String::new()];
    let mut open_sections = vec![0];
    nest(&proof.rows, |visit| match visit {
        Visit::Open { row, .. } => {
            let open = if open_depth.is_none_or(|depth| row.depth < depth) { " open" } else { "" };
            if starts_section(row) {
                let outer = open_sections[open_sections.len() - 1];
                let id = sections.len();
                sections[outer] +=
                    &format!("<a class=\"later\" href=\"#part{id}\">continued in part {id}</a>");
                sections.push(format!(
                    "<section id=\"part{id}\" data-depth=\"{}\"><h2>Part {id}</h2>",
                    row.depth
                ));
                open_sections.push(id);
            }
            let body = &mut sections[open_sections[open_sections.len() - 1]];
            *body += &format!("<details{open}><summary>{}</summary>\n", judgement(proof, row));
        }
        Visit::Close { row, .. } => {
            let body = &mut sections[open_sections[open_sections.len() - 1]];
            if let Some(remark) = proof.remark(row) {
                let class = if row.hidden > 0 { "hidden" } else { "failure" };
                *body += &format!("<p class=\"{class}\">{}</p>", escape(&remark));
            }
            *body += "</details>";
            if starts_section(row) {
                *body += "</section>";
                open_sections.pop();
            }
        }
    });
    let names = proof
        .context_names()
        .into_iter()
        .map(|line| format!("<p class=\"context\">{}</p>\n", escape(&line)));
    let body: String = names.chain(sections).collect();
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
