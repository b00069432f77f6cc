# Prints the mean seconds per fit of tseries::garch. Usage: fit.R FILE...
suppressMessages(library(tseries))
samples <- lapply(commandArgs(trailingOnly = TRUE), function(path) read.csv(path)$y)
fit_all <- function() for (y in samples) suppressWarnings(garch(y, trace = FALSE))
fit_all()
start <- Sys.time()
for (round in 1:10) fit_all()
cat(as.numeric(Sys.time() - start, units = "secs") / (10 * length(samples)), "\n")
