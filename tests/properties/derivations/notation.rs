//! Writing a derivation in each of the ways that students do.

use super::Step;

#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// 0 and 1 are outlines, 2 has premises side by side, and 3 has them one under another.
    layout: usize,
    /// Chooses among the three spellings of each symbol.
    spelling: usize,
    has_conditions: bool,
    has_substitutions: bool,
    names_contexts: bool,
}

impl Notation {
    pub fn chosen_by(die: usize, bits: usize) -> Notation {
        let [has_conditions, has_substitutions, names_contexts] =
            [1, 2, 4].map(|bit| bits & bit > 0);
        Notation {
            layout: die % 4,
            spelling: die / 4,
            has_conditions,
            has_substitutions,
            names_contexts,
        }
    }

    pub fn write(self, root: &Step) -> String {
        let mut contexts = Vec::new();
        let tree = self.tree(root, &mut contexts).join("\n");
        let definitions: String = (1..)
            .zip(contexts)
            .map(|(number, context)| format!("Γ{number} = {context}\n"))
            .collect();
        if self.spell(5, [true, false, true]) {
            definitions + &tree
        } else {
            format!("{tree}\n{definitions}")
        }
    }

    /// Each `part` of the notation varies independently of the others.
    fn spell<T: Copy>(self, part: u32, spellings: [T; 3]) -> T {
        spellings[self.spelling / 3_usize.pow(part) % 3]
    }

    fn judgement(self, step: &Step, contexts: &mut Vec<String>) -> String {
        let term = match step.pending.as_ref().filter(|_| self.has_substitutions) {
            Some([body, name, value]) => {
                format!("({body})[{name} {} {value}]", self.spell(0, ["|->", "↦", ":="]))
            }
            None => step.term.clone(),
        };
        let line = match &step.context {
            None => format!("{term} {} {}", self.spell(1, ["=>", "⇓", "↓↓"]), step.result),
            Some(bindings) => {
                let mut context = bindings
                    .iter()
                    .map(|[name, ty]| format!("{name} : {ty}"))
                    .collect::<Vec<_>>()
                    .join(", ");
                if context.is_empty() {
                    context = self.spell(0, ["", "· ", "∅ "]).into();
                } else if self.names_contexts {
                    contexts.extend((!contexts.contains(&context)).then(|| context.clone()));
                    context = format!(
                        "Γ{} ",
                        1 + contexts.iter().position(|known| *known == context).unwrap_or(0)
                    );
                }
                format!("{context}{} {term} : {}", self.spell(1, ["|-", "⊢", " ⊢"]), step.result)
                    .trim_start()
                    .into()
            }
        };
        line.replace("lambda ", self.spell(2, ["lambda ", "λ", "\\"]))
            .replace(" -> ", self.spell(3, [" -> ", " → ", "->"]))
    }

    /// It is worked out from the step, so it is right whenever the step is.
    fn condition(self, step: &Step) -> Option<String> {
        let is_number = |text: &str| text.parse::<u32>().is_ok();
        match (&step.context, &step.premises[..], &step.term.split(' ').collect::<Vec<_>>()[..]) {
            (None, [a, b], [x, op @ ("+" | "*" | "<"), y]) if is_number(x) && is_number(y) => {
                Some(format!("{} {op} {} = {}", a.result, b.result, step.result))
            }
            (Some(context), [], [name]) if context.iter().any(|[bound, _]| bound == name) => {
                Some(format!("Γ({name}) = {}", step.result))
            }
            (Some(_), [_, a, b], ["if", ..])
                if step.rule.as_deref().is_some_and(|rule| ["T-If", "TyCond"].contains(&rule)) =>
            {
                Some(format!("({} = {})", a.result, b.result))
            }
            _ => None,
        }
    }

    fn tree(self, step: &Step, contexts: &mut Vec<String>) -> Vec<String> {
        let judgement = self.judgement(step, contexts);
        let mut above: Vec<Vec<String>> =
            step.premises.iter().map(|premise| self.tree(premise, contexts)).collect();
        above.extend(
            self.condition(step).filter(|_| self.has_conditions).map(|condition| vec![condition]),
        );
        let [open, close] = self.spell(4, [["[", "]"], ["(", ")"], ["", ""]]);
        let name = step.rule.as_ref().map_or(String::new(), |rule| format!(" {open}{rule}{close}"));
        let width =
            |lines: &[String]| lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let mut lines = match self.layout {
            0 | 1 => {
                let indented = above
                    .concat()
                    .into_iter()
                    .map(|line| format!("{}{line}", ["  ", "\t"][self.layout]));
                return [judgement + &name].into_iter().chain(indented).collect();
            }
            2 => {
                let height = above.iter().map(Vec::len).max().unwrap_or(0);
                let part = |block: &Vec<String>, row: usize| {
                    let line =
                        (row + block.len()).checked_sub(height).map_or("", |row| &block[row]);
                    format!("{line}{}", " ".repeat(width(block) + 3 - line.chars().count()))
                };
                (0..height)
                    .map(|row| {
                        above
                            .iter()
                            .map(|block| part(block, row))
                            .collect::<String>()
                            .trim_end()
                            .into()
                    })
                    .collect()
            }
            _ => above.concat(),
        };
        let length = width(&lines[lines.len().saturating_sub(1)..]).max(judgement.chars().count());
        lines.extend([self.spell(6, ["-", "─", "-"]).repeat(length) + &name, judgement]);
        lines
    }
}
