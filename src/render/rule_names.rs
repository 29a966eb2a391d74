//! What each language's definition calls the rules of the core.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::engines::subst::{Congruence, Strategy};
use crate::language::outcome::Rule;
use crate::language::syntax::Language;
use crate::language::term::{BinaryOp, Constructor, Side, UnaryOp};

/// One of two rules, or their common stem where evaluation did not get far enough to tell.
fn by_side(side: Option<Side>, [stem, left, right]: [&'static str; 3]) -> &'static str {
    side.map_or(stem, |side| side.pick(left, right))
}

fn by_truth(truth: Option<bool>, names: [&'static str; 3]) -> &'static str {
    by_side(truth.map(|truth| if truth { Side::Left } else { Side::Right }), names)
}

/// Big-step rules. A language whose definition has none uses those of λ+.
pub fn big_step(rule: Rule, language: Language) -> &'static str {
    if language == Language::Typed {
        return match rule {
            Rule::Int => "SemInt",
            Rule::Bool(_) => "SemBool",
            Rule::Unit => "SemUnit",
            Rule::Build(_) => "SemProduct",
            Rule::Unary(UnaryOp::Inject(side), _) => {
                side.pick("SemCoProductLeft", "SemCoProductRight")
            }
            Rule::Unary(UnaryOp::Fix, _) => "SemFix",
            Rule::Unary(..) => "SemPrimOp",
            Rule::Binary(..) => "SemPrimBinOp",
            Rule::If(truth) => by_truth(truth, ["SemCond", "SemCondTrue", "SemCondFalse"]),
            Rule::Case(side) => by_side(side, ["SemCase", "SemCaseLeft", "SemCaseRight"]),
            Rule::Lambda => "SemLambda",
            Rule::App => "SemApp",
            _ => big_step(rule, Language::Plus),
        };
    }
    match rule {
        Rule::Int => "Int",
        Rule::Bool(_) => "Bool",
        Rule::Unit => "Unit",
        Rule::Nil => "Nil",
        Rule::Var => "Var",
        Rule::Binary(op, _) if op.is_arithmetic() => "Arith",
        Rule::Binary(_, truth) => by_truth(truth, ["Pred", "PredTrue", "PredFalse"]),
        Rule::If(truth) => by_truth(truth, ["If", "IfTrue", "IfFalse"]),
        Rule::Lambda => "Lambda",
        Rule::App => "App",
        Rule::Let => "Let",
        Rule::Fix | Rule::Unary(UnaryOp::Fix, _) => "Fix",
        Rule::Build(Constructor::Cons | Constructor::LazyCons) => "Cons",
        Rule::Build(_) => "Pair",
        Rule::MatchList(side) => by_side(side, ["Match", "MatchNil", "MatchCons"]),
        Rule::MatchSum(side) | Rule::Case(side) => {
            by_side(side, ["Match", "MatchInj1", "MatchInj2"])
        }
        Rule::Unary(UnaryOp::Project(side), _) => side.pick("Proj1", "Proj2"),
        Rule::Unary(UnaryOp::Inject(side), _) => side.pick("Inj1", "Inj2"),
        Rule::Unary(UnaryOp::ListPart(side), _) => side.pick("Head", "Tail"),
        Rule::Unary(UnaryOp::IsNil, _) => "IsNil",
        Rule::Unary(UnaryOp::Not | UnaryOp::Negate, _) => "Neg",
        Rule::Unary(UnaryOp::Absurd, _) => "Match",
        Rule::Annotation => "Annot",
    }
}

/// Small-step rules. Only `untyped` defines any, so every language uses its names and their pattern.
pub fn small_step(rule: Rule) -> &'static str {
    use BinaryOp::*;
    match rule {
        Rule::App => "E-App-Abs",
        Rule::If(truth) => by_truth(truth, ["E-If", "E-If-true", "E-If-false"]),
        Rule::Binary(op, _) => match op {
            Add => "E-Add",
            Subtract => "E-Sub",
            Multiply => "E-Mul",
            Divide(_) => "E-Div",
            Less => "E-LT",
            Greater => "E-GT",
            AtMost => "E-LE",
            IntEqual | ScalarEqual | AlphaEqual => "E-Eq",
            And => "E-And",
            Or => "E-Or",
        },
        Rule::Unary(UnaryOp::Not, result) => by_truth(result, ["E-Neg", "E-Neg-F", "E-Neg-T"]),
        Rule::Unary(UnaryOp::IsNil, result) => {
            by_truth(result, ["E-isnil", "E-isnil-nil", "E-isnil-cons"])
        }
        Rule::Unary(UnaryOp::ListPart(side), _) => side.pick("E-head", "E-tail"),
        Rule::Unary(UnaryOp::Project(side), _) => side.pick("E-Fst", "E-Snd"),
        Rule::Unary(UnaryOp::Inject(side), _) => side.pick("E-Left", "E-Right"),
        Rule::Unary(UnaryOp::Negate, _) => "E-Minus",
        Rule::Unary(UnaryOp::Absurd, _) => "E-Match",
        Rule::Fix | Rule::Unary(UnaryOp::Fix, _) => "E-Fix",
        Rule::Let => "E-Let",
        Rule::Build(Constructor::Pair) => "E-Pair",
        Rule::Build(_) => "E-Cons",
        Rule::MatchList(side) => by_side(side, ["E-Match", "E-Match-Nil", "E-Match-Cons"]),
        Rule::MatchSum(side) => by_side(side, ["E-Match", "E-Match-Left", "E-Match-Right"]),
        Rule::Case(side) => by_side(side, ["E-Case", "E-Case-Left", "E-Case-Right"]),
        // `Nil[Int]` drops its annotation, and nothing else steps.
        Rule::Annotation | Rule::Nil => "E-Annot",
        Rule::Int | Rule::Bool(_) | Rule::Unit | Rule::Var | Rule::Lambda => "",
    }
}

pub fn congruence(Congruence { rule, index }: Congruence) -> String {
    match rule {
        Rule::App => format!("E-App{}", index + 1),
        Rule::Lambda => "E-Abs".into(),
        Rule::If(_)
        | Rule::MatchList(_)
        | Rule::MatchSum(_)
        | Rule::Case(_)
        | Rule::Unary(UnaryOp::Absurd, _) => small_step(rule).into(),
        _ => format!("{}{}", small_step(rule), index + 1),
    }
}

pub fn typing(rule: Rule, language: Language) -> &'static str {
    match (language, rule) {
        (
            _,
            Rule::Unary(UnaryOp::Negate | UnaryOp::Not | UnaryOp::IsNil | UnaryOp::ListPart(_), _),
        ) => "TyPrimOp",
        (Language::Typed, _) if let (_, Some(name)) = names_for_types(rule) => name,
        // The course's T-If is its CT-If, without the constraints.
        _ => &constraint(rule)[1..],
    }
}

/// The rules that gather constraints. Only λ+ has any, so every language uses their pattern.
pub fn constraint(rule: Rule) -> &'static str {
    names_for_types(rule).0
}

/// The name of the constraint rule, and that of the rule in `typed` if that has the construct.
fn names_for_types(rule: Rule) -> (&'static str, Option<&'static str>) {
    match rule {
        Rule::Int => ("CT-Int", Some("TyInt")),
        Rule::Bool(truth) => (if truth { "CT-True" } else { "CT-False" }, Some("TyBool")),
        Rule::Unit => ("CT-Unit", Some("TyUnit")),
        Rule::Var => ("CT-Var", Some("TyVar")),
        Rule::Binary(op, _) if op.is_arithmetic() => ("CT-Arith", Some("TyPrimBinOp")),
        Rule::Binary(..) => ("CT-Rel", Some("TyPrimBinOp")),
        Rule::If(_) => ("CT-If", Some("TyCond")),
        Rule::Lambda => ("CT-Lambda", Some("TyLambda")),
        Rule::App => ("CT-App", Some("TyApp")),
        Rule::Fix | Rule::Unary(UnaryOp::Fix, _) => ("CT-Fix", Some("TyFix")),
        Rule::Build(Constructor::Pair | Constructor::LazyPair) => ("CT-Pair", Some("TyProduct")),
        Rule::Unary(UnaryOp::Project(side), _) => {
            (side.pick("CT-Proj1", "CT-Proj2"), Some("TyPrimOp"))
        }
        Rule::Unary(UnaryOp::Inject(Side::Left), _) => ("CT-Inj1", Some("TyCoProductLeft")),
        Rule::Unary(UnaryOp::Inject(Side::Right), _) => ("CT-Inj2", Some("TyCoProductRight")),
        Rule::Unary(UnaryOp::Absurd, _) => ("CT-MatchEmpty", None),
        Rule::Unary(..) => ("CT-Op", None),
        Rule::MatchSum(_) | Rule::Case(_) => ("CT-MatchSum", Some("TyCase")),
        Rule::Let => ("CT-Let", None),
        Rule::Nil => ("CT-Nil", None),
        Rule::Build(_) => ("CT-Cons", None),
        Rule::MatchList(_) => ("CT-Match", None),
        Rule::Annotation => ("CT-Annot", None),
    }
}

/// What else the course calls a big-step rule. The manual first gives Arith for `+` alone, and
/// misspells two names.
pub fn other_names(rule: Rule, strategy: Strategy) -> &'static [&'static str] {
    match rule {
        Rule::Binary(BinaryOp::Add, _) => &["Add"],
        Rule::Binary(_, Some(false)) => &["PreFalse"],
        Rule::If(Some(true)) => &["IftTrue"],
        Rule::Bool(truth) => {
            if truth {
                &["True"]
            } else {
                &["False"]
            }
        }
        Rule::App if strategy == Strategy::Name => &["App-Alt2"],
        _ => &[],
    }
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

/// Capitals and hyphens do not matter.
pub fn is_same(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// Whether some language has a rule of evaluation or of typing by this name.
pub fn is_known(name: &str) -> bool {
    static ALL: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
        let names = |rule| {
            let in_language = move |language| [big_step(rule, language), typing(rule, language)];
            Language::ALL
                .into_iter()
                .flat_map(in_language)
                .chain(other_names(rule, Strategy::Name).iter().copied())
        };
        Rule::samples().flat_map(names).map(|name| letters(name).collect()).collect()
    });
    ALL.contains(&letters(name).collect::<String>())
}
