//! The syntax tree, in every format.

use super::guides::{TreeRow, guides, json_tree};
use super::proof::depth_for;
use super::{Format, Screen, Style, count, fit, json_string};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::{Language, print_type};
use crate::language::term::{Binder, Constructor, Kind, Term, Type, UnaryOp};

/// A terminal gets a tree folded to about this many nodes, unless a depth is given.
const NODES_ON_TERMINAL: usize = 300;
/// Roughly the markup around a node in any format.
const BYTES_PER_NODE: usize = 48;

struct AstRow {
    depth: usize,
    node: &'static str,
    details: Vec<Detail>,
    /// How many nodes below this one are not shown.
    hidden: usize,
}

/// What tells a node from others of its sort: its JSON key, and its text.
struct Detail {
    key: &'static str,
    text: String,
}

pub fn render(
    term: &Term,
    language: Language,
    format: Format,
    max_depth: Option<usize>,
    screen: Screen,
    budget: &Budget,
) -> Result<String, Stop> {
    let is_on_terminal = screen.size.is_some() && format == Format::Text;
    let mut max_depth = max_depth;
    if max_depth.is_none() && is_on_terminal {
        max_depth = depth_for(depths_by_level(term), NODES_ON_TERMINAL);
    }
    let rows = rows(term, language, max_depth, budget)?;
    Ok(match format {
        Format::Json | Format::FlatJson => json_tree(&rows, format, "children", json_fields),
        Format::Dot => dot(&rows),
        Format::Picture => picture(&rows),
        _ => text(&rows, screen),
    })
}

/// The depths of the nodes nearest the root: enough of them to tell whether the tree is large.
fn depths_by_level(term: &Term) -> impl Iterator<Item = usize> {
    let mut queue = std::collections::VecDeque::from([(term, 0)]);
    let next = move || {
        let (term, depth) = queue.pop_front()?;
        queue.extend(term.kind().children().into_iter().map(|child| (child, depth + 1)));
        Some(depth)
    };
    std::iter::from_fn(next).take(NODES_ON_TERMINAL + 1)
}

fn rows(
    term: &Term,
    language: Language,
    max_depth: Option<usize>,
    budget: &Budget,
) -> Result<Vec<AstRow>, Stop> {
    let mut rows = Vec::new();
    let mut bytes = 0;
    let mut pending = vec![(term, 0)];
    while let Some((term, depth)) = pending.pop() {
        budget.tick()?;
        let (node, details) = describe(term.kind(), language);
        bytes += BYTES_PER_NODE + details.iter().map(|detail| detail.text.len()).sum::<usize>();
        if bytes > MAX_PRINTED_BYTES {
            return Err(Stop::PrintedSize);
        }
        let is_folded = max_depth == Some(depth);
        rows.push(AstRow {
            depth,
            node,
            details,
            hidden: if is_folded { term.size() - 1 } else { 0 },
        });
        if !is_folded {
            pending
                .extend(term.kind().children().into_iter().rev().map(|child| (child, depth + 1)));
        }
    }
    Ok(rows)
}

fn describe(kind: &Kind, language: Language) -> (&'static str, Vec<Detail>) {
    let detail = |key, text: &dyn ToString| Detail { key, text: text.to_string() };
    let ty = |ty: &Type| {
        let mut text = String::new();
        print_type(ty, language, MAX_PRINTED_BYTES, &mut text);
        Detail { key: "type", text }
    };
    let binder = |binder: &Binder| {
        let mut details = vec![detail("name", binder.name())];
        if let Some(annotation) = binder.annotation() {
            details.push(ty(&annotation.ty));
        }
        details
    };
    match kind {
        Kind::Int(integer) => ("Int", vec![detail("value", integer)]),
        Kind::Bool(truth) => ("Bool", vec![detail("value", truth)]),
        Kind::Unit => ("Unit", vec![]),
        Kind::Nil(element) => ("Nil", element.iter().map(ty).collect()),
        Kind::Var(name) => ("Var", vec![detail("name", name)]),
        Kind::Unary(op, _) => match (language.unary_word(*op), op) {
            (_, UnaryOp::Absurd) => ("MatchEmpty", vec![]),
            (Some(word), _) => ("UnOp", vec![detail("op", &word)]),
            (_, UnaryOp::Project(side)) => ("Proj", vec![detail("op", &side.pick(".1", ".2"))]),
            (_, UnaryOp::Inject(side)) => ("Inj", vec![detail("op", &side.pick("$1", "$2"))]),
            (_, UnaryOp::Negate) => ("UnOp", vec![detail("op", &"-")]),
            (None, UnaryOp::Not | UnaryOp::IsNil | UnaryOp::ListPart(_) | UnaryOp::Fix) => {
                unreachable!("a language that has this operator has a word for it")
            }
        },
        Kind::Binary(op, ..) => ("BinOp", vec![detail("op", &op.symbol())]),
        Kind::Build(Constructor::Cons | Constructor::LazyCons, ..) => ("Cons", vec![]),
        Kind::Build(..) => ("Pair", vec![]),
        Kind::If(..) => ("If", vec![]),
        Kind::Lambda(parameter, _) => ("Lambda", binder(parameter)),
        Kind::App(..) => ("App", vec![]),
        Kind::Let(name, ..) => ("Let", binder(name)),
        Kind::Fix(name, _) => ("Fix", binder(name)),
        Kind::MatchList { pattern: [head, tail], .. } => {
            ("Match", vec![detail("head", head.name()), detail("tail", tail.name())])
        }
        Kind::MatchSum { left, right, .. } => {
            ("MatchSum", vec![detail("left", left.name()), detail("right", right.name())])
        }
        Kind::Case(..) => ("Case", vec![]),
        Kind::Annotated(_, annotation) => ("Annot", vec![ty(&annotation.ty)]),
    }
}

impl TreeRow for AstRow {
    fn depth(&self) -> usize {
        self.depth
    }
}

impl AstRow {
    /// The details as they would be written, each with a space before it.
    fn details_text(&self) -> String {
        let written = |Detail { key, text }: &Detail| match *key {
            "type" => format!(" : {text}"),
            "tail" => format!(" :: {text}"),
            "right" => format!(" | {text}"),
            _ => format!(" {text}"),
        };
        self.details.iter().map(written).collect()
    }

    fn hidden_text(&self) -> String {
        if self.hidden == 0 {
            String::new()
        } else {
            format!(" ⋯ {} hidden", count(self.hidden, "node"))
        }
    }
}

fn text(rows: &[AstRow], screen: Screen) -> String {
    let paint = |style, text: &str| screen.palette.paint(style, text);
    let line = |(row, guide): (&AstRow, String)| {
        let details = row.details_text();
        let details =
            screen.size.map_or(details.as_str().into(), |size| fit(&details, size.columns));
        format!(
            "{}{}{details}{}\n",
            paint(Style::Faint, &guide),
            paint(Style::Rule, row.node),
            paint(Style::Faint, &row.hidden_text())
        )
    };
    rows.iter().zip(guides(rows, screen.columns())).map(line).collect()
}

fn json_fields(row: &AstRow) -> String {
    let mut json = format!("\"node\": \"{}\"", row.node);
    for Detail { key, text } in &row.details {
        json += &format!(", \"{key}\": {}", json_string(text));
    }
    if row.hidden > 0 {
        json += &format!(", \"hidden\": {}", row.hidden);
    }
    json
}

fn picture(rows: &[AstRow]) -> String {
    let row = |row: &AstRow| {
        let detail = row.details_text() + &row.hidden_text();
        serde_json::json!({ "depth": row.depth, "node": row.node, "detail": detail })
    };
    serde_json::json!({ "kind": "tree", "rows": rows.iter().map(row).collect::<Vec<_>>() })
        .to_string()
}

/// No name, operator or type contains `"` or `\`, the two characters that a DOT string escapes.
fn dot(rows: &[AstRow]) -> String {
    let mut dot = String::from(concat!(
        "digraph ast {\n",
        "  ordering=out;\n",
        "  node [shape=box, style=rounded, fontname=\"monospace\"];\n",
        "  edge [arrowhead=none];\n",
    ));
    let mut ancestors: Vec<usize> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        dot += &format!(
            "  n{index} [label=\"{}{}{}\"];\n",
            row.node,
            row.details_text(),
            row.hidden_text()
        );
        ancestors.truncate(row.depth);
        if let Some(parent) = ancestors.last() {
            dot += &format!("  n{parent} -> n{index};\n");
        }
        ancestors.push(index);
    }
    dot + "}\n"
}
