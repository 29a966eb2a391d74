//! The hint for a repair that was tried and worked.

use super::scene::one_short_line;

/// In order of likelihood.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mistake {
    /// `f -1`
    NegativeArgument,
    /// `f(a, b)`
    PairedArguments,
    /// `f n-1`
    CountingArgument,
    /// `f h :: t`
    BareArgument,
    /// `f g x`
    BareCall,
    SwappedArguments,
    /// `2 x`
    MissingOperator,
}

impl Mistake {
    /// Whether a program can be mended this way by chance, so that it takes more evidence.
    pub fn is_a_guess(self) -> bool {
        self >= Mistake::BareCall
    }
}

pub fn repair(mistake: Mistake, written: &str, mended: &str) -> String {
    let (written, mended) = (one_short_line(written), one_short_line(mended));
    match mistake {
        Mistake::NegativeArgument => {
            format!("`{written}` subtracts; to pass a negative number, write `{mended}`")
        }
        Mistake::PairedArguments => {
            format!("arguments are separated by spaces, and `(a, b)` is one pair; write `{mended}`")
        }
        Mistake::CountingArgument | Mistake::BareArgument => format!(
            "a call binds tighter than any operator, so this argument needs parentheses: `{mended}`"
        ),
        Mistake::BareCall => format!("a call that is an argument needs parentheses: `{mended}`"),
        Mistake::SwappedArguments => format!("are the arguments swapped? `{mended}` fits"),
        Mistake::MissingOperator => format!(
            "two expressions side by side are a call; is an operator missing, as in `{mended}`?"
        ),
    }
}
