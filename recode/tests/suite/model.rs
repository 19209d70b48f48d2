//! DEFLATE as lists of tokens, with a slow writer and reader that share nothing with the program's.
use fastrand::Rng;
use std::collections::{HashMap, HashSet};

const PRECODE_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const LENGTH_BITS: [u32; 29] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 0];

/// A symbol from 0 to 319, and its extra bits.
pub type Token = (usize, u32);
pub const END: Token = (256, 0);

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Stored,
    Fixed,
    /// 320 lengths.
    Dynamic(Vec<u8>),
}

#[derive(Clone, Debug)]
pub struct Block {
    pub form: Form,
    pub tokens: Vec<Token>,
}

pub fn extra_bits(symbol: usize) -> u32 {
    match symbol {
        257..286 => LENGTH_BITS[symbol - 257],
        292.. => (symbol as u32 - 288) / 2 - 1,
        _ => 0,
    }
}

/// The size or the distance that a token of a match stands for.
pub fn value((symbol, extra): Token) -> usize {
    let past = |first: usize| (first..symbol).map(|symbol| 1 << extra_bits(symbol)).sum::<usize>() + extra as usize;
    match symbol {
        285 => 258,
        ..288 => 3 + past(257),
        _ => 1 + past(288),
    }
}

/// Each match as its offset in the content, its size and its distance.
pub fn matches<'a>(blocks: impl Iterator<Item = &'a Block>) -> HashSet<[usize; 3]> {
    let (mut tokens, mut offset, mut matches) = (blocks.flat_map(|block| &block.tokens), 0, HashSet::new());
    while let Some(&token) = tokens.next() {
        if token.0 > 256 {
            matches.insert([offset, value(token), value(*tokens.next().unwrap())]);
            offset += value(token);
        } else {
            offset += usize::from(token != END);
        }
    }
    matches
}

pub fn fixed_lengths() -> Vec<u8> {
    [vec![8; 144], vec![9; 112], vec![7; 24], vec![8; 8], vec![5; 32]].concat()
}

pub fn counts(tokens: &[Token]) -> Vec<u32> {
    let mut counts = vec![0; 320];
    tokens.iter().for_each(|token| counts[token.0] += 1);
    counts
}

fn codewords(lengths: &[u8]) -> Vec<u32> {
    let (mut words, mut next) = (vec![0; lengths.len()], 0);
    for length in 1..16 {
        next *= 2;
        for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] == length) {
            words[symbol] = next;
            next += 1;
        }
    }
    words
}

#[derive(Default)]
pub struct Bits(pub Vec<bool>);

impl Bits {
    pub fn put(&mut self, value: u32, width: u32) -> &mut Self {
        self.0.extend((0..width).map(|bit| value >> bit & 1 == 1));
        self
    }

    fn put_word(&mut self, word: u32, length: u8) {
        self.0.extend((0..length).rev().map(|bit| word >> bit & 1 == 1));
    }

    pub fn put_block(&mut self, Block { form, tokens }: &Block, is_last: bool) {
        self.put(is_last.into(), 1);
        let lengths = match form {
            Form::Stored => {
                let size = tokens.len() as u32 - 1;
                self.put(0, 2);
                self.0.resize(self.0.len().next_multiple_of(8), false);
                self.put(size, 16).put(!size, 16);
                tokens[..size as usize].iter().for_each(|token| _ = self.put(token.0 as u32, 8));
                return;
            }
            Form::Fixed => {
                self.put(1, 2);
                &fixed_lengths()
            }
            Form::Dynamic(lengths) => {
                self.put(2, 2).put(29, 5).put(29, 5).put(15, 4);
                PRECODE_ORDER.iter().for_each(|&token| _ = self.put(if token < 16 { 4 } else { 0 }, 3));
                lengths[..286].iter().chain(&lengths[288..318]).for_each(|&length| self.put_word(length.into(), 4));
                lengths
            }
        };
        let words = [codewords(&lengths[..288]), codewords(&lengths[288..])].concat();
        for &(symbol, extra) in tokens {
            self.put_word(words[symbol], lengths[symbol]);
            self.put(extra, extra_bits(symbol));
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect()
    }
}

pub fn write(blocks: &[Block]) -> Vec<u8> {
    let mut bits = Bits::default();
    blocks.iter().enumerate().for_each(|(index, block)| bits.put_block(block, index + 1 == blocks.len()));
    bits.bytes()
}

struct Cursor<'a>(&'a [u8], usize);
type Decoder = HashMap<(u8, u32), usize>;

fn decoder(lengths: &[u8]) -> Decoder {
    lengths.iter().copied().zip(codewords(lengths)).zip(0..).collect()
}

impl Cursor<'_> {
    fn take(&mut self, width: u32) -> u32 {
        self.1 += width as usize;
        (self.1 - width as usize..self.1)
            .rev()
            .fold(0, |value, at| value << 1 | u32::from(self.0[at / 8] >> (at % 8) & 1))
    }

    fn symbol(&mut self, decoder: &Decoder) -> usize {
        let mut word = 0;
        let found = (1..16).find_map(|length| {
            word = word << 1 | self.take(1);
            decoder.get(&(length, word))
        });
        *found.unwrap()
    }

    fn table(&mut self) -> Vec<u8> {
        let [literals, distances, given] =
            [(5, 257), (5, 1), (4, 4)].map(|(bits, least)| self.take(bits) as usize + least);
        let mut precode = [0; 19];
        PRECODE_ORDER[..given].iter().for_each(|&token| precode[token] = self.take(3) as u8);
        let (precode, mut lengths) = (decoder(&precode), Vec::new());
        while lengths.len() < literals + distances {
            let (length, run) = match self.symbol(&precode) {
                16 => (*lengths.last().unwrap(), 3 + self.take(2)),
                17 => (0, 3 + self.take(3)),
                18 => (0, 11 + self.take(7)),
                length => (length as u8, 1),
            };
            lengths.extend(vec![length; run as usize]);
        }
        lengths.splice(literals..literals, vec![0; 288 - literals]);
        lengths.resize(320, 0);
        lengths
    }

    fn block(&mut self) -> Block {
        let (form, lengths) = match self.take(2) {
            0 => {
                self.1 = self.1.next_multiple_of(8);
                let tokens = (0..self.take(32) & 0xffff).map(|_| (self.take(8) as usize, 0)).chain([END]).collect();
                return Block { form: Form::Stored, tokens };
            }
            1 => (Form::Fixed, fixed_lengths()),
            _ => {
                let lengths = self.table();
                (Form::Dynamic(lengths.clone()), lengths)
            }
        };
        let (literals, distances) = (decoder(&lengths[..288]), decoder(&lengths[288..]));
        let mut tokens: Vec<Token> = Vec::new();
        while tokens.last() != Some(&END) {
            let symbol = match tokens.last() {
                Some((257..288, _)) => 288 + self.symbol(&distances),
                _ => self.symbol(&literals),
            };
            tokens.push((symbol, self.take(extra_bits(symbol))));
        }
        Block { form, tokens }
    }
}

/// Each block, with the bits that it spans.
pub fn read(stream: &[u8]) -> Vec<(Block, std::ops::Range<usize>)> {
    let (mut cursor, mut blocks) = (Cursor(stream, 0), Vec::new());
    loop {
        let (start, is_last) = (cursor.1, cursor.take(1) == 1);
        blocks.push((cursor.block(), start..cursor.1));
        if is_last {
            return blocks;
        }
    }
}

/// Blocks of every form, from empty to thousands of tokens, with codes from optimal to 15 bits deep.
pub fn random_blocks(rng: &mut Rng) -> Vec<Block> {
    let mut produced = 0;
    (0..rng.usize(1..6)).map(|_| random_block(rng, &mut produced)).collect()
}

fn random_block(rng: &mut Rng, produced: &mut u32) -> Block {
    let kind = rng.u8(..3);
    let (spread, match_share) = (1 << rng.usize(..9), if kind == 0 { 0.0 } else { [0.0, 0.2, 0.95][rng.usize(..3)] });
    let (offset, most) = (rng.usize(..256), [0, 4, 40, 120, 2000][rng.usize(..5)]);
    let mut tokens = Vec::new();
    for _ in 0..rng.usize(..=most) {
        if *produced > 0 && rng.f64() < match_share {
            let length = 257 + rng.usize(..spread.min(29));
            tokens.push((length, rng.u32(..1 << extra_bits(length))));
            // The distances that symbols 288 to `symbol` reach together.
            let reach = |symbol| value((symbol + 1, 0)) as u32 - 1;
            let distance = rng.usize(288..=(288..318).rfind(|&symbol| reach(symbol) <= *produced).unwrap());
            tokens.push((distance, rng.u32(..1 << extra_bits(distance))));
            *produced += value((length, 0)) as u32;
        } else {
            tokens.push(((offset + rng.usize(..spread)) % 256, 0));
            *produced += 1;
        }
    }
    tokens.push(END);
    let form = match kind {
        0 => Form::Stored,
        1 => Form::Fixed,
        _ => {
            let skew = [0, 20][rng.usize(..2)];
            let weights: Vec<u32> = counts(&tokens).iter().map(|count| count << rng.u32(..=skew)).collect();
            dynamic_form(&weights)
        }
    };
    Block { form, tokens }
}

/// The best code for `weights`. A lone symbol's code is incomplete, and no distance means no distance code.
pub fn dynamic_form(weights: &[u32]) -> Form {
    let (mut builder, mut lengths) = (llhc::Builder::new(288).unwrap(), vec![0; 320]);
    for part in [0..288, 288..320] {
        builder.build(&weights[part.clone()], 15, llhc::Flags::NONE, &mut lengths[part], None).unwrap();
    }
    Form::Dynamic(lengths)
}
