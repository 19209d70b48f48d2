//! Codes with their stored tables: each format and effort beside the format's own encoders.

mod bench;
mod engines;
mod plot;
mod record;
mod savings;
mod sets;
mod worst;

pub use record::record;

use crate::formats::FORMATS;
use crate::library::Library;
use bench::Bench;

const EFFORTS: [u32; 4] = [0, 1, 2, 3];
const SECTIONS: [&str; 3] = ["sets", "engines", "worst"];

/// Runs the sets of `folders`. `only` names formats, efforts and sections; where it names none of a kind, all run.
pub fn run(library: &Library, only: &str, chart_path: &str, folders: &[&str]) -> Result<(), String> {
    let mut words: Vec<&str> = only.split_whitespace().collect();
    let formats = choose(&mut words, FORMATS.iter().collect(), |format| format.name.into());
    let efforts = choose(&mut words, EFFORTS.into(), u32::to_string);
    let sections = choose(&mut words, SECTIONS.into(), |&section| section.into());
    if let Some(word) = words.first() {
        let known = FORMATS.each_ref().map(|format| format.name).join(" ");
        return Err(format!("ONLY has {word}, which is none of: {known} 0 1 2 3 {}", SECTIONS.join(" ")));
    }

    let all_sets = sets::read(folders)?;
    let yardstick =
        all_sets.iter().find(|set| set.format.is_deflate()).ok_or("the unit needs a set of DEFLATE blocks")?;
    let yardstick = all_sets.iter().find(|set| set.name.ends_with("deflate-libdeflate")).unwrap_or(yardstick);
    let sets = all_sets.iter().filter(|set| formats.iter().any(|format| format.id == set.format.id)).collect();
    let bench = Bench { library, sets, formats, efforts, yardstick };
    println!("\nA unit is the time that libdeflate takes to build a block's codes and price its header: on the same");
    println!("blocks for DEFLATE's sets, and otherwise on those of {}.", yardstick.name);

    if sections.contains(&"sets") {
        let points = savings::run(&bench);
        if !points.is_empty() {
            std::fs::write(chart_path, plot::draw(&points)).map_err(|error| format!("{chart_path}: {error}"))?;
            println!("The chart of {} is in {chart_path}", yardstick.name);
        }
    }
    if sections.contains(&"engines") {
        engines::run(&bench);
    }
    if sections.contains(&"worst") {
        worst::run(&bench);
    }
    Ok(())
}

/// Takes the names of `options` out of `words`, and returns the options that were named, or else all of them.
fn choose<T>(words: &mut Vec<&str>, mut options: Vec<T>, name: impl Fn(&T) -> String) -> Vec<T> {
    let names: Vec<String> = options.iter().map(&name).collect();
    let named: Vec<&str> = words.extract_if(.., |word| names.iter().any(|name| name == word)).collect();
    options.retain(|option| named.is_empty() || named.contains(&name(option).as_str()));
    options
}
