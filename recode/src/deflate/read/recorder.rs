//! Fills a stretch from a block's tokens.
use super::{Census, Window};
use crate::Error;
use crate::deflate::alphabet::{Match, Visitor};
use crate::deflate::stretch::Stretch;

pub struct Recorder<'a> {
    pub census: &'a mut Census,
    pub window: &'a mut Window,
    pub stretch: &'a mut Stretch,
}

impl Visitor for Recorder<'_> {
    #[inline(always)]
    fn literal(&mut self, byte: u8) -> Result<(), Error> {
        self.census.literal(byte)?;
        self.window.push(byte);
        self.stretch.push_literal(byte)
    }

    #[inline(always)]
    fn matched(&mut self, token: Match) -> Result<(), Error> {
        // The census comes first: it refuses a match that the window does not hold.
        self.census.matched(token)?;
        self.stretch.push_match(token, self.window.repeat(token.distance(), token.size()))
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.stretch.is_full()
    }
}
