//! The GARCH-X model: data, likelihood, derivatives and simulation.
