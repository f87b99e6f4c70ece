/**
 * The wave problem w_tt = c² Δw + G, w(0) = p, w_t(0) = 0, and its simulation.
 *
 * <p>Any consistent units will do. Flat arrays over space run with x slowest and the last axis fastest. Types that wrap
 * an array do not copy it, since a scan can fill the memory: leave the array alone afterwards.
 */
@NullMarked
package carleman.forward;

import org.jspecify.annotations.NullMarked;
