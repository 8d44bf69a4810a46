package io.tuckerflow.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** How values are written for the page's script: with no more digits than a reader can use. */
final class PageJson {
  static final int SCORE_DIGITS = 4;
  static final int SHARE_DIGITS = 3;

  /** Writes pure ASCII, which no encoding on the way to its reader can damage. */
  static final ObjectMapper MAPPER =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private PageJson() {}

  static void field(JsonGenerator json, String name, double value, int digits) throws IOException {
    json.writeFieldName(name);
    number(json, value, digits);
  }

  /** Rounds to significant digits. NaN and the infinities become null. */
  static void number(JsonGenerator json, double value, int digits) throws IOException {
    if (Double.isFinite(value)) {
      BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
      json.writeNumber(rounded.stripTrailingZeros());
    } else {
      json.writeNull();
    }
  }

  static @Nullable Long millis(@Nullable Instant time) {
    return time == null ? null : time.toEpochMilli();
  }
}
