"""highs.py FILE: solves a linear program that `edp export` wrote with SciPy's native HiGHS, and prints its cost and solve time."""
import math
import sys
import time

import scipy.optimize
import scipy.sparse

kinds, right, spans, columns, costs, bounds, entries = {}, {}, {}, {}, [], [], []
for line in open(sys.argv[1]):
    words = line.split()
    if line[0] != " ":
        section = words[0]
    elif section == "ROWS" and words[0] != "N":
        kinds[words[1]] = words[0]
    elif section == "COLUMNS" and words[1] == "cost":
        columns[words[0]] = len(costs)
        costs.append(float(words[2]))
        bounds.append([-math.inf, math.inf])
    elif section == "COLUMNS":
        entries.append((words[1], columns[words[0]], float(words[2])))
    elif section in ("RHS", "RANGES"):
        (right if section == "RHS" else spans)[words[1]] = float(words[2])
    elif section == "BOUNDS":
        for side in {"LO": [0], "UP": [1], "FX": [0, 1], "FR": []}[words[0]]:
            bounds[columns[words[2]]][side] = float(words[3])
    elif section == "QUADOBJ":
        sys.exit("SciPy's HiGHS takes no quadratic costs")

rows = {name: index for index, name in enumerate(kinds)}
names, places, values = zip(*entries)
matrix = scipy.sparse.csc_matrix((values, ([rows[name] for name in names], places)), shape=(len(rows), len(costs)))
least = [right[name] - (spans.get(name, math.inf) if kind == "L" else 0) for name, kind in kinds.items()]
most = [math.inf if kind == "G" else right[name] for name, kind in kinds.items()]

# milp, unlike linprog, passes two-sided rows on as they are. With no integers it runs the same LP solver.
started = time.perf_counter()
result = scipy.optimize.milp(costs, constraints=(matrix, least, most), bounds=scipy.optimize.Bounds(*zip(*bounds)))
print(f"Optimal objective {result.fun} time {time.perf_counter() - started}" if result.status == 0 else result.message)
