package io.tuckerflow.linalg.vector;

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

  /** Whether there are 32 of them. Where there are 16, a larger tile would spill into memory. */
  static final boolean MANY = LANES == 8 || !System.getProperty("os.arch").matches("amd64|x86_64");

  private Registers() {}
}
