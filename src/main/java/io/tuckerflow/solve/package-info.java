/**
 * The paper's solvers for data at rest, with no need of Flink. {@link io.tuckerflow.solve.Solver}
 * and {@link io.tuckerflow.solve.Decomposition} are public API.
 */
package io.tuckerflow.solve;
