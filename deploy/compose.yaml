# Kafka, Flink and a producer of samples on one machine, to try Tuckerflow out.
#
#   mvn -DskipTests package
#   docker compose -f deploy/compose.yaml up --build
#
# Flink's web UI is then at http://localhost:8081, and Kafka at localhost:9092.

x-flink: &flink
  image: tuckerflow:0.1.0
  pull_policy: never
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      jobmanager.bind-host: 0.0.0.0
      taskmanager.bind-host: 0.0.0.0
      rest.address: jobmanager
      rest.bind-address: 0.0.0.0
  volumes:
    - flink-data:/flink-data

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_NUM_PARTITIONS: 4
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      # Healthy once the input topic is there, since the job refuses to start without it.
      test: >-
        /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092
        --create --if-not-exists --topic metrics
      interval: 10s
      timeout: 30s
      retries: 12

  jobmanager:
    <<: *flink
    pull_policy: build
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command:
      - standalone-job
      - --job-classname
      - io.tuckerflow.cli.JobMain
      - run
      - --input
      - kafka://kafka:19092/metrics
      - --output
      - kafka://kafka:19092/tuckerflow
      - --label
      - label
    ports:
      - 127.0.0.1:8081:8081
    depends_on:
      kafka:
        condition: service_healthy

  taskmanager:
    <<: *flink
    command:
      - taskmanager
    depends_on:
      - jobmanager

  producer:
    image: tuckerflow:0.1.0
    pull_policy: never
    user: flink
    entrypoint:
      - java
      - -cp
      - /opt/flink/usrlib/tuckerflow-job.jar:/opt/flink/lib/*
      - io.tuckerflow.cli.Main
    command:
      - generate
      - --model=hidden-fault
      - --keys=4
      - --rate=400
      - --samples=0
      - --output=kafka://kafka:19092/metrics
    depends_on:
      - jobmanager

volumes:
  flink-data: {}
