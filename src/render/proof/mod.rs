//! Derivations of values and of types, in every format.

mod bars;
mod contexts;
mod html;
mod indented;
mod json;
mod latex;
mod outline;
mod pages;

pub use contexts::{ContextEntry, ContextNames, ShownContext};

use super::{Format, Palette, Screen, Style, count};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::{Derivation, Inference};
use crate::language::syntax::Language;
use crate::render::guides::{TreeRow, json_tree};
use contexts::TypingContexts;

/// A terminal gets a derivation folded to about this many rule uses, unless a depth is given.
const RULE_USES_ON_TERMINAL: usize = 120;

/// A derivation with its terms printed.
pub struct Proof {
    language: Language,
    relation: Relation,
    rows: Vec<Row>,
    contexts: TypingContexts,
    /// A line for each name that the judgements use for an environment or a closure.
    pub abbreviations: Vec<String>,
    /// Why the derivation has no result.
    pub failure: Option<String>,
    /// Whether rule uses were dropped to keep within the limit on printed size.
    pub is_too_long: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Evaluates,
    /// The same, in a tree that has only the calls.
    Calls,
    HasType,
}

impl Relation {
    /// What one line of its tree is.
    pub fn noun(self) -> &'static str {
        if self == Relation::Calls { "call" } else { "rule" }
    }
}

/// The parts of `context ⊢ term ⇓ result`.
pub struct Judgement {
    pub rule: &'static str,
    /// For a typing, this starts as what the rule use adds to its conclusion's context.
    pub context: Option<ShownContext>,
    pub term: String,
    pub result: Option<String>,
}

struct Row {
    depth: usize,
    judgement: Judgement,
    /// How many rule uses above this one are not shown.
    hidden: usize,
    /// Whether the derivation got stuck or was cut exactly here.
    is_dead_end: bool,
}

impl TreeRow for Row {
    fn depth(&self) -> usize {
        self.depth
    }
}

/// The greatest depth to which `derivation` is short enough for a terminal.
pub fn comfortable_depth<C, R>(derivation: &Derivation<C, R>) -> Option<usize> {
    let depths = derivation.inferences.iter().map(|inference| inference.depth);
    depth_for(depths, RULE_USES_ON_TERMINAL)
}

/// The greatest depth down to which there are at most `max_rows` rows, or `None` if all fit.
pub fn depth_for(depths: impl Iterator<Item = usize>, max_rows: usize) -> Option<usize> {
    let mut at_depth = vec![0; max_rows + 1];
    for depth in depths {
        if let Some(rows) = at_depth.get_mut(depth) {
            *rows += 1;
        }
    }
    let mut total = 0;
    for (depth, rows) in at_depth.into_iter().enumerate() {
        total += rows;
        if total > max_rows {
            return Some(depth.saturating_sub(1));
        }
    }
    None
}

impl Proof {
    /// Prints the rule uses of `derivation` that lie at most `max_depth` above its root.
    pub fn new<C, R>(
        derivation: &Derivation<C, R>,
        language: Language,
        relation: Relation,
        format: Format,
        max_depth: Option<usize>,
        budget: &Budget,
        mut print: impl FnMut(&Inference<C, R>) -> Result<Judgement, Stop>,
    ) -> Result<Proof, Stop> {
        let mut proof = Proof {
            language,
            relation,
            rows: Vec::new(),
            contexts: TypingContexts::new(),
            abbreviations: Vec::new(),
            failure: None,
            is_too_long: false,
        };
        let mut bytes = 0;
        // The rows from the root to the latest one.
        let mut ancestors: Vec<usize> = Vec::new();
        for (index, inference) in derivation.inferences.iter().enumerate() {
            budget.tick()?;
            let depth = inference.depth;
            ancestors.truncate(depth);
            if !proof.is_too_long && max_depth.is_none_or(|max| depth <= max) {
                let printed = print(inference)
                    .and_then(|judgement| proof.admit(judgement, depth, format, &mut bytes));
                match printed {
                    Ok(judgement) => {
                        ancestors.push(proof.rows.len());
                        let is_dead_end = derivation.unfinished() == Some(index);
                        proof.rows.push(Row { depth, judgement, hidden: 0, is_dead_end });
                        continue;
                    }
                    Err(Stop::PrintedSize) => proof.is_too_long = true,
                    Err(stop) => return Err(stop),
                }
            }
            // A rule use that is not shown is counted at its nearest ancestor that is.
            let Some(&ancestor) = ancestors.last() else { return Err(Stop::PrintedSize) };
            proof.rows[ancestor].hidden += 1;
        }
        Ok(proof)
    }

    /// Completes the context of a typing, and adds the judgement's size to `bytes`. Fails if that
    /// passes the limit on printed size.
    fn admit(
        &mut self,
        mut judgement: Judgement,
        depth: usize,
        format: Format,
        bytes: &mut usize,
    ) -> Result<Judgement, Stop> {
        if self.relation == Relation::HasType
            && let Some(context) = &mut judgement.context
        {
            // What is added counts here, since a name may stand for it from now on.
            *bytes += context.text("").len();
            let added = std::mem::take(&mut context.entries);
            *context = self.contexts.extend(depth, added, format == Format::Json);
        }
        *bytes += judgement.bytes();
        if *bytes > MAX_PRINTED_BYTES { Err(Stop::PrintedSize) } else { Ok(judgement) }
    }

    pub fn render(&self, format: Format, screen: Screen) -> String {
        match format {
            Format::Json | Format::FlatJson => {
                json_tree(&self.rows, format, "premises", |row| json::fields(self, row))
            }
            Format::Picture => json::picture(self, screen.palette),
            Format::Latex => latex::render(self),
            Format::Outline => outline::render(self),
            Format::Html => html::render(self),
            Format::Text | Format::Dot | Format::Svg => self.text(screen),
        }
    }

    /// The names of long contexts, then the tree: with bars if that fits the screen, or else indented.
    fn text(&self, screen: Screen) -> String {
        let mut text = String::new();
        let names = self.context_names();
        if !names.is_empty() {
            text += &screen.palette.paint(Style::Faint, &(names.join("\n") + "\n"));
            text.push('\n');
        }
        if self.relation != Relation::Calls
            && let Some(tree) = bars::render(self, screen)
        {
            text += &tree;
        } else {
            text += &indented::render(self, screen);
        }
        // A failure shows in the tree, unless that part of it is folded.
        if let Some(failure) = &self.failure
            && !self.rows.iter().any(|row| row.is_dead_end && row.hidden == 0)
        {
            text += &screen.palette.paint(Style::Error, &format!("✗ {failure}"));
            text.push('\n');
        }
        text
    }

    /// The bytes that an outline's indentation would take. They grow with the square of the depth.
    pub fn indentation(&self) -> usize {
        self.rows.iter().map(|row| outline::INDENT.len() * row.depth).sum()
    }

    fn context_names(&self) -> Vec<String> {
        [self.contexts.names.definitions(" : "), self.abbreviations.clone()].concat()
    }

    fn symbol(&self) -> &'static str {
        if self.relation != Relation::HasType { "⇓" } else { ":" }
    }

    /// The context, the term and the result, of which only the context can be absent.
    fn parts(&self, row: &Row) -> Sentence {
        let Judgement { context, term, result, .. } = &row.judgement;
        let link = if self.relation == Relation::HasType { " : " } else { " ↦ " };
        Sentence {
            context: context.as_ref().map(|context| {
                let text = context.text(link);
                if text.is_empty() { "∅".into() } else { text }
            }),
            term: term.clone(),
            result: result.clone().unwrap_or_else(|| "?".into()),
        }
    }

    /// A judgement on one line.
    fn line(&self, parts: &Sentence, palette: Palette) -> String {
        let code = |text: &str| palette.code(text, self.language);
        let faint = |text| palette.paint(Style::Faint, text);
        let context = parts
            .context
            .as_ref()
            .map_or(String::new(), |context| format!("{} {} ", faint(context), faint("⊢")));
        format!(
            "{context}{} {} {}",
            code(&parts.term),
            palette.paint(Style::Strong, self.symbol()),
            code(&parts.result)
        )
    }

    /// What stands where the premises of `row` stop short.
    fn remark(&self, row: &Row) -> Option<String> {
        match &self.failure {
            _ if row.hidden > 0 => {
                Some(format!("{} hidden", count(row.hidden, self.relation.noun())))
            }
            Some(failure) if row.is_dead_end => Some(failure.clone()),
            _ => None,
        }
    }
}

struct Sentence {
    context: Option<String>,
    term: String,
    result: String,
}

impl Judgement {
    /// Roughly what it takes in any format, with the markup around it.
    fn bytes(&self) -> usize {
        let context = self
            .context
            .iter()
            .flat_map(|context| &context.entries)
            .map(|entry| entry.name.len() + entry.meaning.len());
        200 + self.term.len() + self.result.as_ref().map_or(0, String::len) + context.sum::<usize>()
    }
}
