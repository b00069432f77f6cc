//! Small matrices, distributions and SIMD dispatch for garchx.
