//! Finds out, by the samples of each feature, whether an interpreter has it, and in which spelling.

use super::CompareError;
use super::answer::Answer;
use super::features::Feature;
use super::plan::TestPlan;
use super::profile::Skipped;
use super::tester::{TestResult, TestVerdict, Tester};
use crate::language::syntax::parse_term;
use crate::language::term::Side;
use crate::language::types::Discipline;
use crate::marking::generate::Level;

pub fn features_to_try(plan: &TestPlan, level: Level) -> Vec<Feature> {
    let mut features = Vec::new();
    if level >= Level::Lists {
        features.push(Feature::Lists);
    }
    if plan.compares_types || plan.discipline == Discipline::Annotated {
        features.push(Feature::Annotations);
    }
    if level == Level::Sums {
        features.extend([Feature::Pairs, Feature::Sums]);
        if plan.compares_types {
            features.push(Feature::Unit);
        }
        if plan.compares_types && plan.discipline != Discipline::Annotated {
            features.push(Feature::Void);
        }
    }
    features
}

pub fn test_one(tester: &mut Tester, program: &str) -> Result<Option<TestResult>, CompareError> {
    match parse_term(program, tester.budget) {
        Some(term) => tester.test_carefully(&term),
        None => Ok(None),
    }
}

fn test_all(tester: &mut Tester, programs: &[&str]) -> Result<Vec<TestResult>, CompareError> {
    let mut results = Vec::new();
    for program in programs {
        if let Some(result) = test_one(tester, program)? {
            results.push(result);
        }
    }
    Ok(results)
}

/// Adds `feature` to the tester's plan if the interpreter has it, and says why all or part of it is skipped.
pub fn detect_feature(
    tester: &mut Tester,
    feature: Feature,
) -> Result<Option<Skipped>, CompareError> {
    let plan_before = tester.plan.clone();
    tester.plan.features.push(feature);
    let results = test_samples_in_best_spelling(tester, feature)?;
    let skipped = if !were_all_parsed(&results) {
        Skipped::NotParsed(feature)
    } else if feature == Feature::Pairs {
        if leave_out_unwritten_projections(tester)? {
            let is_whole = tester.plan.unwritten_projections.is_empty();
            return Ok(if is_whole { None } else { Some(Skipped::Unimplemented(feature)) });
        }
        Skipped::Unimplemented(feature)
    } else if feature.is_bonus() && seem_unimplemented(&results) {
        Skipped::Unimplemented(feature)
    } else {
        return Ok(None);
    };
    tester.plan = plan_before;
    Ok(Some(skipped))
}

/// Tests the samples of `feature`, and switches the plan to the older spelling if that does better.
fn test_samples_in_best_spelling(
    tester: &mut Tester,
    feature: Feature,
) -> Result<Vec<TestResult>, CompareError> {
    let has_passed = |result: &TestResult| result.verdict == TestVerdict::Passed;
    let newer = test_all(tester, feature.samples())?;
    if newer.iter().any(has_passed) {
        return Ok(newer);
    }
    let spelling_before = tester.plan.older_spelling;
    match feature {
        Feature::Pairs => tester.plan.older_spelling.pairs = true,
        Feature::Annotations => tester.plan.older_spelling.annotations = true,
        Feature::Lists | Feature::Sums | Feature::Unit | Feature::Void => return Ok(newer),
    }
    let older = test_all(tester, feature.samples())?;
    // An older parser either refuses the newer spelling, or takes it for something else.
    if (were_all_parsed(&older) && !were_all_parsed(&newer)) || older.iter().all(has_passed) {
        return Ok(older);
    }
    tester.plan.older_spelling = spelling_before;
    Ok(newer)
}

fn were_all_parsed(results: &[TestResult]) -> bool {
    results.iter().all(|result| result.actual != Answer::SyntaxError)
}

/// Says whether any part of pairs is left to test.
fn leave_out_unwritten_projections(tester: &mut Tester) -> Result<bool, CompareError> {
    for (side, samples) in [
        (Side::Left, ["(1, 2).1", "let x = 1 in (lambda y. (x, y).1) 2"]),
        (Side::Right, ["(1, 2).2", "let x = 1 in (lambda y. (y, x).2) 2"]),
    ] {
        if seem_unimplemented(&test_all(tester, &samples)?) {
            tester.plan.unwritten_projections.push(side);
        }
    }
    if tester.plan.unwritten_projections.len() < 2 {
        return Ok(true);
    }
    // The type of a pair can be compared, but its value only through a projection.
    Ok(tester.plan.compares_types && !seem_unimplemented(&test_all(tester, &["(1, 2)"])?))
}

/// Whether no test got an answer, as when a last case such as `| _ -> im_stuck …` takes them all.
/// One placeholder that is a number is enough, since later sums would hide it.
fn seem_unimplemented(results: &[TestResult]) -> bool {
    let is_answer = |answer: &Answer| matches!(answer, Answer::Value(_) | Answer::Type(_));
    let answers: Vec<&Answer> =
        results.iter().map(|result| &result.actual).filter(|actual| is_answer(actual)).collect();
    answers.is_empty() || answers.iter().any(|answer| answer.is_placeholder())
}
