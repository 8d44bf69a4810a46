package io.tuckerflow.detect.view;

import io.tuckerflow.linalg.RoughMatrix;
import io.tuckerflow.linalg.RoughMatrix.Shape;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Sees a state that never was: the log of the distance to the nearest two of 32 remembered states.
 * A state is each column's value and its recent volatility, in standard deviations, and compressed
 * so that no one column decides.
 */
public final class MemoryView implements View {
  private static final int STATES = Integer.SIZE;
  private static final int ALL = -1;

  /** A state counts only so many samples later, so that a fault does not explain itself. */
  private static final int DELAY = 100;

  /** Added to a distance, so that a state that repeats exactly does not count as very calm. */
  private static final double LEAST_SQUARE = 0.01;

  private final ViewWorkspace workspace;
  private final int width;
  private final StateFrame frame;
  private final float[][] states;

  /** The count of samples from which each state counts. */
  private final double[] validFrom = new double[STATES];

  private int size;
  private long count;
  private long due;

  /** Derived: the compressed states as columns, their squares, and a bit for each that is stale. */
  private final RoughMatrix compressed;

  private final double[] squares = new double[STATES];
  private int stale = ALL;

  /** A view that has seen nothing. It measures in the level's standard deviations. */
  public MemoryView(ViewWorkspace workspace, Resolution resolution, LevelView level) {
    this.workspace = workspace;
    width = resolution.ofLevels.length;
    frame = new StateFrame(workspace, level.whitener, resolution);
    states = new float[STATES][];
    compressed = new RoughMatrix(workspace.kernel, Shape.FULL, 2 * width, STATES);
  }

  /** The squared distance from each state, infinite for those that do not count. */
  private double[] distances(Observation sample) {
    double[][] room = workspace.vectors.atLeast(2, Math.max(2 * width, STATES));
    if (stale != 0) {
      derive(room[0]);
    }
    frame.compressed(sample.values(), room[0]);
    compressed.combine(room[0], room[1]);
    double own = workspace.kernel.dot(room[0], room[0], 2 * width);
    for (int k = 0; k < STATES; k++) {
      boolean counts = k < size && validFrom[k] <= count;
      room[1][k] = counts ? own + squares[k] - 2 * room[1][k] : Double.POSITIVE_INFINITY;
    }
    return room[1];
  }

  private void derive(double[] room) {
    for (int k = 0; k < size; k++) {
      if ((stale >>> k & 1) != 0) {
        float[] state = states[k];
        for (int i = 0; i < state.length; i++) {
          room[i] = state[i];
        }
        workspace.kernel.compress(StateFrame.MOST, room, state.length);
        squares[k] = workspace.kernel.dot(room, room, state.length);
        compressed.setColumn(k, room);
      }
    }
    stale = 0;
  }

  @Override
  public @Nullable Opinion assess(Observation sample) {
    if (size < 2) {
      return null;
    }
    double[] distances = distances(sample);
    double nearest = Double.POSITIVE_INFINITY;
    double second = nearest;
    for (int k = 0; k < STATES; k++) {
      if (distances[k] < second) {
        second = distances[k] < nearest ? nearest : distances[k];
        nearest = distances[k] < nearest ? distances[k] : nearest;
      }
    }
    double level = Math.log(Math.max(0, nearest + second) / (4 * width) + LEAST_SQUARE);
    return Double.isFinite(level) ? new Opinion(level, 0, level) : null;
  }

  /** Blames the columns that differ most from the nearest state, and expects that state. */
  @Override
  public List<Suspect> blame(Observation sample) {
    double[] distances = distances(sample);
    int nearest = 0;
    for (int k = 1; k < STATES; k++) {
      nearest = distances[k] < distances[nearest] ? k : nearest;
    }
    float[] state = states[nearest];
    double[] own = new double[2 * width];
    frame.compressed(sample.values(), own);
    double[] sizes = new double[width];
    Arrays.setAll(
        sizes,
        j ->
            Double.isNaN(sample.values()[j])
                ? Double.NaN
                : Math.hypot(
                    own[j] - StateFrame.compress(state[j]),
                    own[width + j] - StateFrame.compress(state[width + j])));
    return Blame.bySize(sizes, j -> frame.value(j, state[j]));
  }

  @Override
  public void learn(Observation sample) {
    if (frame.isReady() && ++count >= due) {
      remember(sample.values());
    }
    if (frame.learn(sample.values(), states, size)) {
      stale = ALL;
    }
  }

  /** Keeps the states an even draw from the key's history, within its half-life. */
  private void remember(double[] values) {
    SplittableRandom random = new SplittableRandom(count);
    int slot = size < STATES ? size++ : random.nextInt(STATES);
    states[slot] = frame.state(values);
    validFrom[slot] = (double) (count + Math.min(DELAY, count));
    due =
        count
            + 1
            + (long)
                (random.nextDouble(0.5, 1.5)
                    * Math.max(2, 1.5 / workspace.weight((double) count) / STATES));
    stale |= 1 << slot;
  }

  @Override
  public void restart(int column, double level, double spread) {
    frame.restart(column, states, size);
    stale = ALL;
  }

  @Override
  public void transfer(StateCodec codec) {
    count = codec.pass(count);
    due = codec.pass(due);
    size = codec.pass(size);
    codec.pass(validFrom, size);
    for (int k = 0; k < size; k++) {
      states[k] = codec.isReading() ? new float[2 * width] : states[k];
      codec.columns().pass(states[k], 0, width);
      codec.columns().pass(states[k], width, width);
    }
    frame.transfer(codec);
  }
}
