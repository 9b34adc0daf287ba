package dev.mote.cli;

import picocli.CommandLine.Command;

/** Not built yet. */
@Command(description = "Not built yet.")
final class FitCommand implements Runnable {
    private final Terminal terminal;

    FitCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        terminal.err().println("Not built yet.");
    }
}
