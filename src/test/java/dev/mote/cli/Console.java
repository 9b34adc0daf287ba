package dev.mote.cli;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;

/** What a command did, when run in this process. */
public record Console(int status, String out, String err) {
    public static Console run(String... arguments) {
        return withInput("", arguments);
    }

    public static Console withInput(String input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(new Terminal(in, new PrintWriter(out), new PrintWriter(err), 0), arguments);
        return new Console(status, out.toString(), err.toString());
    }
}
