package io.tuckerflow.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class StateCodecTest {

  @Test
  void anyGuessAtTheSizeGivesTheSameBytes() {
    Consumer<StateCodec> state =
        codec -> {
          codec.pass(7L);
          codec.pass("Größe");
          codec.pass(new double[] {1, 2, 3});
          codec.passInt(4);
          codec.pass(new float[] {5, 6});
          codec.passAsShorts(new double[] {8, 9}, 2, 0.5);
        };
    byte[] measured = StateCodec.write(state);

    assertThat(measured).hasSize(8 + 15 + 24 + 4 + 8 + 4);
    for (int guess = 0; guess < 2 * measured.length; guess++) {
      assertThat(StateCodec.write(state, guess)).isEqualTo(measured);
    }
  }
}
