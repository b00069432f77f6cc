"""What an analyst runs without garchx: import arch, read a file and fit one GARCH.

Usage: process.py FILE COLUMN
"""

import sys

import pandas as pd
from arch import arch_model

returns = pd.read_csv(sys.argv[1])[sys.argv[2]].dropna()
print(arch_model(returns, mean="zero").fit(disp="off").loglikelihood)
