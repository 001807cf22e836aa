"""with_pandas.py IN OUT: what `horner eval IN -o OUT` does with the columns c0..c8 and x."""

import sys

import numpy as np
import pandas as pd

table = pd.read_csv(sys.argv[1], dtype=np.float64, na_filter=False)
x = table["x"].to_numpy()
value = table["c8"].to_numpy(copy=True)
for power in range(7, -1, -1):
    value *= x
    value += table[f"c{power}"].to_numpy()
pd.DataFrame({"x": x, "value": value}).to_csv(sys.argv[2], index_label="poly")
