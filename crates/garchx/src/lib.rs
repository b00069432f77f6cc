//! Does this covariate drive volatility? A valid test, fits and forecasts for GARCH-X models.
