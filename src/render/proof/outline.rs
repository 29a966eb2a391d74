//! A derivation as `verify` reads it, and as a student would type it.

use super::{Proof, Relation};

pub const INDENT: &str = "  ";

pub fn render(proof: &Proof) -> String {
    let plain = |text: &str| text.replace('∀', "forall ");
    let mut text: String =
        proof.contexts.names.definitions(": ").iter().map(|line| plain(line) + "\n").collect();
    for row in &proof.rows {
        let parts = proof.parts(row);
        let indent = INDENT.repeat(row.depth);
        let rule = row.judgement.rule;
        let judgement = if proof.relation == Relation::HasType {
            let context = row.judgement.context.as_ref().map(|context| plain(&context.text(": ")));
            format!("{} |- {} : {}", context.unwrap_or_default(), parts.term, parts.result)
        } else {
            format!("{} => {}", parts.term, parts.result)
        };
        let remark = proof.remark(row).map_or(String::new(), |remark| format!("  // {remark}"));
        text += &format!("{indent}{}  [{rule}]{remark}\n", judgement.trim_start());
    }
    text
}
