"""A curve keeps labels, stays lazy and reads tables by name."""

import io
import subprocess
import warnings

import numpy as np
from numpy.testing import assert_array_equal

import horner
from binding import QuietTest, need
from horner import Curve, InputWarning, Status
from support import HORNER

NAN = np.nan
# 2x, and then 2 + 4(x - 1).
BENT = Curve([[0, 2], [2, 4]], order="asc", breaks=[0, 1, 9], offset=[0, 1])
KEYED = Curve([[0, 2], [1, 3]], order="asc", key=["A", "B"])


class Pandas(QuietTest):
    def setUp(self):
        super().setUp()
        self.pandas = need("pandas")
        self.same = need("pandas.testing")

    def test_series_frames_and_indexes_keep_their_labels(self):
        x = self.pandas.Series([0.5, 2, NAN], list("pqr"), name="volts")
        y = self.pandas.Series([1, 6, NAN], list("pqr"), name="volts")
        self.same.assert_series_equal(BENT(x), y)
        self.same.assert_series_equal(BENT(x.astype("Float64")), y)
        self.same.assert_series_equal(BENT.inverse(y), x)
        self.same.assert_series_equal(BENT.roots(y, pick="largest"), x)
        self.same.assert_frame_equal(BENT(x.to_frame().assign(b=x)), y.to_frame().assign(b=y))
        self.same.assert_index_equal(BENT(self.pandas.Index(x)), self.pandas.Index(y))
        found = BENT(x, full_output=True, derivatives=1)
        self.assertEqual((found.statuses["r"], found.derivatives[0]["q"]), (Status.INVALID, 4))

    def test_keys_are_aligned_by_their_index(self):
        log = self.pandas.DataFrame({"sensor": ["B", "A"], "x": [10, 20]}, index=[5, 3])
        for keys in log.sensor, log.sensor.astype("category"), log.sensor[::-1], ["B", "A"]:
            self.assertEqual(KEYED(log.x, key=keys).to_dict(), {5: 31, 3: 40})
        self.assertEqual(KEYED(log[["x"]], key=log.sensor).x.to_dict(), {5: 31, 3: 40})
        self.assertEqual(KEYED(1, key=log.sensor).to_dict(), {5: 4, 3: 2})


class Tables(QuietTest):
    def table(self, text):
        return need("pandas").read_csv(io.StringIO(text))

    def test_names_are_read_as_the_command_reads_them(self):
        for text in [
            "id,c2,c0,c1\np,3,1,2\nq,6,4,\nr,,,\n",
            "sensor,a0,a1,Tmax\ns1,1,2,900\n",
            "x,x^3,1\n1,2,3\n",
            "T^-2,T^-1,1,T\n4,2,3,1\n",
            "slope,intercept,R2\n3,1,0.99\n3,,0.5\n",
            "c0 (mV),c1 (mV/K)\n1,2\n",
        ]:
            line = [HORNER, "eval", "-", "--at", "2", "--quiet"]
            said = subprocess.run(line, input=text, capture_output=True, text=True, check=False)
            polars = need("polars").read_csv(io.StringIO(text))
            for table in self.table(text), polars:
                with self.subTest(text):
                    assert_array_equal(Curve(table)(2), self.table(said.stdout).value)

    def test_names_that_leave_a_doubt_are_refused(self):
        for header in "a1,a2,a3", "c0,c1,c2*", "x^1,x^0,ln(x)", "A,B,C":
            with self.subTest(header), self.assertRaisesRegex(ValueError, "order"):
                Curve(self.table(f"{header}\n1,2,3\n"))
        self.assertEqual(Curve(self.table("A,B,C\n1,2,3\n"), order="asc")(2), 17)
        with self.assertRaisesRegex(ValueError, "contradicts"):
            Curve(self.table("c0,c1\n1,2\n"), order="desc")

    def test_a_fitted_model_is_read_by_its_index(self):
        model = need("pandas").Series({"I(x ** 2)": 3, "Intercept": 1, "x": 2})
        self.assertEqual(Curve(model)(2), 17)
        with self.assertWarnsRegex(InputWarning, "'x' is missing"):
            self.assertEqual(Curve(model.where(model != 2))(2), 13)

    def test_columns_give_ranges_offsets_domains_and_keys(self):
        table = self.table("id,lo,hi,c1,c0\nu,1,2,3,2\nv,0,4,1,0\nu,0,1,2,0\n")
        curve = Curve(table, key="id", piecewise=("lo", "hi"), offset="lo")
        assert_array_equal(curve([1.5, 1.5], key=["u", "v"]), [3.5, 1.5])
        table = self.table("t0,t1,T0,T1,T2\n0,4,1,2,3\n")
        self.assertEqual(
            Curve(table, piecewise=("t0", "t1"), domain=("t0", "t1"), basis="chebyshev")(3), 0.5
        )

    def test_the_older_functions_say_that_they_go_by_position(self):
        with self.assertWarnsRegex(InputWarning, "Curve"):
            self.assertEqual(horner.roots(self.table("c0,c1\n2,-1\n")), 0.5)
        self.assertEqual(horner.roots(self.table("c1,c0\n2,-1\n")), 0.5)


class Polars(QuietTest):
    def test_series_frames_and_expressions(self):
        polars = need("polars")
        x = polars.Series("volts", [0.5, 2, None])
        self.assertTrue(BENT(x).equals(polars.Series("volts", [1.0, 6, None]), check_names=True))
        self.assertEqual(BENT(x.to_frame()[:2]).to_dicts(), [{"volts": 1}, {"volts": 6}])
        log = polars.DataFrame({"sensor": ["B", "A"], "x": [10, 20]})
        self.assertEqual(KEYED(log["x"], key=log["sensor"]).to_list(), [31, 40])
        query = log.lazy().select(
            KEYED(polars.col("x"), key=polars.col("sensor")),
            b=KEYED.inverse(polars.col("x"), key="A"),
        )
        self.assertEqual(query.collect().to_dicts(), [{"x": 31, "b": 5}, {"x": 40, "b": 10}])


class Xarray(QuietTest):
    def test_dimensions_broadcast_by_name(self):
        xarray = need("xarray")
        x = xarray.DataArray([10, 20], {"time": [7, 8]}, name="volts")
        keys = xarray.DataArray(["A", "B"], {"probe": ["left", "right"]})
        for points in x, x.chunk(1):
            found = KEYED(points, key=keys)
            self.assertEqual((found.dims, found.chunks is None), (("time", "probe"), points is x))
            self.assertEqual(found.sel(time=7, probe="right").compute(), 31)
            whole = BENT(points / 10, full_output=True, derivatives=2)
            assert_array_equal(whole.derivatives.sel(time=8), [4, 0])
        xarray.testing.assert_identical(BENT(x / 10), x.copy(data=[2.0, 6]))
        self.assertEqual(BENT((x / 10).to_dataset()).volts.sel(time=8), 6)


class Dask(QuietTest):
    def test_nothing_is_computed_until_it_is_asked_for(self):
        arrays = need("dask.array")
        broken = arrays.ones(4).map_blocks(lambda _: 1 / 0, meta=np.empty(0))
        lazy = BENT.inverse(BENT(broken), full_output=True)
        self.assertEqual((lazy.x.shape, lazy.statuses.dtype), ((4,), np.uint8))
        self.assertRaises(ZeroDivisionError, lazy.x.compute)

    def test_batches_and_chunks_of_unknown_length(self):
        x = need("dask.array").arange(6, chunks=2, dtype=float)
        assert_array_equal(BENT(x[x > 3]).compute(), [14, 18])
        batch = Curve(np.outer(np.arange(6), [0, 1]), order="asc")
        assert_array_equal(batch(x).compute(), np.arange(6) ** 2)

    def test_a_cluster_of_two_processes(self):
        arrays, frames = need("dask.array"), need("dask.dataframe")
        distributed = need("distributed")
        x, keys = np.linspace(0, 9, 4000), np.resize(["A", "B", "B"], 4000)
        log = need("pandas").DataFrame({"x": x, "sensor": keys})
        lazy_x, lazy_log = arrays.from_array(x, 500), frames.from_pandas(log, 4)
        warnings.simplefilter("ignore", ResourceWarning)
        with (
            distributed.LocalCluster(
                n_workers=2,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                worker_dashboard_address=None,
            ) as cluster,
            distributed.Client(cluster),
        ):
            assert_array_equal(BENT.inverse(BENT(lazy_x)).compute(), BENT.inverse(BENT(x)))
            assert_array_equal(KEYED(lazy_x, key=keys).compute(), KEYED(x, key=keys))
            found = KEYED(lazy_log.x, key=lazy_log.sensor).compute()
            self.assertTrue(found.equals(KEYED(log.x, key=log.sensor)))
            # Large arrays travel beside the pickle, at whatever address they come to.
            knots = np.linspace(0, 9, 20001)
            steps = Curve(knots[1:, None], order="asc", breaks=knots)
            surfaces = horner.Multivariate(np.ones((3, 3, 3)), order="asc")
            lens = horner.Lens([0.01, 0, 0, 0])
            for call in steps, lambda x: surfaces(x, x, x), lambda x: lens.inverse(x / 9, x / 9)[0]:
                assert_array_equal(call(lazy_x).compute(), call(x))
