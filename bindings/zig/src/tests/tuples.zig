//! The search space of the brute-force references.

/// Steps `digits`, each below `base`, to the next tuple in lexicographic order. Returns false after the last.
pub fn next(digits: []usize, base: usize) bool {
    var i = digits.len;
    while (i > 0) {
        i -= 1;
        digits[i] = (digits[i] + 1) % base;
        if (digits[i] != 0) return true;
    }
    return false;
}
