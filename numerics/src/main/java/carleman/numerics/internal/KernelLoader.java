package carleman.numerics.internal;

/** Loads the Vector API version of a class of kernels, which is {@code XVectorKernels} for {@code XKernels}. */
final class KernelLoader {
    private static final String MODULE = "jdk.incubator.vector";
    private static final boolean AVAILABLE = isAvailable();

    private KernelLoader() {}

    /** Returns the Vector API version of some kernels, or the plain ones if it cannot run. */
    static <K> K or(K plain, Class<K> type) {
        try {
            return AVAILABLE
                    ? Class.forName(type.getName().replace("Kernels", "VectorKernels"))
                            .asSubclass(type)
                            .getDeclaredConstructor()
                            .newInstance()
                    : plain;
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return plain;
        }
    }

    private static boolean isAvailable() {
        if (System.getProperty("carleman.vector", "true").equals("false")) {
            return false;
        }
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // A manifest cannot add a module, but it can export this loader, which also spares users the warning
                // that --add-modules prints. Where it is not exported, the plain kernels serve.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return (Boolean) Class.forName("carleman.numerics.internal.VectorSupport")
                    .getDeclaredMethod("isSupported")
                    .invoke(null);
        } catch (ReflectiveOperationException | LinkageError | RuntimeException unavailable) {
            return false;
        }
    }
}
