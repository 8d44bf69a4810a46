# Flink with the Tuckerflow job. From the unpacked archive, or from the checkout after
# "mvn -DskipTests package":
#
#   docker build -f deploy/Dockerfile -t tuckerflow:0.1.0 .
FROM flink:2.2.1-java17

# The image's entry point edits config.yaml, and a new volume takes this folder's owner.
COPY --chown=flink:flink flink-conf/ /opt/flink/conf/
COPY --chown=flink:flink */tuckerflow-job.jar /opt/flink/usrlib/tuckerflow-job.jar
RUN install -d -o flink -g flink /flink-data
