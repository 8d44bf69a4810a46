package io.tuckerflow.records;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * The columns of a sample that was gathered from readings. They are all that its key has now, so
 * the key's model follows them. Internal.
 *
 * <p>The sample itself says so, since a job on an empty topic starts before it knows the format.
 */
public final class ChangingColumns extends AbstractList<String> implements RandomAccess {
  private final List<String> names;
  private final int hash;

  public ChangingColumns(List<String> names) {
    this.names = List.copyOf(names);
    this.hash = this.names.hashCode();
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public boolean equals(Object other) {
    return other == this
        || names.equals(other instanceof ChangingColumns that ? that.names : other);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
