//! A picture of a file's blocks, as they came and as `llhc_split` chooses them.

use super::File;
use super::calls::Splitter;
use super::files::JUDGE;
use crate::formats::Format;
use crate::library::Library;

const WIDTH: f64 = 800.0;
const MARGIN: f64 = 20.0;
/// The top and the height of the band that shows the symbols, and the height of a row of blocks.
const BAND: [f64; 2] = [92.0, 120.0];
const ROW: f64 = 26.0;
const COLUMNS: usize = 200;
/// Each kind of symbol: its name, its colour and the first symbol after it. Distances go with their lengths.
const KINDS: [(&str, &str, u16); 4] = [
    ("control bytes", "#e69f00", 32),
    ("text", "#009e73", 128),
    ("bytes from 128", "#cc79a7", 256),
    ("matches", "#c9d3dd", u16::MAX),
];

fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2], style: &str) -> String {
    format!("<rect x='{:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' {style}/>\n", MARGIN + x)
}

fn label(x: f64, y: f64, text: &str) -> String {
    format!("<text x='{}' y='{y}'>{}</text>\n", MARGIN + x, text.replace('&', "&amp;").replace('<', "&lt;"))
}

/// The shares of the kinds along the file, stacked. Each kind is painted from the bottom, over the later ones.
fn band(symbols: &[u16]) -> String {
    let layer = |&(_, colour, after): &(&str, &str, u16)| -> String {
        let mut path = format!("<path fill='{colour}' d='M{MARGIN} {}", BAND[0] + BAND[1]);
        for column in 0..COLUMNS {
            let part = &symbols[column * symbols.len() / COLUMNS..(column + 1) * symbols.len() / COLUMNS];
            let share = part.iter().filter(|&&symbol| symbol < after).count() as f64 / part.len().max(1) as f64;
            path += &format!("V{:.0}h{}", BAND[0] + BAND[1] * (1.0 - share), WIDTH / COLUMNS as f64);
        }
        path + &format!("V{}z'/>\n", BAND[0] + BAND[1])
    };
    KINDS.iter().rev().map(layer).collect()
}

fn row(ends: &[usize], y: f64) -> String {
    let scale = WIDTH / ends.last().copied().unwrap_or(1) as f64;
    let blocks = std::iter::once(&0).chain(ends).zip(ends).zip(["fill='#0b5394'", "fill='#8ab8e6'"].iter().cycle());
    let block = |((&start, &end), style): ((&usize, &usize), &&str)| -> String {
        rectangle([start as f64 * scale, y], [(end - start) as f64 * scale, ROW], style)
    };
    blocks.map(block).collect()
}

pub fn draw(library: &Library, file: &File) -> Result<String, String> {
    let (symbols, given) = (&file.parsed.symbols, &file.parsed.ends);
    let mut splitter = Splitter::new(library, Format::of_set("deflate")?, JUDGE);
    let chosen = splitter.split(symbols, usize::MAX, 0).to_vec();
    let mut caption = |by: &str, ends: &[usize]| -> String {
        format!(
            "{by}: {} blocks, {} bytes",
            ends.len(),
            (splitter.bits(symbols, ends) + file.parsed.extra_bits).div_ceil(8)
        )
    };
    let below = BAND[0] + BAND[1] + 6.0;
    let mut svg = "<svg xmlns='http://www.w3.org/2000/svg' width='840' height='310' font-family='sans-serif' \
                   font-size='14'>\n<rect width='100%' height='100%' fill='white'/>\n"
        .to_owned();
    svg += &label(0.0, 24.0, &format!("The {} symbols of {}, from left to right", symbols.len(), file.name()));
    svg += &label(0.0, BAND[0] - ROW - 13.0, &caption("The file's own ends", given));
    svg += &[row(given, BAND[0] - ROW - 6.0), band(symbols), row(&chosen, below)].concat();
    svg += &label(0.0, below + ROW + 18.0, &caption(&format!("llhc_split at effort {JUDGE}"), &chosen));
    svg += &label(0.0, 296.0, "Share of the symbols:");
    for (x, (name, colour, _)) in [170.0, 310.0, 390.0, 545.0].into_iter().zip(KINDS) {
        svg += &(rectangle([x, 284.0], [14.0, 14.0], &format!("fill='{colour}'")) + &label(x + 20.0, 296.0, name));
    }
    Ok(svg + "</svg>\n")
}
