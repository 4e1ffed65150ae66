"""Poisson's equation on a grid with DOLFINx and hypre: dolfinx_poisson.py DIMENSION DIVISIONS. Prints its times as JSON."""

import json
import sys
from time import perf_counter

import numpy
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import LinearProblem
from mpi4py import MPI

dimension, divisions = map(int, sys.argv[1:])
world = MPI.COMM_WORLD
options = {"ksp_type": "cg", "ksp_rtol": 1e-10, "pc_type": "hypre"}
if dimension == 3:
    options |= {"pc_hypre_boomeramg_coarsen_type": "HMIS", "pc_hypre_boomeramg_agg_nl": 1, "pc_hypre_boomeramg_interp_type": "ext+i", "pc_hypre_boomeramg_P_max": 4}


def run(n):
    world.Barrier()
    start = perf_counter()
    if dimension == 2:
        grid = mesh.create_unit_square(world, n, n, mesh.CellType.quadrilateral, mesh.GhostMode.none)
    else:
        grid = mesh.create_unit_cube(world, n, n, n, mesh.CellType.hexahedron, mesh.GhostMode.none)
    meshed = perf_counter()
    space = fem.FunctionSpace(grid, ("Lagrange", 1))
    sides = fem.locate_dofs_geometrical(space, lambda x: (numpy.abs(x[:dimension] - 0.5) > 0.5 - 1e-9).any(axis=0))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    dx = ufl.dx(metadata={"quadrature_degree": 2})
    problem = LinearProblem(ufl.inner(ufl.grad(u), ufl.grad(v)) * dx, v * dx, [fem.dirichletbc(0.0, sides, space)], petsc_options=options)
    peak = world.allreduce(problem.solve().x.array.max(), MPI.MAX)
    return {"mesh": meshed - start, "seconds": perf_counter() - start, "peak": peak}


run(4)  # Compiles the forms, which is not timed.
result = run(divisions)
if world.rank == 0:
    print(json.dumps(result))
