package carleman.forward;

/** One frame of data: Cauchy data on a box, or traces at any sensors. */
public sealed interface Measurement permits CauchyData, Traces {
    /** Returns the sampling in time. */
    TimeAxis time();

    /** Returns the pressure, for methods that use nothing else. */
    Traces pressure();
}
