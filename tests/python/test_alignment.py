"""Each point meets the curve of its own key. numpy.add of the same arguments says which."""

import operator
import pickle

import numpy as np
from numpy.testing import assert_array_equal

from binding import QuietTest, need
from horner import Curve, InputWarning, Lens, Multivariate, Status

NAN = np.nan
KEYS = 1000 * np.arange(8)
# The curve of key k is x + k, and floats hold all these sums exactly.
ADD = Curve(np.stack([KEYS, np.ones(8)], axis=-1), order="asc", key=KEYS)
LONG = 2**60
NEIGHBOURS = Curve([[1], [2]], order="asc", key=[LONG, LONG + 1])


class Aligning(QuietTest):
    def setUp(self):
        super().setUp()
        self.pandas, self.same = need("pandas"), need("pandas.testing")
        self.random = np.random.default_rng(26)

    def labels(self, repeats):
        count = self.random.integers(1, 6)
        return self.random.choice(list("abcdef"), count, replace=repeats)

    def series(self, values, repeats=False):
        labels = self.labels(repeats)
        return self.pandas.Series(self.random.choice(values, len(labels)), labels)


def values_of(x, **options):
    """With the statuses, a row that alignment left without a key gives no warning."""
    return ADD(x, full_output=True, **options).values


class Pandas(Aligning):
    def test_series_with_shuffled_missing_and_repeated_labels(self):
        for case in range(60):
            x, keys = self.series(np.arange(99.0), case % 2), self.series(KEYS, case % 3 == 0)
            typed = keys.astype(["int64", "Int64", "category", "float64", "object"][case % 5])
            expected = np.add(x, keys)
            self.same.assert_series_equal(values_of(x, key=typed), expected)
            out = np.empty(len(expected))
            values_of(x, key=typed, out=out)
            assert_array_equal(out, expected)
            roots = ADD.roots(x, key=typed, real=True, full_output=True).roots
            assert_array_equal(roots[:, 0], np.subtract(x, keys))

    def test_three_series(self):
        for case in range(20):
            y, keys, near = self.series([1.0, 2], case % 2), self.series(KEYS), self.series([0.0])
            found = ADD.inverse(y, key=keys, near=near, full_output=True).x
            self.same.assert_series_equal(found, np.add(np.subtract(y, keys), near))

    def test_a_level_of_a_multiindex(self):
        index = self.pandas.MultiIndex.from_product([["a", "b", "d"], [0, 1]], names=["id", "n"])
        x = self.pandas.Series(np.arange(6.0), index)
        keys = self.pandas.Series(KEYS[:3], self.pandas.Index(["b", "c", "a"], name="id"))
        self.same.assert_series_equal(values_of(x, key=keys), np.add(x, keys))
        self.same.assert_frame_equal(values_of(x.to_frame(), key=keys), x.to_frame().add(keys, 0))

    def test_a_square_frame(self):
        x = self.pandas.DataFrame(np.arange(9.0).reshape(3, 3), list("cab"), KEYS[[2, 0, 1]])
        shuffled = self.pandas.DataFrame(KEYS[x.to_numpy(int) % 8], x.index, x.columns).iloc[
            ::-1, 1:
        ]
        for keys in x.columns, list(x.columns), KEYS[:3, None], shuffled:
            self.same.assert_frame_equal(values_of(x, key=keys), np.add(x, keys))
        by_row = self.pandas.Series(KEYS[:3], list("abc"))
        self.same.assert_frame_equal(ADD(x, key=by_row), x.add(by_row, axis=0))
        with self.assertWarnsRegex(InputWarning, "to_series"):
            self.same.assert_frame_equal(ADD(x.T, key=x.T.index), np.add(x.T, x.T.index))
        tall = x.T.iloc[:, :2]
        self.same.assert_frame_equal(ADD(tall, key=tall.index), tall.add(tall.index, axis=0))

    def test_an_axis_from_the_keys_does_not_take_the_labels(self):
        x = self.pandas.Series([1.0, 2], ["a", "b"])
        assert_array_equal(
            ADD(x, key=KEYS[:2, None]), np.array([[1.0, 2], [1001, 1002]]), strict=True
        )
        self.assertIsInstance(ADD(x, key=KEYS[:2, None]), np.ndarray)

    def test_a_column_beside_a_table_of_coefficients(self):
        table = self.pandas.DataFrame({"c0": [1.0, 2], "c1": [0, 0]}, index=[7, 8])
        curve = Curve(table, key=self.pandas.Series(["eight", "seven"], [8, 7]))
        self.assertEqual(curve(0, key="seven"), 1)


class LongKeys(Aligning):
    def test_a_missing_value_rounds_no_key(self):
        pandas, polars = self.pandas, need("polars")
        given = [LONG + 1, None, LONG]
        nullable = pandas.Series(given, dtype="Int64")
        for keys in [
            given,
            [LONG + 1, NAN, LONG],
            np.ma.masked_array([LONG + 1, LONG, LONG], [0, 1, 0]),
            nullable,
            nullable.values,
            need("pyarrow").array(given),
            nullable.astype("UInt64"),
            nullable.astype("category"),
            pandas.Series(pandas.Categorical.from_codes([1, -1, 0], [LONG, LONG + 1])),
            pandas.Series([LONG + 1, LONG], [0, 2]),
            pandas.Index(nullable),
            polars.Series(given),
        ]:
            x = (
                polars.Series([0.0] * 3)
                if isinstance(keys, polars.Series)
                else pandas.Series([0.0] * 3)
            )
            with self.subTest(keys=keys):
                found = NEIGHBOURS(x, key=keys, full_output=True)
                assert_array_equal(found.values, [2, NAN, 1])
                self.assertEqual(found.statuses[1], Status.UNKNOWN_KEY)

    def test_nor_does_a_column_of_floats_beside_them(self):
        for library in self.pandas, need("polars"):
            keys = library.DataFrame({"a": [LONG + 1], "b": [0.5]})
            found = NEIGHBOURS(0, key=keys, full_output=True)
            assert_array_equal(found.values.to_numpy(), [[2, NAN]])

    def test_a_masked_key_masks_its_row(self):
        keys = np.ma.masked_array(KEYS[:3], [0, 1, 0])
        x = np.ma.masked_array([1.0, 2, 3], [0, 0, 1])
        self.assertEqual(ADD(x, key=keys).tolist(), np.add(x, keys).tolist())
        self.assertEqual(ADD.inverse(0, key=keys).tolist(), [0, None, -2000])
        assert_array_equal(ADD.roots(key=keys, real=True), [[0], [NAN], [-2000]])
        with self.assertRaisesRegex(ValueError, "key is missing"):
            Curve([[1]] * 3, order="asc", key=keys)

    def test_an_unknown_category_is_named_only_if_it_is_used(self):
        keys = self.pandas.Series(self.pandas.Categorical([0, 5], [0, 5, 7]))
        self.assertEqual(ADD(1, key=keys[:1]).tolist(), [1])
        with self.assertWarnsRegex(InputWarning, "1 row.*such as 5"):
            ADD(1, key=keys)


class Xarray(Aligning):
    def test_coordinates_are_joined_and_dimensions_named(self):
        xarray = need("xarray")
        x = xarray.DataArray(np.arange(9.0).reshape(3, 3), {"id": list("abc"), "t": [0, 1, 2]})
        keys = xarray.DataArray(KEYS[:3], {"id": list("dca")})
        for join in "inner", "outer":
            with xarray.set_options(arithmetic_join=join):
                expected = np.add(x, keys)
                xarray.testing.assert_equal(values_of(x, key=keys), expected)
                assert_array_equal(values_of(x, key=keys, out=np.empty(expected.shape)), expected)
                roots = ADD.roots(x, key=keys, real=True, full_output=True).roots
                assert_array_equal(roots[..., 0], np.subtract(x, keys))


class Dask(Aligning):
    def test_other_partitions_and_a_pandas_series(self):
        frames = need("dask.dataframe")
        x = self.pandas.Series(np.arange(12.0))
        keys = self.pandas.Series(self.random.choice(KEYS, 10), self.random.permutation(10) + 4)
        lazy = frames.from_pandas(x, 3)
        for given in keys, frames.from_pandas(keys, 1), frames.from_pandas(keys, 4):
            found = values_of(lazy, key=given).compute(scheduler="sync")
            self.same.assert_series_equal(found, np.add(x, keys))
        found = values_of(x, key=frames.from_pandas(keys, 2)).compute(scheduler="sync")
        self.same.assert_series_equal(found, np.add(x, keys))
        out = values_of(lazy, key=keys, out=np.empty(14))
        assert_array_equal(out, np.add(x, keys))
        long = self.pandas.Series(LONG + 1, [0, 11])
        found = NEIGHBOURS(lazy, key=long, full_output=True).values.compute(scheduler="sync")
        self.assertEqual(found.dropna().to_dict(), {0: 2, 11: 2})

    def test_a_frame(self):
        x = self.pandas.DataFrame(np.arange(8.0).reshape(4, 2), columns=KEYS[1:3])
        lazy, keys = need("dask.dataframe").from_pandas(x, 2), self.pandas.Series(KEYS[:4])
        for given, expected in (x.columns, x + x.columns), (keys, x.add(keys, 0)), (0, x):
            found = ADD(lazy, key=given)
            self.same.assert_frame_equal(found.compute(scheduler="sync"), expected)
            self.same.assert_series_equal(found[2000].compute(scheduler="sync"), expected[2000])

    def test_what_a_partition_cannot_align_is_refused(self):
        lazy = need("dask.dataframe").from_pandas(self.pandas.Series(np.arange(4.0)), 2)
        with self.assertRaisesRegex(TypeError, "give a Series"):
            ADD(lazy, key=KEYS[:2])
        with self.assertRaisesRegex(ValueError, "unknown divisions"):
            ADD(lazy.clear_divisions(), key=self.pandas.Series(KEYS[:4]))


class Pickles(QuietTest):
    def test_buffers_may_arrive_unaligned_and_read_only(self):
        x = np.array([0.25, 0.5])
        spline = Curve([[0, 2], [2, 4]], order="asc", breaks=[0, 1, 9], offset=[0, 1])
        lens = Lens([0.1, 0.01, 0, 0])
        for original, use in [
            (spline, lambda curve: (curve(x), curve.inverse(x), curve.roots(x)[:, 0])),
            (ADD, operator.methodcaller("inverse", x, key=KEYS[:2])),
            (
                Curve([[1, 2], [3, 4]], order="asc", offset=[1, 2]),
                operator.methodcaller("inverse", x),
            ),
            (Multivariate({"1": 1, "x*y": 2}), lambda polynomial: polynomial(x, x)),
            (lens, lambda lens: (lens(x, x), lens.inverse(x, x))),
        ]:
            buffers = []
            frame = pickle.dumps(original, 5, buffer_callback=buffers.append)
            shifted = [memoryview(b"." + bytes(buffer.raw()))[1:] for buffer in buffers]
            self.assertTrue(shifted)
            assert_array_equal(use(pickle.loads(frame, buffers=shifted)), use(original))
