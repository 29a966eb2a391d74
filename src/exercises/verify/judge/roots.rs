//! Going through all the trees of a text, each in the way that suits it best.

use super::contexts::Direction;
use super::premises::{Findings, Judge};
use crate::exercises::verify::abbreviations::Meaning;
use crate::exercises::verify::tree::{Statement, Unreadable};
use crate::exercises::verify::verdict::{Doubt, Mistake};
use crate::exercises::verify::verdict::{LineProblem, Mark, Verdict};
use crate::language::limits::Stop;
use crate::language::term::Term;

/// How many conclusions back a premise that lacks its bar is looked for.
const NEARBY: usize = 20;

impl Judge<'_> {
    pub fn verdict(&self) -> Result<Verdict, Stop> {
        let lines = self.tree.lines;
        let unnamed = lines.iter().filter(|line| line.is_judgement() && line.rule.is_none());
        let mut verdict =
            Verdict { lines: lines.len(), missing_names: unnamed.count(), ..Verdict::default() };
        let roots = self.tree.roots();
        // Each with whether the writer meant it as a conclusion of its own.
        let mut waiting: Vec<(usize, bool)> = roots.iter().map(|&root| (root, true)).collect();
        for (position, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_judgement()) {
            let above = &self.tree.premises[position];
            waiting.extend(above.iter().map(|&premise| (premise, false)));
            let (at, doubt) = match &line.statement {
                Statement::Unreadable(Unreadable { at, doubt }) => (Some(*at), doubt.clone()),
                _ if !above.is_empty() || roots.binary_search(&position).is_ok() => {
                    (None, Doubt::LoneCondition)
                }
                _ => continue,
            };
            verdict.marks.push(Mark {
                line: line.span,
                at,
                problem: LineProblem::CannotTell(doubt),
            });
        }
        while let Some((root, is_meant)) = waiting.pop() {
            let findings = match &lines[root].statement {
                Statement::Evaluates { term, .. } => {
                    let has_names =
                        term.free_variables().iter().any(|name| self.names.defines(name));
                    let as_text = self.evaluation(root, Meaning::Text, is_meant)?;
                    let as_values = || self.evaluation(root, Meaning::Value, is_meant);
                    self.better(&as_text, has_names.then_some(as_values))?.unwrap_or(as_text)
                }
                Statement::HasType { .. } => {
                    let from_left = self.typing(root, Direction::FromLeft)?;
                    let from_right =
                        self.better(&from_left, Some(|| self.typing(root, Direction::FromRight)))?;
                    verdict.reads_from_right |= from_right.is_some();
                    from_right.unwrap_or(from_left)
                }
                _ => continue,
            };
            let is_bare = is_meant && self.tree.premises[root].is_empty();
            for mut mark in findings.marks {
                if let LineProblem::Wrong(Mistake::MissingPremise { wanted, .. }) = &mark.problem
                    && is_bare
                    && self.stands_before(wanted, root, &roots)?
                {
                    mark.problem = LineProblem::CannotTell(Doubt::UnattachedPremise);
                }
                verdict.marks.push(mark);
            }
            waiting.extend(findings.orphans.into_iter().map(|orphan| (orphan, false)));
        }
        verdict.marks.sort_by_key(|mark| mark.line.start);
        Ok(verdict)
    }

    /// The findings of a second way to judge, if it accepts more lines.
    fn better(
        &self,
        first: &Findings,
        second: Option<impl FnOnce() -> Result<Findings, Stop>>,
    ) -> Result<Option<Findings>, Stop> {
        let faults = |findings: &Findings| {
            let (mut count, mut cut_off) = (findings.marks.len(), findings.orphans.clone());
            while let Some(line) = cut_off.pop() {
                count += 1;
                cut_off.extend(&self.tree.premises[line]);
            }
            count
        };
        let second = second.filter(|_| !first.marks.is_empty()).map(|judge| judge()).transpose()?;
        Ok(second.filter(|second| faults(second) < faults(first)))
    }

    /// Whether one of the `roots` shortly before `root` is about `wanted`.
    fn stands_before(&self, wanted: &Term, root: usize, roots: &[usize]) -> Result<bool, Stop> {
        for &earlier in
            roots[..roots.partition_point(|&other| other < root)].iter().rev().take(NEARBY)
        {
            if let Statement::Evaluates { term, .. } | Statement::HasType { term, .. } =
                &self.tree.lines[earlier].statement
                && self.names.difference(term, wanted)?.is_none()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
