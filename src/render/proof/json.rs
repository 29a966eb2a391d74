//! A derivation as JSON.

use serde_json::json;

use super::{ContextEntry, Proof, Relation, Row, latex};
use crate::render::{Palette, json_string};

pub fn fields(proof: &Proof, row: &Row) -> String {
    let judgement = &row.judgement;
    let result_key = if proof.relation != Relation::HasType { "value" } else { "type" };
    let mut fields = vec![format!("\"rule\": {}", json_string(judgement.rule))];
    if let Some(context) = &judgement.context {
        let entry = |ContextEntry { name, meaning }: &ContextEntry| {
            format!("{}: {}", json_string(name), json_string(meaning))
        };
        fields.push(format!(
            "\"env\": {{{}}}",
            context.entries.iter().map(entry).collect::<Vec<_>>().join(", ")
        ));
    }
    fields.push(format!("\"expr\": {}", json_string(&judgement.term)));
    fields.push(format!(
        "\"{result_key}\": {}",
        judgement.result.as_deref().map_or("null".into(), json_string)
    ));
    if let Some(failure) = &proof.failure
        && (judgement.result.is_none() || row.depth == 0)
    {
        fields.push(format!("\"error\": {}", json_string(failure)));
    }
    if row.hidden > 0 {
        fields.push(format!("\"hidden\": {}", row.hidden));
    }
    fields.join(", ")
}

pub fn picture(proof: &Proof, palette: Palette) -> String {
    let row = |row: &Row| {
        let text = proof.line(&proof.parts(row), palette);
        json!({
            "depth": row.depth,
            "text": text,
            "rule": row.judgement.rule,
            "remark": proof.remark(row),
            "isDeadEnd": row.is_dead_end,
        })
    };
    let rows: Vec<_> = proof.rows.iter().map(row).collect();
    let picture = json!({
        "kind": "derivation",
        "contexts": proof.context_names(),
        "rows": rows,
        "latex": latex::render(proof),
    });
    picture.to_string()
}
