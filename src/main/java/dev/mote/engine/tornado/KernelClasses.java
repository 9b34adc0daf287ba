package dev.mote.engine.tornado;

import dev.mote.EngineException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles kernels' sources to classes, in memory. Each is kept for good, since TornadoVM never lets go of one. */
final class KernelClasses {
    /** The class that holds a kernel's classes. Each kernel has a class loader of its own. */
    static final String OUTER = "MoteKernel";

    private static final Map<KernelSource, Object> CODES = new HashMap<>();

    private KernelClasses() {}

    /** A kernel's {@code CODE}, which is what a task graph takes. */
    static synchronized Object code(KernelSource source) {
        return CODES.computeIfAbsent(source, KernelClasses::load);
    }

    private static Object load(KernelSource source) {
        Map<String, ByteArrayOutputStream> classes = compile(source);
        ClassLoader loader = new ClassLoader(KernelClasses.class.getClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                ByteArrayOutputStream bytes = classes.get(name);
                if (bytes == null) {
                    throw new ClassNotFoundException(name);
                }
                return defineClass(name, bytes.toByteArray(), 0, bytes.size());
            }
        };
        try {
            // TornadoVM cannot compile a call to a class that has not been initialised.
            for (String name : classes.keySet()) {
                Class.forName(name, true, loader);
            }
            return Objects.requireNonNull(loader.loadClass(OUTER + "$" + source.entry())
                    .getField("CODE")
                    .get(null));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Map<String, ByteArrayOutputStream> compile(KernelSource source) {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        if (compiler == null) {
            throw new EngineException("The tornado engine needs a whole JDK: this Java has no compiler.");
        }
        Map<String, ByteArrayOutputStream> classes = new HashMap<>();
        JavaFileObject file =
                new SimpleJavaFileObject(URI.create("mote:/" + OUTER + ".java"), JavaFileObject.Kind.SOURCE) {
                    @Override
                    public CharSequence getCharContent(boolean ignoreErrors) {
                        return source.text();
                    }
                };
        // TornadoVM reads the names of local variables, which only -g keeps.
        List<String> options = List.of("-g", "-proc:none", "-implicit:none", "--class-path", classPath());
        StringWriter log = new StringWriter();
        try (JavaFileManager files = new InMemory(compiler.getStandardFileManager(null, null, null), classes)) {
            if (!compiler.getTask(log, files, null, options, null, List.of(file))
                    .call()) {
                throw new EngineException("Java could not compile a kernel for TornadoVM:\n" + log);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return classes;
    }

    /** Mote's own classes, for their constants, and TornadoVM's API. */
    private static String classPath() {
        URI api = ModuleLayer.boot()
                .configuration()
                .findModule("tornado.api")
                .flatMap(module -> module.reference().location())
                .orElseThrow();
        URI mote = URI.create(
                Orders.class.getProtectionDomain().getCodeSource().getLocation().toString());
        return Path.of(mote) + File.pathSeparator + Path.of(api);
    }

    /** Keeps the compiler's output. */
    private static final class InMemory extends ForwardingJavaFileManager<JavaFileManager> {
        private final Map<String, ByteArrayOutputStream> classes;

        InMemory(JavaFileManager files, Map<String, ByteArrayOutputStream> classes) {
            super(files);
            this.classes = classes;
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(URI.create("mote:/" + name + kind.extension), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return classes.computeIfAbsent(name, _ -> new ByteArrayOutputStream());
                }
            };
        }
    }
}
