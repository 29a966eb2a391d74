//! Turns the paragraphs of a text into lines, and lists the trees that their layout can mean.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::cells::{Placement, TextCell, find_cells};
use super::contexts::index_contexts;
use super::text::{DerivationText, ReadError, ReadResult};
use super::trees::{GroupBy, PremiseLists, find_premises};
use crate::engines::subst::Strategy;
use crate::exercises::verify::abbreviations::Abbreviations;
use crate::exercises::verify::tree::{Line, Statement, Unreadable, WrittenContext};
use crate::exercises::verify::verdict::Doubt;
use crate::language::limits::{Budget, Stop};
use crate::language::term::Span;

pub struct DerivationReader<'a> {
    pub(super) text: &'a DerivationText<'a>,
    pub(super) names: &'a Abbreviations<'a>,
    pub(super) budget: &'a Budget,
    /// For each name of a context, the indices of its definitions in `text.contexts`.
    pub(super) context_indices: FxHashMap<String, Vec<usize>>,
    /// The named contexts that have been read, by their index.
    pub(super) read_contexts: RefCell<FxHashMap<usize, ReadResult<WrittenContext>>>,
}

/// The lines of a text, and the ways in which they may fit together.
pub struct ReadLines {
    pub lines: Vec<Line>,
    /// The most literal reading comes first.
    pub trees: Vec<PremiseLists>,
}

impl<'a> DerivationReader<'a> {
    pub fn new(text: &'a DerivationText, names: &'a Abbreviations, budget: &'a Budget) -> Self {
        let context_indices = index_contexts(text);
        DerivationReader { text, names, budget, context_indices, read_contexts: RefCell::default() }
    }

    pub fn read(&self, tab_width: usize, strategy: Strategy) -> Result<ReadLines, Stop> {
        let cells = find_cells(self.text, tab_width);
        let mut lines = Vec::new();
        for cell in &cells {
            lines.push(self.line(cell)?);
        }
        let mut premise_counts = Vec::new();
        for line in &lines {
            premise_counts.push(self.premise_count(line, strategy)?);
        }

        // These lines come last, so that each cell and its line have the same index.
        lines.extend(self.unreadable_definitions()?);
        if lines.is_empty() {
            let end = self.text.whole.after();
            lines.push(unreadable_line(end, Unreadable { at: end, doubt: Doubt::NoDerivation }));
        }

        let mut trees = Vec::new();
        for tolerance in [0, 1] {
            for grouping in [GroupBy::Position, GroupBy::Count(&premise_counts), GroupBy::Overlap] {
                let mut tree = find_premises(&cells, tolerance, grouping);
                tree.resize(lines.len(), Vec::new());
                if !trees.contains(&tree) {
                    trees.push(tree);
                }
            }
        }
        Ok(ReadLines { lines, trees })
    }

    fn line(&self, cell: &TextCell) -> Result<Line, Stop> {
        self.budget.tick()?;
        let (span, rule) = self.statement_and_rule(cell);
        let statement = if let Placement::StrayBar = cell.placement {
            Err(ReadError::at(cell.span, Doubt::StrayBar))
        } else {
            self.statement(span)
        };
        let statement = match statement {
            Ok(statement) => statement,
            Err(error) => Statement::Unreadable(error.into_unreadable()?),
        };
        Ok(Line { span: cell.span, rule, statement })
    }

    /// A cell's rule is named beside its bar, or else at its end.
    fn statement_and_rule(&self, cell: &TextCell) -> (Span, Option<String>) {
        if let Placement::Drawn(place) = &cell.placement
            && let Some(bar) = &place.bar
            && bar.rule.is_some()
        {
            return (cell.span, bar.rule.clone());
        }
        match self.split_off_label(cell.span) {
            Some((statement, name)) => (statement, Some(name.into())),
            None => (cell.span, None),
        }
    }

    /// A line for each definition of a term or of a context that cannot be read.
    fn unreadable_definitions(&self) -> Result<Vec<Line>, Stop> {
        let mut lines = Vec::new();
        for definition in &self.text.unreadable_definitions {
            lines.push(unreadable_line(definition.span, definition.why.clone()));
        }
        for equation in &self.text.contexts {
            let Err(error) = self.context(equation.right) else { continue };
            let why = error.into_unreadable()?;
            // A fault in another context that this one names is reported there.
            if equation.right.contains(why.at) {
                lines.push(unreadable_line(equation.name.to(equation.right), why));
            }
        }
        Ok(lines)
    }
}

fn unreadable_line(span: Span, why: Unreadable) -> Line {
    Line { span, rule: None, statement: Statement::Unreadable(why) }
}
