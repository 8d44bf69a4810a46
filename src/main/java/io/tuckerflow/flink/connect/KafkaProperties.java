package io.tuckerflow.flink.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * The user's settings for Kafka's clients. A name that starts with {@code consumer.} or {@code
 * producer.} holds for that side alone.
 *
 * <p>They hold secrets. So they go to the clients and nowhere else, and never into Flink's
 * configuration, which its web UI shows.
 */
public final class KafkaProperties {

  /** Kafka's own defaults. */
  public static final KafkaProperties NONE = new KafkaProperties(new Properties());

  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i).*(password|secret|jaas|token|credential|\\.key$).*");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]{3,}");

  private final Properties given;

  private KafkaProperties(Properties given) {
    this.given = given;
  }

  /** Reads a Java properties file. */
  public static KafkaProperties read(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), UTF_8);
    Properties given = new Properties();
    try {
      given.load(new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(
          "--kafka-properties " + file + " has a broken \\u escape. Write a backslash as \\\\.", e);
    }
    return new KafkaProperties(given);
  }

  Properties forConsumer(KafkaAddress address) {
    return forSide("consumer.", address);
  }

  Properties forProducer(KafkaAddress address) {
    return forSide("producer.", address);
  }

  /** The text without any word that is part of a secret: Kafka's errors quote broken settings. */
  String withoutSecrets(String text) {
    List<String> secrets =
        given.stringPropertyNames().stream()
            .filter(SECRET_NAME.asMatchPredicate())
            .map(given::getProperty)
            .toList();
    return WORD.matcher(text)
        .replaceAll(
            word ->
                secrets.stream().anyMatch(secret -> secret.contains(word.group()))
                    ? "***"
                    : Matcher.quoteReplacement(word.group()));
  }

  private Properties forSide(String prefix, KafkaAddress address) {
    Properties side = new Properties();
    for (String name : given.stringPropertyNames()) {
      if (name.startsWith(prefix)) {
        side.setProperty(name.substring(prefix.length()), given.getProperty(name));
      } else if (!name.startsWith("consumer.") && !name.startsWith("producer.")) {
        side.putIfAbsent(name, given.getProperty(name));
      }
    }
    side.setProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address.hosts());
    return side;
  }
}
