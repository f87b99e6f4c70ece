package carleman.numerics.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;

/**
 * Tells whether the processor suits the vector kernels. It is no kernel class itself, since loading one of those asks
 * this question.
 */
final class VectorSupport {
    private VectorSupport() {}

    static boolean isSupported() {
        int lanes = DoubleVector.SPECIES_PREFERRED.length();
        // Without fused multiply-add in hardware, Java emulates it a thousand times more slowly. AVX-512 implies it.
        return lanes == Kernels.ROW_MULTIPLE
                || (lanes > 1
                        && Kernels.ROW_MULTIPLE % lanes == 0
                        && ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                                .getVMOption("UseFMA")
                                .getValue()
                                .equals("true"));
    }
}
