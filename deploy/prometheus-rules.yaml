# Alerts on the health of the job; docs/operations.md says what to do about each.
# Flink's reporter exports counters as gauges, but they count up, so rate() suits them.
# The job is named Tuckerflow, but the Kubernetes operator names it after its FlinkDeployment.
groups:
  - name: tuckerflow
    rules:
      - alert: TuckerflowDown
        expr: absent(flink_taskmanager_job_task_operator_tuckerflow_samples)
        for: 3m
        labels:
          severity: critical
        annotations:
          summary: No Tuckerflow learner is running. Kafka aborts uncommitted output after 15 minutes.

      - alert: TuckerflowRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job_name=~"(?i)tuckerflow.*"}[15m]) > 3
        labels:
          severity: critical
        annotations:
          summary: The job keeps restarting. The job manager's log has the cause.

      - alert: TuckerflowNotCheckpointing
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name=~"(?i)tuckerflow.*"}[5m]) == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No checkpoint has completed for 5 minutes, so no output is being committed.

      # These two count since the job was submitted, through its restarts.
      - alert: TuckerflowLostOutput
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_tuckerflow_lostRecords) > 0
        labels:
          severity: critical
        annotations:
          summary: The output lacks {{ $value }} records that Kafka aborted or would not take. The log says which.

      - alert: TuckerflowLostInput
        expr: sum by (job_name) (flink_taskmanager_job_task_operator_tuckerflow_lostMessages) > 0
        labels:
          severity: critical
        annotations:
          summary: Kafka has deleted {{ $value }} messages before they were read. The log has their offsets.

      - alert: TuckerflowNoSamples
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_samples[10m])) == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: No sample has been accepted for 10 minutes.

      - alert: TuckerflowCannotNotify
        expr: max by (job_name) (flink_taskmanager_job_task_operator_tuckerflow_failingReceivers) > 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: A receiver of --notify takes no incidents. The log has its answer.

      - alert: TuckerflowDroppingNotifications
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_tuckerflow_droppedNotifications[1h])) > 0
        labels:
          severity: critical
        annotations:
          summary: Notifications were given up. The incidents stream still has their records.

      - alert: TuckerflowFallingBehind
        expr: >-
          sum by (job_name) (flink_taskmanager_job_task_operator_pendingRecords{job_name=~"(?i)tuckerflow.*"})
          > 300 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_samples[5m])) + 1000
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: More than 5 minutes of work is waiting in Kafka. Raise the parallelism.

      - alert: TuckerflowRejecting
        expr: >-
          sum by (job_name, reason) (rate(flink_taskmanager_job_task_operator_tuckerflow_reason_rejects[10m]))
          > on (job_name) group_left
          0.01 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_samples[10m]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Over 1% of the input is rejected as {{ $labels.reason }}. The rejects topic says which.

      - alert: TuckerflowUnknownColumns
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_unknownColumns[10m])) > 0
        for: 30m
        labels:
          severity: info
        annotations:
          summary: Samples have columns that their keys' models leave out. The log names them.

      - alert: TuckerflowSkippingSteps
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_skippedSteps[10m])) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: Steps overflow and are skipped, so some models have stopped learning.

      - alert: TuckerflowOversizedRecords
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_user_tuckerflow_oversizedRecords[1h])) > 0
        labels:
          severity: warning
        annotations:
          summary: Records too large for their topic were left out. Raise its max.message.bytes.

      - alert: TuckerflowDroppingScores
        expr: sum by (job_name) (rate(flink_taskmanager_job_task_operator_tuckerflow_droppedScores[10m])) > 0
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: Scores do not reach the receiver of --write-scores. The log says why.

      - alert: TuckerflowScalarKernel
        expr: min by (job_name) (flink_taskmanager_job_task_operator_tuckerflow_vectorKernel) == 0
        for: 10m
        labels:
          severity: info
        annotations:
          summary: A task manager runs the slower, scalar kernel. Its log says why.
