package dev.mote.engine.simd.x86;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** The instruction sets that code can be written for. */
public enum VectorUnit {
    AVX2(32, 16),
    AVX512(64, 32);

    final int bytes;
    final int registers;

    VectorUnit(int bytes, int registers) {
        this.bytes = bytes;
        this.registers = registers;
    }

    public int bits() {
        return bytes * Byte.SIZE;
    }

    /** The widest that this process can run and that the JVM's own flags, such as -XX:UseAVX, allow. */
    public static Optional<VectorUnit> widest() {
        return Found.WIDEST;
    }

    private static final class Found {
        static final Optional<VectorUnit> WIDEST = find();
    }

    private static Optional<VectorUnit> find() {
        // Without leave for native access, the JVM would print a warning.
        if (!"amd64".equals(System.getProperty("os.arch"))
                || !"Linux".equals(System.getProperty("os.name"))
                || !VectorUnit.class.getModule().isNativeAccessEnabled()) {
            return Optional.empty();
        }
        try {
            HotSpotDiagnosticMXBean flags = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            int level = Integer.parseInt(flags.getVMOption("UseAVX").getValue());
            int bytes = Integer.parseInt(flags.getVMOption("MaxVectorSize").getValue());
            boolean hasFma = Boolean.parseBoolean(flags.getVMOption("UseFMA").getValue());
            if (level < 2 || bytes < AVX2.bytes || !hasFma || !Executable.isAllowed()) {
                return Optional.empty();
            }
            return Optional.of(level > 2 && bytes >= AVX512.bytes ? AVX512 : AVX2);
        } catch (IllegalArgumentException | LinkageError notHotSpot) {
            return Optional.empty();
        }
    }
}
