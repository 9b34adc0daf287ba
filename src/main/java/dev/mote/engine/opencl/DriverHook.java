package dev.mote.engine.opencl;

/** Sits between Mote and a device's driver. Tests use it to count calls, and to make the faults that real devices have. */
public interface DriverHook {
    DriverHook NONE = new DriverHook() {};

    /** The calls that a hook sees. */
    enum Call {
        ALLOCATE,
        LAUNCH,
        /** A transfer to the host, which does not block. */
        READ,
        /** A transfer to the device, which does not block. */
        WRITE,
        /** The only call that blocks. */
        WAIT,
        /** The query of a command's status. */
        OUTCOME
    }

    /** The text to build in place of a program's. */
    default String source(String text) {
        return text;
    }

    /** The status to report in place of the driver's. */
    default int status(Call call, int status) {
        return status;
    }
}
