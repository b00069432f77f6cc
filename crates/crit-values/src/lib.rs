//! Least-favourable critical values and p-values for GARCH-X tests.
