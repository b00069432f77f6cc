//! Global constrained quasi-maximum-likelihood fits of GARCH-X models.
