/** Speed and memory: JMH for the kernels and warm reconstructions, and whole processes for the rest. */
@NullMarked
package carleman.benchmark;

import org.jspecify.annotations.NullMarked;
