//! Reads a gzip file's symbols, as `llhc_split` takes them: RFC 1951 and 1952.

/// The first member of a file.
#[derive(Default)]
pub struct Parsed {
    pub symbols: Vec<u16>,
    /// Where the file's own blocks end, without the empty ones.
    pub ends: Vec<usize>,
    pub content: Vec<u8>,
    /// The extra bits of the matches, which no choice of blocks changes.
    pub extra_bits: u64,
}

struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
}

/// The symbols of each length, in the order of their codewords.
struct Code([Vec<u16>; 16]);

impl Code {
    fn new(lengths: &[u8]) -> Self {
        let with_length = |length: usize| (0..).zip(lengths).filter(move |(_, own)| usize::from(**own) == length);
        Self(std::array::from_fn(|length| with_length(length).map(|(symbol, _)| symbol).collect()))
    }
}

impl Reader<'_> {
    fn bits(&mut self, width: usize) -> Option<usize> {
        self.position += width;
        let bit = |at: usize| Some(usize::from(self.bytes.get(at / 8)? >> (at % 8) & 1));
        (self.position - width..self.position).try_rfold(0, |value, at| Some(value << 1 | bit(at)?))
    }

    fn symbol(&mut self, code: &Code) -> Option<u16> {
        let mut rank = 0;
        for symbols in &code.0[1..] {
            rank = 2 * rank + self.bits(1)?;
            match rank.checked_sub(symbols.len()) {
                Some(rest) => rank = rest,
                None => return Some(symbols[rank]),
            }
        }
        None
    }

    fn skip_header(&mut self) -> Option<()> {
        (self.bits(24)? == 0x08_8b1f).then_some(())?;
        let flags = self.bits(8)?;
        self.position += 6 * 8;
        if flags & 4 != 0 {
            self.position += 8 * self.bits(16)?;
        }
        for text in [8, 16] {
            while flags & text != 0 && self.bits(8)? != 0 {}
        }
        self.position += 8 * (flags & 2);
        Some(())
    }

    fn dynamic_codes(&mut self) -> Option<[Code; 2]> {
        let (literals, distances, listed) = (257 + self.bits(5)?, 1 + self.bits(5)?, 4 + self.bits(4)?);
        let mut token_lengths = [0; 19];
        for &token in &[16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15][..listed] {
            token_lengths[token] = self.bits(3)? as u8;
        }
        let (tokens, mut lengths) = (Code::new(&token_lengths), Vec::new());
        while lengths.len() < literals + distances {
            let (length, times) = match self.symbol(&tokens)? {
                16 => (*lengths.last()?, 3 + self.bits(2)?),
                17 => (0, 3 + self.bits(3)?),
                18 => (0, 11 + self.bits(7)?),
                length => (length as u8, 1),
            };
            lengths.resize(lengths.len() + times, length);
        }
        Some([Code::new(&lengths[..literals]), Code::new(&lengths[literals..])])
    }

    /// The value of a length or distance symbol, from 0. Each width of extra bits serves `2^per_width` symbols.
    fn value(&mut self, symbol: usize, per_width: usize) -> Option<usize> {
        let width = (symbol >> per_width).saturating_sub(1);
        Some(((symbol - (width << per_width)) << width) + self.bits(width)?)
    }

    fn coded_block(&mut self, [literals, distances]: &[Code; 2], parsed: &mut Parsed) -> Option<()> {
        loop {
            match self.symbol(literals)? {
                256 => return Some(()),
                literal @ ..256 => parsed.push_literal(literal as u8),
                symbol => {
                    let before = self.position;
                    let length = if symbol == 285 { 258 } else { 3 + self.value(usize::from(symbol - 257), 2)? };
                    parsed.extra_bits += (self.position - before) as u64;
                    let (distance_symbol, before) = (self.symbol(distances)?, self.position);
                    let start = parsed.content.len().checked_sub(1 + self.value(distance_symbol.into(), 1)?)?;
                    parsed.extra_bits += (self.position - before) as u64;
                    (start..start + length).for_each(|from| parsed.content.push(parsed.content[from]));
                    parsed.symbols.extend([symbol, 288 + distance_symbol]);
                }
            }
        }
    }
}

impl Parsed {
    fn push_literal(&mut self, byte: u8) {
        self.content.push(byte);
        self.symbols.push(byte.into());
    }
}

/// Returns `None` for bytes that are no gzip file.
pub fn parse(bytes: &[u8]) -> Option<Parsed> {
    let (mut reader, mut parsed) = (Reader { bytes, position: 0 }, Parsed::default());
    reader.skip_header()?;
    let fixed = super::calls::fixed_lengths();
    let fixed = [Code::new(&fixed[..288]), Code::new(&fixed[288..])];
    loop {
        let is_last = reader.bits(1)? == 1;
        match reader.bits(2)? {
            0 => {
                reader.position = reader.position.next_multiple_of(8);
                for _ in 0..reader.bits(32)? & 0xffff {
                    parsed.push_literal(reader.bits(8)? as u8);
                }
            }
            1 => reader.coded_block(&fixed, &mut parsed)?,
            2 => reader.dynamic_codes().and_then(|codes| reader.coded_block(&codes, &mut parsed))?,
            _ => return None,
        }
        if parsed.symbols.len() > parsed.ends.last().copied().unwrap_or(0) {
            parsed.ends.push(parsed.symbols.len());
        }
        if is_last {
            return Some(parsed);
        }
    }
}
