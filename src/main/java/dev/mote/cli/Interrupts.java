package dev.mote.cli;

import dev.mote.MoteException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets a command put its work away on SIGINT, SIGTERM or SIGHUP. The process then ends with 128 plus the signal's number,
 * as shells expect. A second signal ends it at once.
 */
final class Interrupts {
    private static volatile Interrupts guarding = new Interrupts();

    private final Semaphore done = new Semaphore(0);
    private volatile boolean hasWork;
    private volatile boolean isRequested;

    /** Holds the process's other shutdown hooks back until the work is put away. */
    static void awaitWork() {
        Interrupts current = guarding;
        if (current.hasWork) {
            current.done.acquireUninterruptibly();
            current.done.release();
        }
    }

    /** From now on there is something to lose. Until then a signal ends the process at once. */
    void workBegins() {
        hasWork = true;
    }

    /** Whether a signal has come. The command should then save what it has, and return or throw. */
    boolean isRequested() {
        return isRequested;
    }

    /** Runs a command. After a signal this does not return, and prints the message of any exception itself. */
    void guard(Terminal terminal, Runnable command) {
        guarding = this;
        Thread hook = new Thread(this::stop, "mote-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            command.run();
        } catch (CancellationException | MoteException e) {
            if (!isRequested) {
                throw e;
            }
            terminal.err().println("mote: " + e.getMessage());
        } finally {
            terminal.out().flush();
            terminal.err().flush();
            done.release();
        }
        // Going on to System.exit could replace the signal's status.
        while (isRequested) {
            LockSupport.park(this);
        }
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // A signal has just come, and the hook has nothing to wait for.
        }
    }

    private void stop() {
        isRequested = true;
        try {
            // Java ignores signals during its hooks. Its one way to change that is not in the standard API.
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(
                                null,
                                signal.getConstructor(String.class).newInstance(name),
                                handler.getField("SIG_DFL").get(null));
            }
        } catch (ReflectiveOperationException _) {
            // Then only SIGKILL cuts the wait short.
        }
        awaitWork();
    }
}
