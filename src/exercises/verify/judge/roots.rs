//! Judges each derivation in a text, and puts their marks together.
//!
//! A derivation that fails gets a second chance. In an evaluation, the defined names may stand for
//! their values and not their texts. In a typing, the contexts may be read from the right.

use super::Judge;
use super::findings::Findings;
use super::typing::Direction;
use crate::exercises::verify::abbreviations::Meaning;
use crate::exercises::verify::tree::Statement;
use crate::exercises::verify::verdict::{DerivationVerdict, Doubt, LineMistake, LineProblem, Mark};
use crate::language::limits::Stop;
use crate::language::term::{Kind, Term};

/// How many roots on each side of a line are searched for a premise that lacks its bar.
const NEARBY_ROOTS: usize = 20;

/// A line that is judged with no conclusion below it.
#[derive(Clone, Copy)]
struct Root {
    index: usize,
    /// Whether it was written as a premise, of a line that did not take it.
    is_orphan: bool,
}

impl Root {
    fn orphan(index: usize) -> Root {
        Root { index, is_orphan: true }
    }
}

impl Judge<'_> {
    pub fn verdict(&self) -> Result<DerivationVerdict, Stop> {
        let lines = self.tree.lines;
        let unnamed = lines.iter().filter(|line| line.is_judgement() && line.rule.is_none());
        let mut verdict = DerivationVerdict {
            lines: lines.len(),
            missing_names: unnamed.count(),
            ..DerivationVerdict::default()
        };
        // Each mark with the offset in the text that decides its place in the report.
        let mut placed: Vec<(u32, Mark)> = Vec::new();
        let written_roots = self.tree.roots();
        let mut waiting: Vec<Root> =
            written_roots.iter().map(|&index| Root { index, is_orphan: false }).collect();

        for (index, line) in lines.iter().enumerate() {
            if line.is_judgement() {
                continue;
            }
            if let Some(mark) = self.mark_for_non_judgement(index, &written_roots) {
                placed.push((mark.line.start, mark));
            }
            waiting.extend(self.tree.premises[index].iter().copied().map(Root::orphan));
        }

        while let Some(root) = waiting.pop() {
            let findings = match &lines[root.index].statement {
                Statement::Evaluates { term, value, .. } => {
                    self.best_evaluation(root, term, value)?
                }
                Statement::HasType { .. } => {
                    let (findings, direction) = self.best_typing(root.index)?;
                    if direction == Direction::FromRight {
                        verdict.reads_from_right = true;
                    }
                    findings
                }
                Statement::Condition(_) | Statement::Unreadable(_) => continue,
            };
            // A slip comes before the conclusions that it spoils, even if it stands below them.
            let mut offsets: Vec<u32> = findings.marks.iter().map(|mark| mark.line.start).collect();
            offsets.sort_unstable();
            for (offset, mut mark) in offsets.into_iter().zip(findings.marks) {
                if self.lacks_only_a_bar(root, &mark, &written_roots)? {
                    mark.problem = LineProblem::CannotTell(Doubt::UnattachedPremise);
                }
                placed.push((offset, mark));
            }
            if !root.is_orphan {
                verdict.shortcuts.extend(findings.shortcuts);
            }
            waiting.extend(findings.orphans.into_iter().map(Root::orphan));
        }
        placed.sort_by_key(|(offset, _)| *offset);
        verdict.marks = placed.into_iter().map(|(_, mark)| mark).collect();
        verdict.shortcuts.sort_by(|one, other| one.name().as_str().cmp(other.name().as_str()));
        verdict.shortcuts.dedup_by(|one, other| one.name() == other.name());
        Ok(verdict)
    }

    /// Marks a line that was not read, and a side condition that is no leaf of a derivation.
    fn mark_for_non_judgement(&self, index: usize, written_roots: &[usize]) -> Option<Mark> {
        let line = &self.tree.lines[index];
        if let Statement::Unreadable(why) = &line.statement {
            let problem = LineProblem::CannotTell(why.doubt.clone());
            return Some(Mark { line: line.span, at: Some(why.at), problem });
        }
        let has_conclusion = written_roots.binary_search(&index).is_err();
        if has_conclusion && self.tree.premises[index].is_empty() {
            return None;
        }
        let problem = LineProblem::CannotTell(Doubt::LoneCondition);
        Some(Mark { line: line.span, at: None, problem })
    }

    /// Judges the derivation of `term ⇓ value` at `root`.
    fn best_evaluation(&self, root: Root, term: &Term, value: &Term) -> Result<Findings, Stop> {
        if root.is_orphan && !self.can_stand_alone(term, value) {
            let orphans = self.premises_of(root.index).judgements;
            return Ok(Findings { orphans, ..Findings::default() });
        }
        let as_text = self.evaluation(root.index, term, Meaning::Text)?;
        let has_defined_names = term.free_variables().iter().any(|name| self.names.defines(name));
        if as_text.marks.is_empty() || !has_defined_names {
            return Ok(as_text);
        }
        let as_values = self.evaluation(root.index, term, Meaning::Value)?;
        if self.lines_not_accepted(&as_values) < self.lines_not_accepted(&as_text) {
            return Ok(as_values);
        }
        Ok(as_text)
    }

    /// Whether `term ⇓ value` can be judged without its conclusion. A free name may be a function
    /// that only the conclusion knew, and a defined name may mean a `fix` or its value. But in
    /// `x ⇓ 1`, the name is surely a variable that should have been substituted.
    fn can_stand_alone(&self, term: &Term, value: &Term) -> bool {
        let Kind::Var(name) = term.kind() else { return term.free_variables().len() == 0 };
        !self.names.defines(name) && !matches!(value.kind(), Kind::Var(_) | Kind::Lambda(..))
    }

    /// Judges the typing at `root`, and says in which direction its contexts were read.
    fn best_typing(&self, root: usize) -> Result<(Findings, Direction), Stop> {
        let from_left = self.typing(root, Direction::FromLeft)?;
        if !from_left.marks.is_empty() {
            let from_right = self.typing(root, Direction::FromRight)?;
            if self.lines_not_accepted(&from_right) < self.lines_not_accepted(&from_left) {
                return Ok((from_right, Direction::FromRight));
            }
        }
        Ok((from_left, Direction::FromLeft))
    }

    /// Counts the marks, and the lines in the trees of the orphans.
    fn lines_not_accepted(&self, findings: &Findings) -> usize {
        let mut count = findings.marks.len();
        let mut pending = findings.orphans.clone();
        while let Some(index) = pending.pop() {
            count += 1;
            pending.extend(&self.tree.premises[index]);
        }
        count
    }

    /// Whether `mark` is for a missing premise that stands near `root`, as a root itself.
    ///
    /// ```text
    ///   2 ⇓ 2
    ///   3 ⇓ 3
    /// 2 < 3 ⇓ true
    /// ```
    fn lacks_only_a_bar(
        &self,
        root: Root,
        mark: &Mark,
        written_roots: &[usize],
    ) -> Result<bool, Stop> {
        let LineProblem::Wrong(LineMistake::MissingPremise { wanted, .. }) = &mark.problem else {
            return Ok(false);
        };
        if root.is_orphan || !self.tree.premises[root.index].is_empty() {
            return Ok(false);
        }
        let (earlier, rest) =
            written_roots.split_at(written_roots.partition_point(|&index| index < root.index));
        let later = rest.iter().skip(1).take(NEARBY_ROOTS);
        for &index in earlier.iter().rev().take(NEARBY_ROOTS).chain(later) {
            if let Statement::Evaluates { term, .. } | Statement::HasType { term, .. } =
                &self.tree.lines[index].statement
                && self.names.stands_for(term, wanted)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
