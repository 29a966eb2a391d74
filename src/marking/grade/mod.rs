//! One file of checks, on each of many submissions.

// In the order of the work.
mod handin;
mod sandbox;

mod definitions;

mod adoption;

mod grader;

pub mod report;

pub use grader::{Assignment, Graded, Grader, failed_by_all};
