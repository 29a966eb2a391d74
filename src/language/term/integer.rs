//! Exact integers.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::BinaryOp;
use crate::language::limits::{Budget, Stop};

/// About 1,000 digits. Adding that many takes as long as a call.
const WORDS_PER_STEP: usize = 52;
/// Products of two words that take as long as a call.
const PRODUCTS_PER_STEP: usize = 8;

/// An integer of any size. One that fits an `i64` is always `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Big(Rc<IBig>),
}

/// Where an inexact quotient goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    TowardZero,
    Down,
}

impl From<IBig> for Integer {
    fn from(big: IBig) -> Integer {
        i64::try_from(&big).map_or_else(|_| Integer::Big(Rc::new(big)), Integer::Small)
    }
}

impl Integer {
    pub const ZERO: Integer = Integer::Small(0);

    /// Reads decimal digits.
    pub fn parse(digits: &str) -> Option<Integer> {
        if let Ok(small) = digits.parse() {
            return Some(Integer::Small(small));
        }
        Some(digits.parse::<IBig>().ok()?.into())
    }

    /// How many 64-bit words it takes.
    pub fn words(&self) -> usize {
        match self {
            Integer::Small(_) => 1,
            Integer::Big(big) => big.bit_len().div_ceil(64),
        }
    }

    pub fn is_negative(&self) -> bool {
        *self < Integer::ZERO
    }

    pub fn plus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub fn minus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    pub fn times(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    pub fn negated(&self) -> Integer {
        Integer::ZERO.minus(self)
    }

    /// The quotient, or `None` for a divisor of zero.
    pub fn divided_by(&self, divisor: &Integer, rounding: Rounding) -> Option<Integer> {
        if *divisor == Integer::ZERO {
            return None;
        }
        let quotient = self.combine(divisor, i64::checked_div, |a, b| a / b);
        let was_rounded_up = rounding == Rounding::Down
            && self.is_negative() != divisor.is_negative()
            && quotient.times(divisor) != *self;
        Some(if was_rounded_up { quotient.minus(&Integer::Small(1)) } else { quotient })
    }

    /// Counts the steps for `self op other`. Without them, a loop over huge integers would outlast
    /// any limit on steps.
    pub fn count_steps(&self, op: BinaryOp, other: &Integer, budget: &Budget) -> Result<(), Stop> {
        let longer = self.words().max(other.words());
        let shorter = self.words().min(other.words());
        // Long multiplication would take `longer * shorter`. The fast methods take about this.
        let product = longer * shorter.isqrt().saturating_sub(1) / PRODUCTS_PER_STEP;
        let steps = match op {
            BinaryOp::Add | BinaryOp::Subtract => longer / WORDS_PER_STEP,
            BinaryOp::Multiply | BinaryOp::Divide(_) => longer / WORDS_PER_STEP + product,
            _ => shorter / WORDS_PER_STEP,
        };
        if steps == 0 { Ok(()) } else { budget.add_steps(steps as u64) }
    }

    /// This integer, if it keeps to the limit on digits.
    pub fn within(self, budget: &Budget) -> Result<Integer, Stop> {
        let limit = budget.limits.digits;
        let fits = match &self {
            Integer::Small(n) => {
                n.unsigned_abs().checked_ilog10().unwrap_or(0) < limit.min(20) as u32
            }
            Integer::Big(big) => {
                budget.poll()?;
                // The length in bits decides, except within a digit or two of the limit.
                let digits = big.bit_len() as f64 * std::f64::consts::LOG10_2;
                digits < limit as f64 - 1.0
                    || (digits < limit as f64 + 1.0 && is_below_power_of_ten(big, limit))
            }
        };
        if fits { Ok(self) } else { Err(Stop::Digits(limit)) }
    }

    fn combine(
        &self,
        other: &Integer,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: impl Fn(&IBig, &IBig) -> IBig,
    ) -> Integer {
        if let (Integer::Small(a), Integer::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Integer::Small(result);
        }
        self.widened(|a| other.widened(|b| big(a, b))).into()
    }

    fn widened<T>(&self, with: impl FnOnce(&IBig) -> T) -> T {
        match self {
            Integer::Small(n) => with(&IBig::from(*n)),
            Integer::Big(big) => with(big),
        }
    }
}

fn is_below_power_of_ten(integer: &IBig, exponent: usize) -> bool {
    thread_local! {
        /// The last power that was needed. It costs far more to compute than an addition does.
        static POWER: RefCell<(usize, IBig)> = const { RefCell::new((0, IBig::ONE)) };
    }
    POWER.with_borrow_mut(|(known, power)| {
        if *known != exponent {
            (*known, *power) = (exponent, IBig::from(10).pow(exponent));
        }
        if *integer < IBig::ZERO { -integer < *power } else { integer < power }
    })
}

impl Ord for Integer {
    fn cmp(&self, other: &Integer) -> Ordering {
        self.widened(|a| other.widened(|b| a.cmp(b)))
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer::Small(n) => n.fmt(f),
            Integer::Big(big) => big.fmt(f),
        }
    }
}
