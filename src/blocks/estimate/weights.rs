//! The weights of the model's terms, as `make fit-estimate` prints them. A weight of 0 keeps its term out of the fit.

use super::model::Weights;

pub(super) const DEFLATE: Weights = [44.039, 0.000, 0.000, 1.509, 0.727, 4.110, -1.560, 2.081, 6.964, 24.349, -0.046];
pub(super) const BROTLI: Weights = [10.811, 0.000, 0.079, 1.549, 1.441, 2.995, -1.877, 1.825, 6.727, 23.354, -0.026];
pub(super) const WEBP: Weights = [12.285, 0.014, 0.041, 1.603, 0.662, 4.551, -1.677, 1.020, 3.764, 85.553, 0.099];
pub(super) const ZSTD: Weights = [26.330, 0.000, 0.031, 2.024, 0.684, 0.000, -1.431, 1.154, 6.956, 104.441, 0.020];
pub(super) const BZIP2: Weights = [8.299, 1.114, 0.000, 0.990, 0.014, 2.060, -1.397, 0.000, 4.753, 0.000, 0.041];
pub(super) const JPEG: Weights = [129.567, 0.000, 0.000, 7.951, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.117];
