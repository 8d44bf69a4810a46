/**
 * Reads samples from files and messages, and writes records. Internal.
 *
 * <p>{@link io.tuckerflow.format.SampleInput} is the way in and {@link
 * io.tuckerflow.format.RecordJson} the way out. A table passes through {@code InputFile} (gzip),
 * {@code Lines} (encoding, line ends), {@code Rows} (cells), {@code TableRows} (titles, headers)
 * and {@code RowDecoder} (numbers, times), as planned from its head by {@code Table}.
 */
package io.tuckerflow.format;
