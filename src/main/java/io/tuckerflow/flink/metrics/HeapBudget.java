package io.tuckerflow.flink.metrics;

import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;

/** How many bytes of heap the job may fill. */
public final class HeapBudget {

  public static final ConfigOption<MemorySize> MODELS =
      ConfigOptions.key("tuckerflow.memory.models")
          .memoryType()
          .noDefaultValue()
          .withDescription("The live models of each task. Default: 1/4 of a slot's heap.");

  public static final ConfigOption<MemorySize> WINDOWS =
      ConfigOptions.key("tuckerflow.memory.windows")
          .memoryType()
          .noDefaultValue()
          .withDescription("The waiting samples of each task. Default: 1/8 of a slot's heap.");

  public static final ConfigOption<MemorySize> READINGS =
      ConfigOptions.key("tuckerflow.memory.readings")
          .memoryType()
          .noDefaultValue()
          .withDescription("The waiting readings of each task. Default: 1/4 of a slot's heap.");

  public static final ConfigOption<MemorySize> KEYS =
      ConfigOptions.key("tuckerflow.memory.keys")
          .memoryType()
          .noDefaultValue()
          .withDescription(
              "The heap backend's stored models, for all tasks in a process. What else is kept for"
                  + " each key may take a part of this again. Default: 1/3 of the heap.");

  private HeapBudget() {}

  /** Unlike the others this is not split by slots, since an idle slot must not cost any key. */
  static long forKeys(StreamingRuntimeContext context) {
    return context
        .getJobConfiguration()
        .getOptional(KEYS)
        .map(MemorySize::getBytes)
        .orElse(Runtime.getRuntime().maxMemory() / 3);
  }

  public static long forModels(StreamingRuntimeContext context) {
    return bytes(context, MODELS, 4);
  }

  public static long forReadings(StreamingRuntimeContext context) {
    return bytes(context, READINGS, 4);
  }

  public static long forWindows(StreamingRuntimeContext context) {
    return bytes(context, WINDOWS, 8);
  }

  private static long bytes(
      StreamingRuntimeContext context, ConfigOption<MemorySize> option, int parts) {
    int slots =
        context
            .getTaskManagerRuntimeInfo()
            .getConfiguration()
            .get(TaskManagerOptions.NUM_TASK_SLOTS);
    return context
        .getJobConfiguration()
        .getOptional(option)
        .map(MemorySize::getBytes)
        .orElse(Runtime.getRuntime().maxMemory() / Math.max(1, slots) / parts);
  }
}
