//! Self-contained SVG figures for garchx.
