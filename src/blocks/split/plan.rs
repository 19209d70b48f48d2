//! How much work each effort does. The figures are the best trades of time for bits that were found on gzip's tokens.

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The symbols of a chunk, unless that makes fewer than `chunks` of the stream.
    pub(super) chunk: usize,
    pub(super) chunks: usize,
    /// The starts that the path keeps alive, as far as memory allows.
    pub(super) starts: usize,
    /// The path takes this many bits off each block. So it offers the polish ends that pay only once they have moved.
    pub(super) discount: u64,
    /// How often the polish goes over the ends. Before each round but the first, it `cuts` the blocks again, or not.
    pub(super) rounds: u32,
    pub(super) cuts: bool,
    /// The effort of the tables that price its moves. It is at most the builder's.
    pub(super) table_effort: u32,
    /// How often an end may slide in one round, and by how many symbols each time.
    pub(super) slides: u32,
    pub(super) reach: usize,
    /// The last round also tries plain steps: of this many symbols, half as many, and so on.
    pub(super) longest_step: usize,
}

const PATH_ALONE: Plan = Plan {
    chunk: 768,
    chunks: 16,
    starts: 4,
    discount: 0,
    rounds: 0,
    cuts: false,
    table_effort: 0,
    slides: 0,
    reach: 0,
    longest_step: 0,
};
const POLISHED: Plan = Plan { chunk: 512, chunks: 32, starts: 5, rounds: 2, slides: 1, reach: 2048, ..PATH_ALONE };
const CUT_AGAIN: Plan = Plan {
    chunk: 256,
    chunks: 64,
    starts: 8,
    discount: 40,
    cuts: true,
    table_effort: 1,
    slides: 2,
    reach: 8192,
    ..POLISHED
};
const THOROUGH: Plan =
    Plan { chunk: 96, chunks: 128, starts: 24, rounds: 4, table_effort: 2, slides: 3, longest_step: 256, ..CUT_AGAIN };

/// One for each effort.
pub(super) const PLANS: [Plan; crate::MAX_EFFORT as usize + 1] = [PATH_ALONE, POLISHED, CUT_AGAIN, THOROUGH];
