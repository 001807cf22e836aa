"""One module a group of jobs. Each has `rows(session)`, which yields its rows of the table."""

C_FIXED = "C loop, degree fixed"
C_ANY = "C loop, any degree"
NUMBA = "Numba"
NUMPY = "numpy, threaded blocks"
MILLION = 1e6
