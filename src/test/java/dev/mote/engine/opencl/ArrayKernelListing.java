package dev.mote.engine.opencl;

import dev.mote.ParticleFilter;
import dev.mote.Precision;
import dev.mote.Smoothing;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.Workspace;
import dev.mote.engine.device.ComputeDevice;
import dev.mote.engine.simd.LoopBackend;
import dev.mote.engine.simd.SimdEngine;
import dev.mote.option.AncestorLag;
import dev.mote.program.array.ArrayKernel;
import dev.mote.program.array.ArrayLaunch;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Prints the OpenCL C of the array kernels that the collectors and the smoothers record, as a GPU gets it, for {@code
 * .ci/gpu-targets}. The jobs run on the CPU.
 */
final class ArrayKernelListing {
    private static final Set<ArrayKernel> KERNELS = new LinkedHashSet<>();

    private ArrayKernelListing() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) {
        Engine engine = recording(Engine.class, new SimdEngine(1, LoopBackend.best()));
        for (Precision precision : Precision.values()) {
            ParticleFilter filter = CollectorRuns.filter(100, precision);
            for (ParticleFilter each : List.of(
                    filter.priority(0.5).quantiles(0, 0.5), filter.marginalize().replicates(2))) {
                CollectorRuns.run(each, engine, new AncestorLag.Adaptive(), 3);
                Stream.of(Smoothing.values()).forEach(method -> CollectorRuns.smooth(each, engine, method, 6));
            }
        }
        Set<String> seen = new HashSet<>();
        for (ArrayKernel kernel : KERNELS.stream()
                .sorted(Comparator.comparingInt((ArrayKernel own) -> -own.code().size()))
                .toList()) {
            // Of the kernels with one name, the longest stands for all.
            String name = kernel.name() + "_" + kernel.real().width();
            if (seen.add(name)) {
                System.out.println("// ==== " + name + " ====\n"
                        + OpenClSource.arrayKernel(kernel).text(ComputeDevice.GPU_GROUP, KernelSignature.DIRECT));
            }
        }
    }

    /** The same object, whose workspaces note their kernels. Their default methods run, since those join loops as a device does. */
    private static <T> T recording(Class<T> type, T target) {
        InvocationHandler handler = (proxy, method, given) -> {
            if (type == Workspace.class && method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, given);
            }
            if (method.getName().equals("weights")) {
                return Optional.empty();
            }
            if (method.getName().equals("run")) {
                KERNELS.add(((ArrayLaunch) given[0]).kernel());
            }
            Object result = method.invoke(target, given);
            return result instanceof Cloud cloud
                    ? recording(Cloud.class, cloud)
                    : result instanceof Workspace workspace ? recording(Workspace.class, workspace) : result;
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
