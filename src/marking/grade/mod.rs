//! `lambdaplus grade`: runs one file of checks on each of many submissions.
//!
//! [`Grader`] takes a submission through these steps:
//!
//! 1. `submission` finds its programs, whose names `file_names` compares.
//! 2. `definitions` reads each program, and collects what it defines.
//! 3. `loading` evaluates those definitions, in the order that `order` finds.
//! 4. The checks run in the same session, and `report` writes the marks.
//!
//! `sandbox` decides which files the submission and the checks can read meanwhile.

mod definitions;
mod file_names;
mod grader;
mod loading;
mod order;
pub mod report;
mod sandbox;
mod submission;

pub use grader::{Assignment, GradedSubmission, Grader, failed_by_all};
