package io.tuckerflow.learn;

import io.tuckerflow.linalg.Vectors;

/** Column sums over one batch of standardised samples, each with a weight from 0 to 1. */
final class BatchSums {
  final double[] values;
  final double[] squares;

  /** The squares without weights. */
  final double[] rawSquares;

  /** What a column's past correlations and its new products are to be multiplied by. */
  final double[] pastFactor;

  final double[] newFactor;

  int count;
  double weight;

  BatchSums(int width) {
    values = new double[width];
    squares = new double[width];
    rawSquares = new double[width];
    pastFactor = new double[width];
    newFactor = new double[width];
  }

  void add(double[] sample, double sampleWeight) {
    count++;
    weight += sampleWeight;
    Vectors.addScaled(sampleWeight, sample, values, values.length);
    Vectors.addSquares(sampleWeight, sample, squares, values.length);
    Vectors.addSquares(1, sample, rawSquares, values.length);
  }

  /** Adds the variance that a filled cell lacks. */
  void addUncertainty(int column, double variance, double sampleWeight) {
    squares[column] += sampleWeight * variance;
    rawSquares[column] += variance;
  }
}
