//! Judging programs and interpreters: `grade` and `compare`.

pub mod compare;
pub mod generate;
pub mod grade;
