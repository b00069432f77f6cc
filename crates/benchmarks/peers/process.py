"""What an analyst runs without garchx: import arch, read a file and fit one GARCH."""

import sys

import pandas as pd
from arch import arch_model

print(arch_model(pd.read_csv(sys.argv[1])["y"], mean="zero").fit(disp="off").loglikelihood)
