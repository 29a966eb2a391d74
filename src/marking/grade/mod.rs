//! `lambdaplus grade`: runs one file of checks on each of many submissions.
//!
//! `checks` runs that file, and `roles` tells the model solutions that it loads from its helpers.
//! [`Grader`] then takes each submission through these steps:
//!
//! 1. `submission` finds its programs, whose names `file_names` compares.
//! 2. `definitions` reads each program, and collects what it defines.
//! 3. `scope` finds which definition each name means, and which ones the checks reach.
//! 4. `loading` evaluates the definitions, in the order that `order` finds.
//! 5. The checks run in the same session, and `report` writes the marks.
//!
//! `sandbox` decides which files the submission and the checks can read meanwhile.

mod checks;
mod definitions;
mod file_names;
mod grader;
mod hand_in;
mod loading;
mod order;
pub mod report;
mod roles;
mod sandbox;
mod scope;
mod submission;

pub use grader::{Assignment, GradedSubmission, Grader, failed_by_all};
pub use hand_in::HandIn;
