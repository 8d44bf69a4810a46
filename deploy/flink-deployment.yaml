# Tuckerflow under the Flink Kubernetes operator (1.15 or later). It needs:
#   - the image of deploy/Dockerfile, in a registry that the cluster pulls from;
#   - a ReadWriteMany claim "tuckerflow-state" (or put s3:// paths below, and drop the volume: the
#     image has Flink's Hadoop plugin for S3);
#   - a secret "tuckerflow-kafka" with the entry kafka.properties, which may be empty.
# The operator writes Flink's configuration itself, so this repeats flink-conf/config.yaml.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: tuckerflow
spec:
  image: tuckerflow:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  job:
    jarURI: local:///opt/flink/usrlib/tuckerflow-job.jar
    entryClass: io.tuckerflow.cli.JobMain
    args:
      - run
      - --input=kafka://kafka:9092/metrics
      - --output=kafka://kafka:9092/tuckerflow
      - --kafka-properties=/etc/tuckerflow/kafka.properties
      - --expire-after=30d
    parallelism: 2
    # Any change to this file stops the job with a savepoint, and starts it again from there.
    upgradeMode: savepoint
    state: running
  flinkConfiguration:
    high-availability.type: kubernetes
    high-availability.storageDir: file:///flink-data/high-availability
    execution.checkpointing.dir: file:///flink-data/checkpoints
    execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
    taskmanager.memory.managed.fraction: "0.3"
    taskmanager.numberOfTaskSlots: "2"
    pipeline.generic-types: "false"
    execution.checkpointing.interval: 10s
    execution.checkpointing.min-pause: 2s
    execution.checkpointing.timeout: 5min
    execution.checkpointing.tolerable-failed-checkpoints: "1"
    execution.checkpointing.incremental: "true"
    execution.checkpointing.num-retained: "2"
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    taskmanager.network.memory.buffer-debloat.enabled: "true"
    state.backend.type: rocksdb
    state.backend.rocksdb.compression.per.level: NO_COMPRESSION
    state.backend.rocksdb.use-bloom-filter: "true"
    state.backend.rocksdb.compaction.style: UNIVERSAL
    restart-strategy.type: exponential-delay
    restart-strategy.exponential-delay.initial-backoff: 1s
    restart-strategy.exponential-delay.max-backoff: 1min
    heartbeat.interval: 3s
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: 9249-9259
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
  logConfiguration:
    log4j-console.properties: |
      monitorInterval = 30
      rootLogger.level = INFO
      rootLogger.appenderRef.console.ref = console
      logger.kafka.name = org.apache.kafka
      logger.kafka.level = WARN
      logger.sink.name = org.apache.flink.connector.kafka.sink
      logger.sink.level = WARN
      logger.sources.name = org.apache.flink.runtime.source.coordinator
      logger.sources.level = WARN
      logger.zookeeper.name = org.apache.flink.shaded.zookeeper3
      logger.zookeeper.level = WARN
      appender.console.name = console
      appender.console.type = Console
      appender.console.layout.type = PatternLayout
      appender.console.layout.pattern = %d{ISO8601}{UTC}Z %-5level %logger{1.}: %enc{%message}{CRLF}%n
  jobManager:
    replicas: 2
    resource:
      cpu: 0.5
      memory: 1600m
  taskManager:
    resource:
      cpu: 2
      memory: 4g
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      securityContext:
        fsGroup: 9999 # the image's user, flink
      containers:
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: state
              mountPath: /flink-data
            - name: kafka
              mountPath: /etc/tuckerflow
              readOnly: true
      volumes:
        - name: state
          persistentVolumeClaim:
            claimName: tuckerflow-state
        - name: kafka
          secret:
            secretName: tuckerflow-kafka
