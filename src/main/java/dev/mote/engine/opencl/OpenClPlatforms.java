package dev.mote.engine.opencl;

import dev.mote.EngineException;
import dev.mote.engine.device.SignalGuard;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/**
 * The OpenCL devices of this machine, GPUs first.
 *
 * @param absence if there are none, why, and how to get one
 */
public record OpenClPlatforms(List<OpenClDevice> devices, String absence) {
    private static final String INSTALL =
            " Install your GPU's driver, or for the CPU, PoCL (Debian and Ubuntu: apt install pocl-opencl-icd"
                    + " ocl-icd-libopencl1).";

    /** JOCL's CL_DEVICE_TYPE_ALL has 64 ones where the standard's has 32, and Mesa refuses it. */
    private static final long ALL_TYPES = 0xFFFF_FFFFL;

    public static OpenClPlatforms get() {
        return Found.PLATFORMS;
    }

    private static final class Found {
        static final OpenClPlatforms PLATFORMS = find();
    }

    private static OpenClPlatforms find() {
        // By default JOCL unpacks its library to one fixed name, where a second process may find it half written.
        System.getProperties().putIfAbsent("uniqueLibraryNames", "true");
        try {
            // JOCL would complain of a missing library on standard output, in the middle of the results.
            NonBlockingTransfers.library();
            return SignalGuard.keptDuring(OpenClPlatforms::list);
        } catch (LinkageError | UnsupportedOperationException | EngineException e) {
            return new OpenClPlatforms(List.of(), "No OpenCL library could be loaded." + INSTALL);
        }
    }

    private static OpenClPlatforms list() {
        int[] count = new int[1];
        // With no platform, the loader fails with -1001 and leaves the count at 0.
        ClStatus.status(() -> CL.clGetPlatformIDs(0, null, count));
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        if (platforms.length > 0) {
            ClStatus.check("listing the platforms", () -> CL.clGetPlatformIDs(platforms.length, platforms, null));
        }
        List<OpenClDevice> devices = new ArrayList<>();
        String absence = "No OpenCL device was found.";
        for (cl_platform_id platform : platforms) {
            try {
                for (cl_device_id id : devicesOf(platform)) {
                    Optional<String> defect = OpenClDevice.defect(id);
                    if (defect.isEmpty()) {
                        devices.add(OpenClDevice.describe(platform, id));
                    }
                    absence = defect.orElse(absence);
                }
            } catch (EngineException e) {
                // One broken driver must not hide the others' devices.
                absence = e.getMessage();
            }
        }
        devices.sort(Comparator.comparing(device -> !device.isGpu()));
        return new OpenClPlatforms(List.copyOf(devices), absence + INSTALL);
    }

    private static List<cl_device_id> devicesOf(cl_platform_id platform) {
        int[] count = new int[1];
        if (ClStatus.status(() -> CL.clGetDeviceIDs(platform, ALL_TYPES, 0, null, count)) != CL.CL_SUCCESS
                || count[0] == 0) {
            return List.of();
        }
        cl_device_id[] ids = new cl_device_id[count[0]];
        ClStatus.check("listing the devices", () -> CL.clGetDeviceIDs(platform, ALL_TYPES, ids.length, ids, null));
        return List.of(ids);
    }
}
