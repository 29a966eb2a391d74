//! One file of checks, on each of many submissions.

mod grader;
pub mod report;
mod submission;

pub use grader::{Graded, Grader};
