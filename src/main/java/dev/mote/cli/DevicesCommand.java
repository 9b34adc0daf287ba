package dev.mote.cli;

import dev.mote.Device;
import picocli.CommandLine.Command;

/** {@code mote devices}. */
@Command(
        description = "Lists the engines and devices, and how to get any that is missing.",
        footerHeading = "%nExample:%n",
        footer = "  mote devices")
final class DevicesCommand implements Runnable {
    private static final String FORMAT = "%-11s%-8s%s%n";

    private final Terminal terminal;

    DevicesCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        terminal.out().printf(FORMAT, "Engine", "Device", "Description");
        for (Device device : Device.list()) {
            String number = device.number().isPresent()
                    ? Integer.toString(device.number().getAsInt())
                    : "none";
            terminal.out().printf(FORMAT, device.engine(), number, device.description());
        }
    }
}
