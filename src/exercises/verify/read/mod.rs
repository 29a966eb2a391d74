//! Reads a derivation in any of the notations that students use, and gives a tree of statements.
//!
//! There are two layouts, and each paragraph of a text may use either.
//!
//! ```text
//! an outline                      a drawing
//!
//! 1 + 2 ⇓ 3  [Arith]              ----- Int   ----- Int
//!   1 ⇓ 1  [Int]                  1 ⇓ 1       2 ⇓ 2
//!   2 ⇓ 2  [Int]                  ----------------- Arith
//!                                     1 + 2 ⇓ 3
//! ```
//!
//! A *row* is a line of the text. A *cell* is the part of a row that holds one judgement or side
//! condition, and each cell becomes one `Line` of the tree. Reading takes four steps:
//!
//! 1. `text`, `spellings` and `definitions` set the definitions aside, and group the other rows in paragraphs.
//! 2. `cells` cuts the rows into cells and notes where each stands, with the help of `outlines`,
//!    `drawings` and `rows`.
//! 3. `statements` parses each cell, with the help of `labels`, `conditions` and `contexts`.
//! 4. `trees` decides which cells are the premises of which, with the help of `premise_counts`.
//!
//! `reader` runs steps 2 to 4. `symbols` and `spans` have what all the steps share.

mod cells;
mod conditions;
mod contexts;
mod definitions;
mod drawings;
mod labels;
mod outlines;
mod premise_counts;
mod reader;
mod rows;
mod spans;
mod spellings;
mod statements;
mod symbols;
mod text;
mod trees;

pub use premise_counts::evaluation_premises;
pub use reader::DerivationReader;
pub use text::DerivationText;
