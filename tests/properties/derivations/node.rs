//! A derivation whose parts are plain text, so that a test can change any of them.

use serde_json::Value;

use super::super::{print, read};
use crate::language::syntax::Language;
use crate::language::term::Kind;

/// One use of a rule, with the derivations of its premises.
#[derive(Clone, Debug)]
pub struct ProofNode {
    pub rule: Option<String>,
    /// An evaluation has no context. No name is bound twice in one.
    pub context: Option<Vec<TextBinding>>,
    pub term: String,
    /// The same term with its substitution not yet carried out, if it has one.
    pub pending: Option<PendingSubstitution>,
    /// The value or the type.
    pub result: String,
    pub premises: Vec<ProofNode>,
}

/// `name : ty`
#[derive(Clone, Debug)]
pub struct TextBinding {
    pub name: String,
    pub ty: String,
}

/// `body[name ↦ value]`
#[derive(Clone, Debug)]
pub struct PendingSubstitution {
    pub body: String,
    pub name: String,
    pub value: String,
}

impl ProofNode {
    /// Reads what `trace` or `type --derivation` prints as JSON.
    pub fn from_json(json: &Value, language: Language) -> ProofNode {
        let mut node = ProofNode {
            rule: Some(string(&json["rule"])),
            context: None,
            term: string(&json["expr"]),
            pending: None,
            result: string(json.get("value").unwrap_or(&json["type"])),
            premises: Vec::new(),
        };
        if let Some(premises) = json["premises"].as_array() {
            node.premises = premises.iter().map(|it| ProofNode::from_json(it, language)).collect();
        }
        match json["env"].as_object() {
            Some(env) => {
                let bindings =
                    env.iter().map(|(name, ty)| TextBinding { name: name.clone(), ty: string(ty) });
                node.context = Some(bindings.collect());
            }
            None => node.note_substitution(language),
        }
        node
    }

    /// The last premise of App is about the function's body, with the argument substituted.
    fn note_substitution(&mut self, language: Language) {
        if self.rule.as_ref().is_some_and(|rule| rule.ends_with("App"))
            && let [function, argument, last] = &mut self.premises[..]
            && let Some(function) = read(&function.result, language)
            && let Kind::Lambda(parameter, body) = function.kind()
        {
            last.pending = Some(PendingSubstitution {
                body: print(body, language),
                name: parameter.name().to_string(),
                value: argument.result.clone(),
            });
        }
    }

    pub fn remove_rule_names(&mut self) {
        self.rule = None;
        for premise in &mut self.premises {
            premise.remove_rule_names();
        }
    }

    /// The type that the context gives to `name`.
    pub fn look_up(&self, name: &str) -> Option<&str> {
        let binding = self.context.as_ref()?.iter().find(|binding| binding.name == name)?;
        Some(&binding.ty)
    }

    pub fn size(&self) -> usize {
        1 + self.premises.iter().map(ProofNode::size).sum::<usize>()
    }

    /// The node with this `number`, where each node is counted before its premises.
    pub fn nth_mut(&mut self, number: usize) -> &mut ProofNode {
        let Some(mut number) = number.checked_sub(1) else { return self };
        for premise in &mut self.premises {
            if number < premise.size() {
                return premise.nth_mut(number);
            }
            number -= premise.size();
        }
        panic!("the tree has too few nodes");
    }
}

fn string(json: &Value) -> String {
    json.as_str().expect("it is a string").into()
}
