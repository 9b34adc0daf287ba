package dev.mote.infer;

import dev.mote.engine.BatchShape;
import dev.mote.engine.Cloud;
import dev.mote.engine.Engine;
import dev.mote.engine.WeightSummary;
import dev.mote.engine.Workspace;
import dev.mote.engine.opencl.DriverHook;
import dev.mote.engine.opencl.OpenClDevice;
import dev.mote.engine.opencl.OpenClEngine;
import dev.mote.program.Pass;
import dev.mote.program.array.EngineArray;
import dev.mote.program.array.HostArray;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Counts what a float32 run asks of a device. The driver tells of launches and waits. The bytes are those of all the numbers that
 * pass between the host and the engine's clouds and workspaces, with a whole record for each summary.
 */
final class DeviceTraffic implements DriverHook {
    long launches;
    long waits;
    long bytes;
    long particleSteps;

    Engine engineOn(OpenClDevice device) {
        return counted(Engine.class, new OpenClEngine(device, this), 0);
    }

    @Override
    public int status(Call call, int status) {
        launches += call == Call.LAUNCH ? 1 : 0;
        waits += call == Call.WAIT ? 1 : 0;
        return status;
    }

    private <T> T counted(Class<T> type, T target, int columns) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (_, method, arguments) -> {
                    Object result;
                    try {
                        result = method.invoke(target, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    bytes += Float.BYTES * (numbersIn(arguments, columns) + numbersIn(result, columns));
                    if (List.of("read", "take").contains(method.getName())) {
                        EngineArray array = (EngineArray) arguments[0];
                        bytes += (long) array.columns()
                                * array.length()
                                * array.storage().type().width()
                                / Byte.SIZE;
                    }
                    return switch (result) {
                        case Cloud cloud -> counted(Cloud.class, cloud, ((BatchShape) arguments[0]).columns());
                        case Workspace workspace -> counted(Workspace.class, workspace, columns);
                        case null, default -> result;
                    };
                }));
    }

    private static long numbersIn(Object value, int columns) {
        return switch (value) {
            case double[] reals -> reals.length;
            case int[] integers -> integers.length;
            case HostArray array ->
                (long) array.columns() * array.length() * array.type().width() / Float.SIZE;
            case WeightSummary _ -> WeightSummary.fields(columns);
            case Pass pass ->
                (long) pass.settings().size() * pass.kernel().prologue().outputCount();
            case Object[] many -> numbersIn(Arrays.asList(many), columns);
            case Optional<?> some -> numbersIn(some.orElse(null), columns);
            case List<?> many ->
                many.stream().mapToLong(each -> numbersIn(each, columns)).sum();
            case null, default -> 0;
        };
    }
}
