package io.tuckerflow.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Runs one application's command by itself in this process. */
final class Applications {

  private Applications() {}

  static Runs.Result run(Object command, Object... arguments) {
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(command)
            .setErr(new PrintWriter(err, true))
            .execute(Runs.words(arguments).toArray(String[]::new));
    return new Runs.Result(status, err.toString());
  }
}
