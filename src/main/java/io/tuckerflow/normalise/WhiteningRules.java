package io.tuckerflow.normalise;

/**
 * How much a {@link Whitening} lets anomalous samples teach it, and how soon that shows.
 *
 * @param cap the whitened norm above which a sample's weight falls, over the √n of an ordinary one
 * @param leastCap that norm at least, however few the columns
 * @param followsBursts whether a column's variance takes in its routine bursts, beyond the cap
 * @param patience in a run of samples over the cap, the one after so many counts half
 * @param refresh W takes n³ flops, so it is worked out after so many samples, or a 16th of all
 * @param rough whether W is kept in floats, and worked out at most once in n samples
 */
public record WhiteningRules(
    double cap,
    double leastCap,
    boolean followsBursts,
    double patience,
    int refresh,
    boolean rough) {
  /** For the samples that the basis learns from. */
  static final WhiteningRules OF_FEATURES =
      new WhiteningRules(1.5, 3, true, Double.POSITIVE_INFINITY, 250, /* rough= */ false);
}
