package io.tuckerflow.records;

import java.util.List;

/**
 * A key's symmetric Tucker decomposition at one point of its stream.
 *
 * @param key whose decomposition it is
 * @param seq the last sample seen
 * @param order the moment's order d
 * @param columns the n column names
 * @param basis Q, as n rows of r
 * @param core the core's unique entries, for non-decreasing index tuples in lexicographic order
 * @param unit what samples were divided by for {@code core} and {@code objective}: 1, unless those
 *     would not fit in a double
 * @param heldOut how many samples the core was computed from; with none, the core is zero
 * @param objective the core's squared norm
 * @param relativeError 1 minus the objective over the squared norm of those samples' moment
 * @param transform takes a raw sample to the space of {@code basis}
 */
public record Core(
    String key,
    long seq,
    int order,
    List<String> columns,
    double[][] basis,
    double[] core,
    double unit,
    long heldOut,
    double objective,
    double relativeError,
    Transform transform) {

  /** The number of columns of the basis. */
  public int rank() {
    return basis[0].length;
  }
}
