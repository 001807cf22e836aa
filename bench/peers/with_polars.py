"""with_polars.py IN OUT streaming|eager: the job of with_pandas.py."""

import sys

import polars as pl

source, result, engine = sys.argv[1:]
schema = dict.fromkeys([*(f"c{power}" for power in range(9)), "x"], pl.Float64)
value = pl.col("c8")
for power in range(7, -1, -1):
    value = value * pl.col("x") + pl.col(f"c{power}")
if engine == "streaming":
    lazy = pl.scan_csv(source, schema=schema)
    lazy.select("x", value=value).with_row_index("poly").sink_csv(result)
else:
    table = pl.read_csv(source, schema=schema)
    table.select("x", value=value).with_row_index("poly").write_csv(result)
