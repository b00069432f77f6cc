//! Stage kinds for garchx pipelines: simulations, tables and figures.
