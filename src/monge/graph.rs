//! What the solver needs to know of a problem: its edges, their costs, and how costs add up.

use crate::error::{Error, require};
use bytemuck::Pod;
use core::ops::{Add, Range};

/// A layered graph. Step `step`, counted from 1, has an edge `from -> to` for each `from` in `window(step, to)`.
pub(crate) trait Graph {
    type Sum: Sum;

    /// Ends at `to + 1` at the latest. Neither end falls as `to` grows.
    fn window(&mut self, step: usize, to: usize) -> Range<usize>;
    fn cost(&mut self, step: usize, from: usize, to: usize) -> Self::Sum;

    /// Fails if a cost that was asked for was not a usable number. A flag that is read once a row costs less than a
    /// `Result` from every edge.
    fn health(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// The cost of a path. Integers are summed in 128 bits, where no number of steps can overflow.
pub trait Sum: Pod + PartialOrd + Add<Output = Self> {
    /// Fails on NaN and on infinities.
    fn check(self) -> Result<(), Error>;
}

impl Sum for i128 {
    #[inline(always)]
    fn check(self) -> Result<(), Error> {
        Ok(())
    }
}

impl Sum for f64 {
    #[inline(always)]
    fn check(self) -> Result<(), Error> {
        if self.is_finite() { Ok(()) } else { Err(if self.is_nan() { Error::NotANumber } else { Error::Overflow }) }
    }
}

/// The types that an edge's cost can have: `i64` and `f64`.
pub trait Cost: Summable {}

impl Cost for i64 {}
impl Cost for f64 {}

/// The private half of [`Cost`], which also seals it.
pub trait Summable: Copy {
    type Sum: Sum;

    fn widen(self) -> Self::Sum;
    fn narrow(sum: Self::Sum) -> Result<Self, Error>;
    fn check_tolerance(self) -> Result<(), Error>;
}

impl Summable for i64 {
    type Sum = i128;

    #[inline(always)]
    fn widen(self) -> i128 {
        self.into()
    }

    fn narrow(sum: i128) -> Result<Self, Error> {
        sum.try_into().map_err(|_| Error::Overflow)
    }

    fn check_tolerance(self) -> Result<(), Error> {
        require(self >= 0, Error::Negative)
    }
}

impl Summable for f64 {
    type Sum = f64;

    #[inline(always)]
    fn widen(self) -> f64 {
        self
    }

    fn narrow(sum: f64) -> Result<Self, Error> {
        sum.check().map(|()| sum)
    }

    fn check_tolerance(self) -> Result<(), Error> {
        crate::float::check_weight(self)
    }
}

/// A graph given by the user, of which nothing is taken on trust.
pub(crate) struct Closures<F, W> {
    cost: F,
    window: W,
    health: Result<(), Error>,
}

impl<F, W> Closures<F, W> {
    pub(crate) fn new(cost: F, window: W) -> Self {
        Self { cost, window, health: Ok(()) }
    }
}

impl<C, F, W> Graph for Closures<F, W>
where
    C: Cost,
    F: FnMut(usize, usize, usize) -> C,
    W: FnMut(usize, usize) -> Range<usize>,
{
    type Sum = C::Sum;

    #[inline(always)]
    fn window(&mut self, step: usize, to: usize) -> Range<usize> {
        let window = (self.window)(step, to);
        window.start..window.end.min(to + 1)
    }

    #[inline(always)]
    fn cost(&mut self, step: usize, from: usize, to: usize) -> C::Sum {
        let cost = (self.cost)(step, from, to).widen();
        if let Err(error) = cost.check() {
            self.health = self.health.and(Err(error));
        }
        cost
    }

    fn health(&self) -> Result<(), Error> {
        self.health
    }
}
