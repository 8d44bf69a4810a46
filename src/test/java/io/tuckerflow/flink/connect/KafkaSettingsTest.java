package io.tuckerflow.flink.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaSettingsTest {

  private static final KafkaAddress ADDRESS = new KafkaAddress("a:1", "topic");

  @TempDir private Path folder;

  private KafkaProperties read(String text) throws IOException {
    return KafkaProperties.read(Files.writeString(folder.resolve("kafka.properties"), text));
  }

  @Test
  void hostWithoutAPortGetsKafkas() {
    assertThat(KafkaAddress.parse("--input", "KAFKA://a:1,b-2,[::1],[::1]:7/my.topic/"))
        .isEqualTo(new KafkaAddress("a:1,b-2:9092,[::1]:9092,[::1]:7", "my.topic"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"kafka://a:1", "kafka:///t", "kafka://a/t/u", "kafka://a/t?x=1", "kafka:/a/t"})
  void otherFormsAreRefused(String text) {
    assertThatThrownBy(() -> KafkaAddress.parse("--input", text))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageStartingWith("--input must look like");
  }

  @Test
  void eachSideHasItsOwnSettingsOverTheSharedOnes() throws IOException {
    KafkaProperties properties =
        read("\uFEFFx=both\nconsumer.x=mine\nproducer.y=its\nbootstrap.servers=b:2");

    assertThat(properties.forConsumer(ADDRESS))
        .isEqualTo(Map.of("x", "mine", "bootstrap.servers", "a:1"));
    assertThat(properties.forProducer(ADDRESS))
        .isEqualTo(Map.of("x", "both", "y", "its", "bootstrap.servers", "a:1"));
  }

  @Test
  void partOfASecretIsTakenOutOfAMessage() throws IOException {
    KafkaProperties properties = read("producer.ssl.key.password=open#sesame\ngroup.id=ours");

    assertThat(properties.withoutSecrets("No value for 'sesame' in ours"))
        .isEqualTo("No value for '***' in ours");
  }
}
