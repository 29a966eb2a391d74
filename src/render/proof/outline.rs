//! A derivation as `verify` reads it, and as a student would type it.

use super::{ContextEntry, Proof, Relation};

pub const INDENT: &str = "  ";

pub fn render(proof: &Proof) -> String {
    let mut text = String::new();
    for row in &proof.rows {
        let (parts, indent, rule) =
            (proof.parts(row), INDENT.repeat(row.depth), row.judgement.rule);
        let judgement = if proof.relation == Relation::HasType {
            let entry = |ContextEntry { name, meaning }: &ContextEntry| {
                format!("{name}: {}", meaning.replace('∀', "forall "))
            };
            let context: Vec<String> = row.judgement.context.iter().flatten().map(entry).collect();
            format!("{} |- {} : {}", context.join(", "), parts.term, parts.result)
        } else {
            format!("{} => {}", parts.term, parts.result)
        };
        let remark = proof.remark(row).map_or(String::new(), |remark| format!("  // {remark}"));
        text += &format!("{indent}{}  [{rule}]{remark}\n", judgement.trim_start());
    }
    text
}
