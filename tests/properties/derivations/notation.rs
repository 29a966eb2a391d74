//! Writes a derivation in each of the ways that students do.

use super::node::{PendingSubstitution, ProofNode, TextBinding};

/// The columns between two trees that stand side by side.
const GAP: usize = 3;

#[derive(Clone, Copy, Debug)]
enum TreeLayout {
    /// An outline, with this indentation for each level.
    Outline(&'static str),
    /// A drawing, with the premises of a bar in one row.
    SideBySide,
    /// A drawing, with the premises of a bar one under another.
    Stacked,
}

const LAYOUTS: [TreeLayout; 4] = [
    TreeLayout::Outline("  "),
    TreeLayout::Outline("\t"),
    TreeLayout::SideBySide,
    TreeLayout::Stacked,
];

#[derive(Clone, Copy, Debug)]
pub struct Notation {
    layout: TreeLayout,
    maps_to: &'static str,
    empty_context: &'static str,
    evaluates: &'static str,
    turnstile: &'static str,
    lambda: &'static str,
    arrow: &'static str,
    label_brackets: [&'static str; 2],
    stroke: &'static str,
    has_conditions: bool,
    has_substitutions: bool,
    names_contexts: bool,
    defines_contexts_first: bool,
}

/// The digit of `number` at this `position` in base 3 chooses one of three `options`.
fn by_digit<T: Copy>(number: usize, position: u32, options: [T; 3]) -> T {
    options[number / 3_usize.pow(position) % 3]
}

impl Notation {
    /// One random number chooses the layout and the spellings, and the other what else is written.
    pub fn chosen_by(layout_die: usize, extras_die: usize) -> Notation {
        let spellings = layout_die / LAYOUTS.len();
        Notation {
            layout: LAYOUTS[layout_die % LAYOUTS.len()],
            maps_to: by_digit(spellings, 0, ["|->", "↦", ":="]),
            empty_context: by_digit(spellings, 0, ["", "· ", "∅ "]),
            evaluates: by_digit(spellings, 1, ["=>", "⇓", "↓↓"]),
            turnstile: by_digit(spellings, 1, ["|-", "⊢", " ⊢"]),
            lambda: by_digit(spellings, 2, ["lambda ", "λ", "\\"]),
            arrow: by_digit(spellings, 3, [" -> ", " → ", "->"]),
            label_brackets: by_digit(spellings, 4, [["[", "]"], ["(", ")"], ["", ""]]),
            defines_contexts_first: by_digit(spellings, 5, [true, false, true]),
            stroke: by_digit(spellings, 6, ["-", "─", "-"]),
            has_conditions: extras_die & 1 != 0,
            has_substitutions: extras_die & 2 != 0,
            names_contexts: extras_die & 4 != 0,
        }
    }

    pub fn write(&self, root: &ProofNode) -> String {
        let mut named_contexts = Vec::new();
        let tree = self.rows(root, &mut named_contexts).join("\n");
        let mut definitions = String::new();
        for (index, context) in named_contexts.iter().enumerate() {
            definitions += &format!("Γ{} = {context}\n", index + 1);
        }
        if self.defines_contexts_first {
            format!("{definitions}{tree}")
        } else {
            format!("{tree}\n{definitions}")
        }
    }

    /// The rows of the tree at `node`. The contexts that it names are added to `named_contexts`.
    fn rows(&self, node: &ProofNode, named_contexts: &mut Vec<String>) -> Vec<String> {
        let judgement = self.judgement(node, named_contexts);
        let mut premises = Vec::new();
        for premise in &node.premises {
            premises.push(self.rows(premise, named_contexts));
        }
        if self.has_conditions
            && let Some(condition) = side_condition(node)
        {
            premises.push(vec![condition]);
        }
        let [open, close] = self.label_brackets;
        let label = match &node.rule {
            Some(rule) => format!(" {open}{rule}{close}"),
            None => String::new(),
        };
        let mut rows = match self.layout {
            TreeLayout::Outline(indentation) => {
                let mut rows = vec![judgement + &label];
                rows.extend(premises.concat().iter().map(|row| format!("{indentation}{row}")));
                return rows;
            }
            TreeLayout::SideBySide => side_by_side(&premises),
            TreeLayout::Stacked => premises.concat(),
        };
        let above = rows.last().map_or(0, |row| width(row));
        rows.push(self.stroke.repeat(above.max(width(&judgement))) + &label);
        rows.push(judgement);
        rows
    }

    fn judgement(&self, node: &ProofNode, named_contexts: &mut Vec<String>) -> String {
        let term = match &node.pending {
            Some(PendingSubstitution { body, name, value }) if self.has_substitutions => {
                format!("({body})[{name} {} {value}]", self.maps_to)
            }
            _ => node.term.clone(),
        };
        let judgement = match &node.context {
            None => format!("{term} {} {}", self.evaluates, node.result),
            Some(bindings) => {
                let context = self.context(bindings, named_contexts);
                format!("{context}{} {term} : {}", self.turnstile, node.result)
            }
        };
        judgement.trim_start().replace("lambda ", self.lambda).replace(" -> ", self.arrow)
    }

    fn context(&self, bindings: &[TextBinding], named_contexts: &mut Vec<String>) -> String {
        if bindings.is_empty() {
            return self.empty_context.into();
        }
        let bindings: Vec<String> =
            bindings.iter().map(|TextBinding { name, ty }| format!("{name} : {ty}")).collect();
        let context = bindings.join(", ");
        if !self.names_contexts {
            return context;
        }
        if let Some(index) = named_contexts.iter().position(|named| *named == context) {
            return format!("Γ{} ", index + 1);
        }
        named_contexts.push(context);
        format!("Γ{} ", named_contexts.len())
    }
}

/// A side condition for `node`. It is made from the node's own parts, so it is right if the node is.
fn side_condition(node: &ProofNode) -> Option<String> {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let is_typing_of_if = matches!(node.rule.as_deref(), Some("T-If" | "TyCond"));
    let words: Vec<&str> = node.term.split(' ').collect();
    match (&node.context, &words[..], &node.premises[..]) {
        (None, [x, op @ ("+" | "*" | "<"), y], [a, b]) if is_number(x) && is_number(y) => {
            Some(format!("{} {op} {} = {}", a.result, b.result, node.result))
        }
        (Some(_), [name], []) if node.look_up(name).is_some() => {
            Some(format!("Γ({name}) = {}", node.result))
        }
        (Some(_), ["if", ..], [_, a, b]) if is_typing_of_if => {
            Some(format!("({} = {})", a.result, b.result))
        }
        _ => None,
    }
}

/// Puts `trees` next to each other, with their last rows level.
fn side_by_side(trees: &[Vec<String>]) -> Vec<String> {
    let height = trees.iter().map(Vec::len).max().unwrap_or(0);
    let mut rows = vec![String::new(); height];
    for tree in trees {
        let columns = GAP + tree.iter().map(|row| width(row)).max().unwrap_or(0);
        let top = height - tree.len();
        for (index, row) in rows.iter_mut().enumerate() {
            let part = if index < top { "" } else { &tree[index - top] };
            *row += part;
            *row += &" ".repeat(columns - width(part));
        }
    }
    rows.iter().map(|row| row.trim_end().into()).collect()
}

fn width(row: &str) -> usize {
    row.chars().count()
}
