"""Solves a system that Polytopal wrote to a work folder, with PETSc.

    driver.py check FOLDER LAUNCHER      exits with a code that says what is missing
    driver.py launch FOLDER COMMAND...   runs the launcher, and ends it if the caller goes away
    driver.py solve FOLDER [OPTION...]   runs on each rank, which reads only its own parts
"""

import glob
import json
import os
import shutil
import signal
import subprocess
import sys

NO_LAUNCHER, NO_PETSC = 97, 98
# A solution counts as constant, and so as free of fluxes, if its range is below this fraction of its largest entry.
MIN_RELATIVE_RANGE = 1e-12
# A solve that takes more iterations has a weak preconditioner.
MAX_FAST_ITERATIONS = 60
# Above this ratio of diagonal entries, the default 10 Lanczos steps underestimate the spectrum of the stiff rows.
MAX_DIAGONAL_RATIO = 1e3
# The rows whose entries are copied at a time.
CHUNK_ROWS = 65536


def find_petsc():
    """Debian's petsc4py is on the path only if the PETSc development package is installed too."""
    sys.path.extend(sorted(glob.glob("/usr/lib/petscdir/petsc[0-9]*/*-real/lib/python3/dist-packages")))
    import petsc4py

    return petsc4py


def check(_, command):
    try:
        find_petsc()
    except ImportError:
        return NO_PETSC
    return 0 if shutil.which(command[0]) else NO_LAUNCHER


def launch(folder, command):
    caller, stopped = os.getppid(), []
    launcher = subprocess.Popen(command, stdin=subprocess.DEVNULL)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopped.append(True))
    while not stopped and os.getppid() == caller:
        try:
            return launcher.wait(0.1)
        except subprocess.TimeoutExpired:
            pass
    launcher.terminate()
    launcher.wait()
    shutil.rmtree(folder, ignore_errors=True)
    return 1


def read_rows(folder, parts, index_type):
    """The compressed rows, load and free motions of some parts, joined."""
    import numpy

    def joined(name, dtype):
        return numpy.concatenate([numpy.fromfile(os.path.join(folder, f"{part}.{name}"), dtype) for part in parts])

    offsets = numpy.concatenate([[0], numpy.cumsum(joined("lengths", numpy.int32))]).astype(index_type)
    rows = offsets, joined("indices", numpy.int32).astype(index_type, copy=False), joined("values", numpy.float64)
    return rows, joined("load", numpy.float64), joined("motions", numpy.float64)


def orthonormal_vectors(matrix, columns):
    basis = []
    for column in columns:
        vector = matrix.createVecRight()
        vector.array[:] = column
        for other in basis:
            vector.axpy(-vector.dot(other), other)
        if vector.normalize() > 1e-9:
            basis.append(vector)
    return basis


def refine_solution(solver, b, x, tolerance):
    """Corrects x to a tolerance relative to its range, which a common offset does not inflate. Returns the iterations."""
    residual, correction = b.duplicate(), x.duplicate()
    solver.getOperators()[0].mult(x, residual)
    residual.aypx(-1, b)
    solver.setTolerances(atol=tolerance * (x.max()[1] - x.min()[1]) * x.getSize() ** 0.5)
    solver.solve(residual, correction)
    x.axpy(1, correction)
    return solver.getIterationNumber()


def find_max_flux(matrix, x):
    """Returns the largest -A_ij |x_j - x_i| for i and j of one component and rank, and the largest |x_j - x_i|."""
    import numpy

    block, components, local_x = matrix.getDiagonalBlock(), matrix.getBlockSize(), x.array_r
    offsets, indices, values = block.getValuesCSR()
    maxima = x.duplicate(), x.duplicate()
    for maximum in maxima:
        maximum.set(0)
    for first in range(0, len(local_x), CHUNK_ROWS):
        bounds = offsets[first : first + CHUNK_ROWS + 1]
        rows = first + numpy.repeat(numpy.arange(len(bounds) - 1), numpy.diff(bounds))
        entries = slice(bounds[0], bounds[-1])
        differences = abs(local_x[indices[entries]] - local_x[rows]) * ((indices[entries] - rows) % components == 0)
        maxima[0].array[first] = (-values[entries] * differences).max()
        maxima[1].array[first] = differences.max()
    return maxima[0].max()[1], maxima[1].max()[1]


def estimate_round_off(solver, x, entry_error, tolerance):
    """Returns the relative change in x, or in its fluxes if that is more, from a relative `entry_error` in the matrix."""
    from petsc4py import PETSc

    matrix = solver.getOperators()[0]
    forces, change = matrix.getDiagonal(), x.duplicate()
    forces.array[:] *= entry_error * x.array_r
    solver.setTolerances(rtol=tolerance, atol=0)
    solver.solve(forces, change)
    max_value = x.norm(PETSc.NormType.INFINITY)
    max_flux, max_difference = find_max_flux(matrix, x)
    value_error = change.norm(PETSc.NormType.INFINITY) / (max_value or 1)
    if max_flux <= 0 or max_difference <= MIN_RELATIVE_RANGE * max_value:
        return value_error
    return max(value_error, find_max_flux(matrix, change)[0] / max_flux)


def solve(folder, options):
    find_petsc().init(["polytopal", *options])
    from petsc4py import PETSc

    with open(os.path.join(folder, "system.json")) as file:
        system = json.load(file)
    rank, ranks = PETSc.COMM_WORLD.rank, PETSc.COMM_WORLD.size
    if ranks != system["ranks"]:
        sys.exit(f"the launcher started {ranks} ranks, not {system['ranks']}; it must be of the MPI that PETSc was built with")
    share = system["parts"] // ranks
    rows, load, motions = read_rows(folder, range(rank * share, (rank + 1) * share), PETSc.IntType)
    size = (len(load), system["rows"])
    matrix = PETSc.Mat().createAIJ((size, size), bsize=system["components"], csr=rows)
    del rows
    matrix.setOption(PETSc.Mat.Option.SPD, system["isDefinite"])
    matrix.setNearNullSpace(PETSc.NullSpace().create(vectors=orthonormal_vectors(matrix, motions.reshape(-1, system["motions"]).T)))
    x, b = matrix.createVecs()
    b.array[:] = load

    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setType("cg" if system["isDefinite"] else "gmres")
    solver.getPC().setType("gamg")
    diagonal = matrix.getDiagonal()
    if diagonal.max()[1] > MAX_DIAGONAL_RATIO * diagonal.min()[1] and not PETSc.Options().hasName("pc_gamg_esteig_ksp_max_it"):
        PETSc.Options().setValue("pc_gamg_esteig_ksp_max_it", 40)
    del diagonal
    is_default_method = not PETSc.Options().hasName("ksp_type")
    if is_default_method:
        # With multigrid this norm estimates the error in x, however the rows are scaled.
        solver.setNormType(PETSc.KSP.NormType.PRECONDITIONED)
    solver.setTolerances(rtol=system["tolerance"], atol=0, max_it=system["maxIterations"])
    solver.setFromOptions()
    solver.solve(b, x)
    iterations = solver.getIterationNumber()
    if is_default_method and solver.getConvergedReason() > 0:
        iterations += refine_solution(solver, b, x, system["tolerance"])

    residual = b.duplicate()
    matrix.mult(x, residual)
    residual.axpy(-1, b)
    reason = solver.getConvergedReason()
    names = [name for name, value in vars(PETSc.KSP.ConvergedReason).items() if value == reason and name.startswith("DIVERGED")]
    report = {
        "iterations": iterations,
        "residual": str(residual.norm() / (b.norm() or 1)),
        "failure": None if reason > 0 else (names + [f"reason {reason}"])[0],
    }
    if is_default_method and reason > 0:
        # A weak preconditioner finds the lowest modes, which amplify round-off most, only late in a solve.
        tolerance = 1e-3 if iterations <= MAX_FAST_ITERATIONS else 1e-11
        report["roundOffError"] = str(estimate_round_off(solver, x, system["entryError"], tolerance))
    x.array.tofile(os.path.join(folder, f"{rank}.solution"))
    if rank == 0:
        with open(os.path.join(folder, "report.json"), "w") as file:
            json.dump(report, file)
    return 0


if __name__ == "__main__":
    sys.exit({"check": check, "launch": launch, "solve": solve}[sys.argv[1]](sys.argv[2], sys.argv[3:]))
