//! Everything about one text at once. A broken or ill-typed phrase costs only itself.
#![cfg_attr(not(test), expect(dead_code))]

use rustc_hash::FxHashSet;

use super::names::Names;
use super::{Analyser, Known, Scrutiny, TypeCheck};
use crate::render::Diagnostic;
use crate::syntax::{Definition, Layout, Phrase, Subject};
use crate::term::{Name, Span};
use crate::types::{SpanType, TypeScope};

#[derive(Default)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    pub names: Names,
    pub types: Vec<SpanType>,
}

/// The known definitions, and those of a text's earlier phrases.
struct Earlier<'a> {
    outer: &'a dyn Known,
    phrases: &'a [Phrase],
    defined: &'a FxHashSet<&'a Name>,
}

impl Known for Earlier<'_> {
    fn definitions(&self) -> Vec<&Definition> {
        let own = self.phrases.iter().filter(|phrase| matches!(phrase, Phrase::Definition(_)));
        self.outer.definitions().into_iter().chain(own.flat_map(Phrase::definitions)).collect()
    }

    fn defines(&self, name: &Name) -> bool {
        self.defined.contains(name) || self.outer.defines(name)
    }

    fn was_local(&self, name: &Name) -> bool {
        self.outer.was_local(name)
    }
}

impl Analyser<'_> {
    /// `types` are those of the known definitions, if types are to be checked.
    pub fn analyse(&self, text: Span, types: Option<TypeScope>) -> Analysis {
        let program = self.parse(text, Layout::File);
        let mut analysis =
            Analysis { diagnostics: self.syntax_errors(&program), ..Analysis::default() };
        analysis.diagnostics.extend(self.loose_cons(&program));
        let mut check = types.map(TypeCheck::new);
        check.iter_mut().for_each(|check| check.parts = Some(Vec::new()));
        let mut defined = FxHashSet::default();
        for (index, phrase) in program.phrases.iter().enumerate() {
            let Some(subject) = Subject::of(phrase) else { continue };
            let known = Earlier {
                outer: self.known,
                phrases: &program.phrases[..index],
                defined: &defined,
            };
            let warnings =
                Analyser { known: &known, ..*self }.name_warnings(phrase, Scrutiny::Everything);
            analysis.diagnostics.extend(warnings);
            analysis
                .diagnostics
                .extend(analysis.names.resolve(subject.term(), self).err().map(Into::into));
            if let Subject::Definition(definition) = subject {
                defined.insert(definition.binder.name());
                analysis.names.declare(&definition.binder, definition.span.after().to(text));
            }
            if let Some(Err(untyped)) = check.as_mut().map(|check| check.phrase(subject, self)) {
                analysis.diagnostics.extend((!untyped.is_inherited).then_some(untyped.diagnostic));
            }
        }
        analysis.types = check.and_then(|check| check.parts).unwrap_or_default();
        analysis
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Budget;
    use crate::render::values::brief_type;
    use crate::syntax::{Dialect, Language, Source, Sources};

    struct Nothing;

    impl Known for Nothing {
        fn definitions(&self) -> Vec<&Definition> {
            Vec::new()
        }

        fn defines(&self, _: &Name) -> bool {
            false
        }

        fn was_local(&self, _: &Name) -> bool {
            false
        }
    }

    fn analyse(language: Language, text: &str) -> Analysis {
        let mut sources = Sources::default();
        let whole = sources.add(Source::new("test".into(), text.into(), 1));
        let dialect = Dialect { language, strict: false };
        let budget = Budget::default();
        let analyser = Analyser {
            sources: &sources,
            dialect,
            known: &Nothing,
            budget: &budget,
            tries_repairs: true,
        };
        analyser.analyse(whole, Some(TypeScope::default()))
    }

    /// Each use as `name@offset>offset of its binder`.
    #[track_caller]
    fn check_uses(language: Language, text: &str, expected: &str) {
        let mut uses = analyse(language, text).names.uses;
        uses.sort_by_key(|used| used.span.start);
        let show = |used: &super::super::names::Use| {
            let binder = used.binder.map_or("?".into(), |binder| binder.start.to_string());
            format!("{}@{}>{binder}", used.name, used.span.start)
        };
        assert_eq!(uses.iter().map(show).collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn each_use_finds_its_binder() {
        check_uses(Language::Plus, "lambda x, x. (x) y", "x@14>10 y@17>?");
        check_uses(Language::Plus, "fun rec f with n = f n ;; f", "f@19>8 n@21>15 f@26>8");
        check_uses(Language::Plus, "fun f with n = f", "f@15>?");
        check_uses(
            Language::Plus,
            "match l with Nil -> x | x :: x -> x end",
            "l@6>? x@20>? x@34>24",
        );
        check_uses(Language::K, "letrec f x = f x in f", "f@13>7 x@15>9 f@20>7");
    }

    #[test]
    fn a_broken_or_ill_typed_phrase_costs_only_itself() {
        let text = "let a = )\nlet b = 1 + true\nlet c = b\nlet d = lambda x. x < 1\nd 2 3";
        let analysis = analyse(Language::Plus, text);
        let messages: Vec<&str> =
            analysis.diagnostics.iter().map(|found| &*found.message).collect();
        assert_eq!(
            messages,
            [
                "Expected an expression, but found `)`",
                "Expected `Int`, but found `Bool`",
                "Expected `Int -> 'a`, but found `Bool`"
            ]
        );
        let type_of = |written: &str| {
            let part = analysis.types.iter().find(|part| &text[part.span.range()] == written);
            part.map(|part| brief_type(&part.ty, Language::Plus, 80)).unwrap_or_default()
        };
        assert_eq!(["d", "x", "x < 1"].map(type_of), ["Int -> Bool", "Int", "Bool"]);
        assert_eq!(
            analysis
                .names
                .declared
                .iter()
                .filter(
                    |own| own.binder.name().as_str() == "x" && &text[own.scope.range()] == "x < 1"
                )
                .count(),
            1
        );
    }
}
