use crate::{builders, rising_lists};
use fastrand::Rng;
use llhc::{Flags, NO_LIMIT};

/// Tries every set of lengths, and picks by cost, then by the sum of lengths. Symbols of count 0 get codes too.
fn brute_force(counts: &[u64], radix: u32, limit: u32) -> Option<Vec<u8>> {
    let mut heaviest_first: Vec<usize> = (0..counts.len()).collect();
    heaviest_first.sort_by_key(|&symbol| std::cmp::Reverse((counts[symbol], symbol)));
    let space = |length: usize| u128::from(radix).pow(limit - length as u32);
    let best = rising_lists(counts.len(), 1..limit as usize + 1)
        .into_iter()
        .filter(|lengths| lengths.iter().map(|&length| space(length)).sum::<u128>() <= space(0))
        .min_by_key(|lengths| {
            let bits =
                heaviest_first.iter().zip(lengths).map(|(&symbol, &length)| counts[symbol] as u128 * length as u128);
            (bits.sum::<u128>(), lengths.iter().sum::<usize>())
        })?;
    let mut lengths = vec![0; counts.len()];
    heaviest_first.iter().zip(best).for_each(|(&symbol, length)| lengths[symbol] = length as u8);
    Some(lengths)
}

fn expected(counts: &[u64], radix: u32, limit: u32, flags: Flags) -> Option<Vec<u8>> {
    let mut coded: Vec<usize> =
        (0..counts.len()).filter(|&i| counts[i] > 0 || flags.contains(Flags::CODE_UNUSED)).collect();
    while flags.contains(Flags::AT_LEAST_TWO) && coded.len() < 2 {
        coded.push((0..).find(|symbol| !coded.contains(symbol)).unwrap());
        coded.sort();
    }
    let reserved = usize::from(flags.contains(Flags::RESERVE_ALL_ONES));
    let weights: Vec<u64> =
        std::iter::repeat_n(0, reserved).chain(coded.iter().map(|&symbol| counts[symbol])).collect();
    let mut lengths = vec![0; counts.len()];
    for (&symbol, &length) in coded.iter().zip(&brute_force(&weights, radix, limit)?[reserved..]) {
        lengths[symbol] = length;
    }
    Some(lengths)
}

/// Counts with ties, zeros, steep growth, and values at the top of `bits` bits.
fn random_counts(random: &mut Rng, n: usize, bits: u32) -> Vec<u64> {
    let top = u64::MAX >> (64 - bits);
    let kind = random.u8(..4);
    let count = |_| match kind {
        0 => random.u64(..4),
        1 => 1 << random.u32(..8),
        2 => random.u64(..=top) >> random.u32(..bits),
        _ => [0, 1, top / 2, top / 2 + 1, top - 1, top][random.usize(..6)],
    };
    (0..n).map(count).collect()
}

#[test]
fn every_engine_and_flag_matches_brute_force() {
    let (mut random, mut builders) = (Rng::with_seed(1), builders(8));
    for _ in 0..4000 {
        let (n, limit, bits) = (random.usize(2..=8), random.u32(1..=6), [32, 64][random.usize(..2)]);
        let (counts, flags) = (random_counts(&mut random, n, bits), Flags::from_bits(random.u32(..32)).unwrap());
        if flags.contains(Flags::JPEG | Flags::ZSTD) {
            continue;
        }
        let want = expected(&counts, 2, limit, flags);
        for (engine, builder) in &mut builders {
            let mut lengths = vec![0; n];
            let result = if bits == 32 {
                let narrow: Vec<u32> = counts.iter().map(|&count| count as u32).collect();
                builder.build(&narrow, limit, flags, &mut lengths, None)
            } else {
                builder.build_u64(&counts, limit, flags, &mut lengths, None)
            };
            assert_eq!(result.ok().map(|()| lengths), want, "{engine:?} {counts:?} {limit} {flags:?}");
        }
    }
}

#[test]
fn every_radix_matches_brute_force() {
    let (mut random, mut builders) = (Rng::with_seed(2), builders(14));
    for _ in 0..3000 {
        let (n, limit, radix) = (random.usize(..=14), random.u32(1..=4), random.u32(2..=6));
        let counts = random_counts(&mut random, n, 64);
        let want = expected(&counts, radix, limit, Flags::NONE);
        for (engine, builder) in &mut builders {
            let mut lengths = vec![0; n];
            let result = builder.build_radix(&counts, radix, limit, &mut lengths, None);
            assert_eq!(result.ok().map(|()| lengths), want, "{engine:?} {counts:?} {radix} {limit}");
        }
    }
}

#[test]
fn weights_of_any_scale_get_the_code_of_their_integers() {
    let (mut random, mut builders) = (Rng::with_seed(3), builders(8));
    for _ in 0..2000 {
        let (n, limit) = (random.usize(..=8), random.u32(3..=6));
        let counts = random_counts(&mut random, n, 50);
        let unit = [f64::from_bits(1), f64::MIN_POSITIVE, 0.125, 2f64.powi(970)][random.usize(..4)];
        let weights: Vec<f64> = counts.iter().map(|&count| count as f64 * unit).collect();
        for (engine, builder) in &mut builders {
            let mut lengths = vec![0; n];
            builder.build_f64(&weights, limit, Flags::NONE, &mut lengths, None).unwrap();
            assert_eq!(Some(lengths), expected(&counts, 2, limit, Flags::NONE), "{engine:?} {weights:?} {limit}");
        }
    }
}

#[test]
fn weights_far_below_the_heaviest_get_codes_in_their_order() {
    let weights: Vec<f64> = (0..2000).map(|exponent| 2f64.powi(1000 - exponent)).collect();
    for (engine, mut builder) in builders(2000) {
        let mut lengths = vec![0; 2000];
        builder.build_f64(&weights, NO_LIMIT, Flags::NONE, &mut lengths, None).unwrap();
        assert!(lengths[..60].iter().copied().eq(1..=60) && lengths.is_sorted(), "{engine:?}");
        assert_eq!(llhc::completeness(&lengths), llhc::Completeness::Complete);
    }
}

/// Too large for brute force; the paper's algorithm shares no row, band or kernel with the tuned engines.
#[test]
fn tuned_engines_match_the_papers_algorithm() {
    let mut random = Rng::with_seed(4);
    for round in 0..3000 {
        let n = if round % 100 == 0 { random.usize(4000..4200) } else { 2 + (random.usize(..700) >> random.u32(..6)) };
        let bits = random.u32(1..=32);
        let counts: Vec<u32> = random_counts(&mut random, n, bits).into_iter().map(|count| count as u32).collect();
        let limit = (n.ilog2() + 1 + (random.u32(..24) >> random.u32(..4))).min(32);
        let flags = [Flags::DEFLATE, Flags::JPEG, Flags::ZSTD, Flags::BZIP2][random.usize(..4)];
        assert_engines_agree(&counts, limit, flags);
    }
}

/// Small alphabets are solved in lanes that leave their packages little room.
#[test]
fn small_alphabets_of_counts_near_any_bound_match_the_papers_algorithm() {
    let mut random = Rng::with_seed(5);
    for _ in 0..20_000 {
        let (n, top) = (random.usize(2..=32), (32.0 * random.f64()).exp2() as u32);
        let light_share = random.f64();
        let count =
            |_| if random.f64() < light_share { top >> random.u32(..32) } else { top - random.u32(..=top / 16) };
        let counts: Vec<u32> = (0..n).map(count).collect();
        assert_engines_agree(
            &counts,
            n.next_power_of_two().ilog2() + (random.u32(..14) >> random.u32(..3)),
            Flags::NONE,
        );
    }
}

#[test]
fn the_deepest_tree_of_64_bit_counts_is_a_chain() {
    let numbers = std::iter::successors(Some((0, 1)), |&(a, b): &(u64, u64)| Some((b, a.checked_add(b)?)));
    let counts: Vec<u64> = numbers.map(|(_, number)| number).collect();
    for (engine, mut builder) in builders(93) {
        let mut lengths = [0; 93];
        builder.build_u64(&counts, NO_LIMIT, Flags::NONE, &mut lengths, None).unwrap();
        assert!(lengths.into_iter().eq([92].into_iter().chain((1..=92).rev())), "{engine:?}");
    }
}

fn assert_engines_agree(counts: &[u32], limit: u32, flags: Flags) {
    let n = counts.len();
    let mut results = builders(n).into_iter().map(|(engine, mut builder)| {
        let (mut lengths, mut codes) = (vec![99; n], vec![99; n]);
        builder.build(counts, limit, flags, &mut lengths, Some(&mut codes)).unwrap();
        (engine, (lengths, codes))
    });
    let (_, first) = results.next().unwrap();
    results.for_each(|(engine, result)| assert_eq!(result, first, "{engine:?} {counts:?} {limit} {flags:?}"));
    let mut codes = vec![99; n];
    llhc::codes(&first.0, flags, &mut codes).unwrap();
    assert_eq!(codes, first.1);
}
