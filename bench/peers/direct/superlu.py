"""superlu.py FILE. SciPy's SuperLU in its symmetric mode, which orders and factors in one call."""
import json
import sys
import time

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

with open(sys.argv[1], "rb") as file:
    rows, entries, dimension = np.fromfile(file, np.float64, 3).astype(int)
    values = np.fromfile(file, np.float64, entries + rows * dimension)[:entries]
    offsets = np.fromfile(file, np.int32, rows + 1)
    matrix = csc_matrix((values, np.fromfile(file, np.int32, entries), offsets))
load = matrix @ np.ones(rows)

start = time.perf_counter()
factor = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
factored = time.perf_counter()
x = factor.solve(load)
print(json.dumps({"total": time.perf_counter() - start, "factor": factored - start, "error": np.abs(x - 1).max()}))
