//! The flags that choose a test.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use garchx::{Error, Grid, Mean, Moments, TestOptions};

/// A parser for a library enum, whose values have these names.
pub(crate) fn one_of<T: Clone + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name).collect::<Vec<_>>()).try_map(
        move |given| {
            choices
                .iter()
                .find(|(name, _)| *name == given)
                .map(|(_, value)| value.clone())
                .ok_or("not a choice")
        },
    )
}

#[derive(Args)]
#[command(next_help_heading = "Test")]
pub(crate) struct TestFlags {
    /// Let falls move volatility more than rises in both models (GJR); use it for equities
    #[arg(long)]
    asymmetry: bool,
    /// The level of the test
    #[arg(long, default_value_t = TestOptions::default().alpha, allow_negative_numbers = true)]
    alpha: f64,
    /// Take the mean of y to be zero, or remove it
    #[arg(long, default_value = "zero", value_parser = one_of([("zero", Mean::Zero), ("demean", Mean::Demean)]))]
    mean: Mean,
    /// Draws for the simulated critical values
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().draws)]
    draws: usize,
    /// Their seed
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().seed)]
    seed: u64,
    /// The upper bound on garch (the paper's pi)
    #[arg(long, value_name = "PI", default_value_t = TestOptions::default().pi_max, allow_negative_numbers = true)]
    pi_max: f64,
    /// How the limit's moments are estimated; paper is for reproducing the paper
    #[arg(long, default_value = "sample", value_parser = one_of([("sample", Moments::Sample), ("paper", Moments::Paper)]))]
    moments: Moments,
    /// The grid on which the least favourable point is sought
    #[arg(long, default_value = "default", value_parser = one_of([("default", Grid::Default), ("fine", Grid::Fine)]))]
    grid: Grid,
}

impl TestFlags {
    pub(crate) fn options(&self) -> Result<TestOptions, Error> {
        let mut options = TestOptions::default();
        (
            options.asymmetry,
            options.alpha,
            options.mean,
            options.pi_max,
        ) = (self.asymmetry, self.alpha, self.mean, self.pi_max);
        (options.draws, options.seed, options.moments, options.grid) =
            (self.draws, self.seed, self.moments, self.grid.clone());
        options.validate().map(|()| options)
    }
}
