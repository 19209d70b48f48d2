//! What the whole layer shares: the size of a group, and ways to keep tables and shuffles constant.

/// The bytes of a *group*: a part of a vector within which shuffles are fast.
pub(crate) const GROUP: usize = 16;

/// The constant array whose entry at `$index` is `$value`.
macro_rules! table {
    ($index:ident in $len:expr => $value:expr) => {
        const {
            let (mut table, mut $index) = ([0; $len], 0);
            while $index < $len {
                table[$index] = $value;
                $index += 1;
            }
            table
        }
    };
}
pub(crate) use table;

/// A loop that is sure to be unrolled, so that every shuffle or shift in it is a constant one.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),*] $body:block) => {
        $({ let $name: usize = $value; $body })*
    };
}
pub(crate) use unrolled;
