//! Constraints and their unification, in every format.

use serde_json::json;

use super::latex::{code, with_macros};
use super::values::whole_type;
use super::{Screen, Style, rule_names};
use crate::language::limits::{MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::Language;
use crate::language::term::Type;
use crate::language::types::constraints::{Action, Worksheet};

/// A worksheet with its types printed.
pub struct Sheet {
    ty: Option<String>,
    /// Each with the rule that adds it.
    constraints: Vec<([String; 2], &'static str)>,
    steps: Vec<SheetLine>,
    result: Option<String>,
}

struct SheetLine {
    sides: [String; 2],
    action: Action,
    remaining: Option<Vec<[String; 2]>>,
}

fn equation([left, right]: &[String; 2]) -> String {
    format!("{left} == {right}")
}

impl SheetLine {
    fn word(&self) -> &'static str {
        match self.action {
            Action::Drop => "drop",
            Action::Bind(_) => "bind",
            Action::Split => "split",
            Action::Clash => "clash",
            Action::Occurs(_) => "occurs",
        }
    }

    fn explanation(&self) -> String {
        let [left, right] = &self.sides;
        match self.action {
            Action::Drop | Action::Split => self.word().into(),
            Action::Bind(side) => {
                format!("bind {} ↦ {}", side.pick(left, right), side.pick(right, left))
            }
            Action::Clash => "fail: the two sides clash".into(),
            Action::Occurs(side) => format!(
                "fail the occurs check: {} occurs in {}",
                side.pick(left, right),
                side.pick(right, left)
            ),
        }
    }

    /// What is left, after a step that has changed it.
    fn leaves(&self) -> Option<String> {
        let remaining = self
            .remaining
            .as_ref()
            .filter(|rest| !rest.is_empty() && self.action != Action::Drop)?;
        Some(remaining.iter().map(equation).collect::<Vec<_>>().join(", "))
    }
}

impl Sheet {
    pub fn new(worksheet: &Worksheet, language: Language) -> Result<Sheet, Stop> {
        let bytes = std::cell::Cell::new(0);
        let print = |ty: &Type| {
            let text = whole_type(ty, language)?;
            bytes.set(bytes.get() + text.len());
            if bytes.get() > MAX_PRINTED_BYTES { Err(Stop::ViewSize) } else { Ok(text) }
        };
        let sides = |[left, right]: &[Type; 2]| Ok::<_, Stop>([print(left)?, print(right)?]);
        let mut sheet = Sheet {
            ty: worksheet.ty.as_ref().map(print).transpose()?,
            constraints: Vec::new(),
            steps: Vec::new(),
            result: worksheet.result.as_ref().ok().map(print).transpose()?,
        };
        for constraint in &worksheet.constraints {
            let rule =
                rule_names::constraint(worksheet.derivation.inferences[constraint.origin].rule);
            sheet.constraints.push((sides(&constraint.sides)?, rule));
        }
        for step in &worksheet.steps {
            let remaining =
                step.remaining.as_ref().map(|rest| rest.iter().map(sides).collect()).transpose()?;
            sheet.steps.push(SheetLine {
                sides: sides(&step.sides)?,
                action: step.action,
                remaining,
            });
        }
        Ok(sheet)
    }

    /// What follows the derivation.
    pub fn text(&self, screen: Screen) -> String {
        let Some(ty) = &self.ty else { return String::new() };
        let paint = |style, text: &str| screen.palette.paint(style, text);
        let all = self
            .constraints
            .iter()
            .map(|(sides, _)| sides)
            .chain(self.steps.iter().map(|step| &step.sides));
        let width = all
            .map(|sides| equation(sides).chars().count())
            .max()
            .unwrap_or(0)
            .min(screen.columns() / 2);
        let heading = |title: &str, is_empty: bool| {
            format!("\n{}{}\n", paint(Style::Strong, title), if is_empty { " none" } else { "" })
        };
        let mut text = heading("Constraints:", self.constraints.is_empty());
        for (number, (sides, rule)) in (1..).zip(&self.constraints) {
            text += &format!(
                "{number:>3}  {:<width$}  {}\n",
                equation(sides),
                paint(Style::Rule, rule)
            );
        }
        if !self.steps.is_empty() {
            text += &heading("Unification:", false);
        }
        for (number, step) in (1..).zip(&self.steps) {
            let style = if step.action.is_failure() { Style::Error } else { Style::Rule };
            text += &format!(
                "{number:>3}  {:<width$}  {}\n",
                equation(&step.sides),
                paint(style, &step.explanation())
            );
            if let Some(rest) = step.leaves() {
                let lines = screen.wrapped(&format!("       leaves {rest}"), "         ");
                text += &format!("{}\n", paint(Style::Faint, &lines));
            }
        }
        let result = self.result.as_deref().unwrap_or("none");
        text + &format!(
            "\n{} {ty}\n{} {result}\n",
            paint(Style::Strong, "Type before solving:"),
            paint(Style::Strong, "Solved:")
        )
    }

    /// Lists and not tables, so that long types break across lines and long runs across pages.
    pub fn latex(&self) -> String {
        let Some(ty) = &self.ty else { return String::new() };
        let list = |title: &str, items: Vec<String>| match &items[..] {
            [] => format!("\\par\\noindent {title}: none.\n"),
            _ => format!(
                "\\par\\noindent {title}:\n\
                 \\begin{{enumerate}}\\itemsep=0pt\\raggedright\\frenchspacing\n{}\\end{{enumerate}}\n",
                items.concat()
            ),
        };
        let constraint = |(sides, rule): &([String; 2], &str)| {
            format!("  \\item {}\\quad\\textsc{{\\footnotesize {rule}}}\n", code(&equation(sides)))
        };
        let step = |step: &SheetLine| {
            let leaves = step.leaves().map_or(String::new(), |rest| {
                format!("\\\\{{\\footnotesize leaves {}}}", code(&rest))
            });
            format!(
                "  \\item {}\\quad{}{leaves}\n",
                code(&equation(&step.sides)),
                code(&format!("({})", step.explanation()))
            )
        };
        let result = self.result.as_deref().map_or("none".into(), code);
        with_macros(format!(
            "{}{}\\par\\noindent Type before solving: {}\n\\par\\noindent Solved: {result}\n",
            list("Constraints", self.constraints.iter().map(constraint).collect()),
            list("Unification", self.steps.iter().map(step).collect()),
            code(ty)
        ))
    }

    pub fn json(&self, error: Option<&str>) -> String {
        let step = |step: &SheetLine| {
            let mut object = json!({ "constraint": step.sides, "action": step.word() });
            if let Action::Bind(side) | Action::Occurs(side) = step.action {
                let [left, right] = &step.sides;
                object["variable"] = json!(side.pick(left, right));
                object["type"] = json!(side.pick(right, left));
            }
            object
        };
        let constraints: Vec<_> = self.constraints.iter().map(|(sides, _)| sides).collect();
        let steps: Vec<_> = self.steps.iter().map(step).collect();
        let mut object = json!({
            "type": self.ty,
            "constraints": constraints,
            "steps": steps,
            "result": self.result,
        });
        if let Some(error) = error {
            object["error"] = json!(error);
        }
        format!("{object}\n")
    }
}
