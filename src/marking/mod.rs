//! Judging programs and interpreters: `test`, `grade` and `compare`.

pub mod compare;
pub mod generate;
pub mod grade;
pub mod test;
