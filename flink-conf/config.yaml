# Flink's configuration for Tuckerflow in production. It replaces conf/config.yaml of Flink 2.2.
# Set the addresses and the paths for your site; docs/operations.md says how to size the rest.

# Addresses. As in Flink's own file, nothing but Prometheus can be reached from another machine
# until these change. Flink's ports have no authentication: keep them on a private network.
jobmanager.rpc.address: localhost
jobmanager.bind-host: localhost
taskmanager.bind-host: localhost
rest.address: localhost
rest.bind-address: localhost

# Paths. Every job manager and task manager must see the same files: a shared volume, or S3.
execution.checkpointing.dir: file:///flink-data/checkpoints
execution.checkpointing.savepoint-dir: file:///flink-data/savepoints

# Memory. Live models take up to a quarter of the heap; RocksDB lives in the managed part.
jobmanager.memory.process.size: 1600m
taskmanager.memory.process.size: 4g
taskmanager.memory.managed.fraction: 0.3
taskmanager.numberOfTaskSlots: 2

parallelism.default: 2
# Leave pipeline.max-parallelism unset: Flink refuses a savepoint that was taken with another.
# Every record has a versioned serializer, so a fall back to Kryo would be a fault.
pipeline.generic-types: false

# Output is committed at each checkpoint, so the interval is also its latency.
execution.checkpointing.interval: 10s
execution.checkpointing.min-pause: 2s
# Below the 15 minutes after which Kafka aborts a transaction.
execution.checkpointing.timeout: 5min
execution.checkpointing.tolerable-failed-checkpoints: 1
execution.checkpointing.incremental: true
execution.checkpointing.num-retained: 2
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
# Keeps few samples in flight, so that barriers get through a backlog quickly.
taskmanager.network.memory.buffer-debloat.enabled: true

state.backend.type: rocksdb
# Models are mostly doubles, which do not compress. Each new key is a search for what is not there.
state.backend.rocksdb.compression.per.level: NO_COMPRESSION
state.backend.rocksdb.use-bloom-filter: true
# Each checkpoint leaves a small file. Levelled compaction would merge those into large ones at once,
# and checkpoints would upload five times as much. This style needs more disk: up to 3 times the state.
state.backend.rocksdb.compaction.style: UNIVERSAL

# Never give up. State that does not fit the settings fails the job at once all the same.
restart-strategy.type: exponential-delay
restart-strategy.exponential-delay.initial-backoff: 1s
restart-strategy.exponential-delay.max-backoff: 1min
# A dead task manager is noticed after two refused heartbeats.
heartbeat.interval: 3s

metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249-9259

# Without this module the learner falls back to its slower, scalar kernel.
env.java.opts.taskmanager: --add-modules=jdk.incubator.vector

# What Flink itself needs on Java 17, as listed in the file that this one replaces.
env.java.opts.all: >-
  --add-exports=java.rmi/sun.rmi.registry=ALL-UNNAMED
  --add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED
  --add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED
  --add-exports=jdk.compiler/com.sun.tools.javac.parser=ALL-UNNAMED
  --add-exports=jdk.compiler/com.sun.tools.javac.tree=ALL-UNNAMED
  --add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED
  --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED
  --add-opens=java.base/java.lang=ALL-UNNAMED
  --add-opens=java.base/java.net=ALL-UNNAMED
  --add-opens=java.base/java.io=ALL-UNNAMED
  --add-opens=java.base/java.nio=ALL-UNNAMED
  --add-opens=java.base/sun.nio.ch=ALL-UNNAMED
  --add-opens=java.base/java.lang.reflect=ALL-UNNAMED
  --add-opens=java.base/java.text=ALL-UNNAMED
  --add-opens=java.base/java.time=ALL-UNNAMED
  --add-opens=java.base/java.util=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.atomic=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED
