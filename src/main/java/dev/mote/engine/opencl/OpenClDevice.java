package dev.mote.engine.opencl;

import dev.mote.Precision;
import dev.mote.engine.device.ComputeDevice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/**
 * An OpenCL device, and what it can do.
 *
 * @param floatFlags its CL_DEVICE_SINGLE_FP_CONFIG
 */
public record OpenClDevice(
        cl_platform_id platform,
        cl_device_id id,
        String name,
        boolean isGpu,
        int group,
        Memory memory,
        long floatFlags,
        boolean hasDoubles)
        implements ComputeDevice {

    static OpenClDevice describe(cl_platform_id platform, cl_device_id id) {

        ClStatus.Query platformName =
                (size, value, returned) -> CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, size, value, returned);
        long type = info(id, CL.CL_DEVICE_TYPE).number(Long.BYTES);
        boolean isGpu = (type & (CL.CL_DEVICE_TYPE_GPU | CL.CL_DEVICE_TYPE_ACCELERATOR)) != 0;
        ByteBuffer itemLimits = ByteBuffer.wrap(
                        info(id, CL.CL_DEVICE_MAX_WORK_ITEM_SIZES).bytes())
                .order(ByteOrder.nativeOrder());
        long limit = Math.min(
                info(id, CL.CL_DEVICE_MAX_WORK_GROUP_SIZE).number(Sizeof.size_t),
                Sizeof.size_t == Long.BYTES ? itemLimits.getLong() : itemLimits.getInt());
        return new OpenClDevice(
                platform,
                id,
                info(id, CL.CL_DEVICE_NAME).text() + " (" + platformName.text() + ")",
                isGpu,
                ComputeDevice.group(isGpu, limit),
                new Memory(
                        info(id, CL.CL_DEVICE_GLOBAL_MEM_SIZE).number(Long.BYTES),
                        info(id, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE).number(Long.BYTES)),
                info(id, CL.CL_DEVICE_SINGLE_FP_CONFIG).number(Long.BYTES),
                List.of(info(id, CL.CL_DEVICE_EXTENSIONS).text().split(" +")).contains("cl_khr_fp64"));
    }

    /** What keeps Mote from using a device at all, if anything does. */
    static Optional<String> defect(cl_device_id id) {

        String version = info(id, CL.CL_DEVICE_VERSION).text();
        boolean isLittleEndian = info(id, CL.CL_DEVICE_ENDIAN_LITTLE).number(Integer.BYTES) != 0;
        String defect = "";
        if (info(id, CL.CL_DEVICE_AVAILABLE).number(Integer.BYTES) == 0) {
            defect = "is not available";
        } else if (version.matches("OpenCL 1\\.[01]\\b.*")) {
            defect = "has only " + version + ", and Mote needs 1.2";
        } else if (info(id, CL.CL_DEVICE_COMPILER_AVAILABLE).number(Integer.BYTES) == 0) {
            defect = "has no compiler";
        } else if (info(id, CL.CL_DEVICE_PROFILE).text().equals("EMBEDDED_PROFILE")
                && !info(id, CL.CL_DEVICE_EXTENSIONS).text().contains("cles_khr_int64")) {
            defect = "has no 64-bit integers";
        } else if (isLittleEndian != ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN)) {
            defect = "orders its bytes unlike the host";
        }
        return defect.isEmpty()
                ? Optional.empty()
                : Optional.of("The OpenCL device " + info(id, CL.CL_DEVICE_NAME).text() + " " + defect + ".");
    }

    public OpenClDevice withGroup(int size) {
        return new OpenClDevice(platform, id, name, isGpu, size, memory, floatFlags, hasDoubles);
    }

    /** OpenCL requires correct rounding and denormals of float64, but not of float32. */
    @Override
    public boolean isExact(Precision precision) {
        long needed =
                CL.CL_FP_DENORM | CL.CL_FP_INF_NAN | CL.CL_FP_ROUND_TO_NEAREST | CL.CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT;
        return precision == Precision.FLOAT64 ? hasDoubles : (floatFlags & needed) == needed;
    }

    @Override
    public String caveat() {
        return isExact(Precision.FLOAT32)
                ? ""
                : "; its float32 lacks correct rounding or denormals, and agrees with the other engines only statistically";
    }

    private static ClStatus.Query info(cl_device_id id, int key) {
        return (size, value, returned) -> CL.clGetDeviceInfo(id, key, size, value, returned);
    }

    int computeUnits() {
        return (int) info(id, CL.CL_DEVICE_MAX_COMPUTE_UNITS).number(Integer.BYTES);
    }

    String buildOptions() {
        // Asking for correct rounding where there is none fails the build.
        boolean roundsCorrectly = (floatFlags & CL.CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
        return "-cl-std=CL1.2 -w" + (roundsCorrectly ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
    }
}
