package io.tuckerflow.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The processor's vector registers, as the tiles use them: of 2, 4 or 8 doubles. */
final class Registers {
  static final VectorSpecies<Double> SPECIES =
      switch (DoubleVector.SPECIES_PREFERRED.length()) {
        case 1, 2 -> DoubleVector.SPECIES_128;
        case 4 -> DoubleVector.SPECIES_256;
        default -> DoubleVector.SPECIES_512;
      };

  static final int LANES = SPECIES.length();

  private Registers() {}
}
