package io.tuckerflow.bench.fleet;

import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A cluster of one slot in this process, which listens on 127.0.0.1 only. */
public final class Loopback {

  private Loopback() {}

  public static StreamExecutionEnvironment environment(Map<String, String> options) {
    Configuration configuration = Configuration.fromMap(options);
    for (String host :
        List.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")) {
      configuration.setString(host, "127.0.0.1");
    }
    return StreamExecutionEnvironment.createLocalEnvironment(1, configuration);
  }
}
