/**
 * Quasilinear elliptic systems with Cauchy data on a rectangle: Div(A∇u) + F(x, u, ∇u) = 0, with u and A∇u·ν given on
 * the boundary. Start at {@link carleman.solver.elliptic.EllipticSolver}.
 */
@NullMarked
package carleman.solver.elliptic;

import org.jspecify.annotations.NullMarked;
