package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.Instrument;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.ImpulseResponse;
import carleman.reduction.internal.traces.PulseFilter;
import carleman.reduction.internal.traces.SensorResponses;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads how measured traces are to be conditioned. Each key overrides what the files say of their instrument. */
final class ConditioningSection {
    /** The keys under {@code data} that describe the impulse response. They apply to Cauchy data too. */
    static final List<String> PULSE_KEYS = List.of("impulse_response", "deconvolve");

    /** Those keys, and the ones that apply to pressure traces alone. */
    static final List<String> KEYS = List.of(
            "start_time", "band", "propagation", "impulse_response", "deconvolve", "sensor_width", "dead_channels");

    /** Samples above this fraction of the maximum count as the peak of an impulse response. */
    private static final double TOP = 0.9;

    private ConditioningSection() {}

    /**
     * Returns the instrument as the keys describe it. The band is read later, because it is checked against each
     * record.
     */
    static Instrument instrument(ConfigValue data, Instrument ofFile, Optional<SensorResponses> responses) {
        boolean stated = data.get("impulse_response").isPresent();
        return new Instrument(
                data.get("start_time").number(Quantity.TIME, ofFile.startTime()),
                ofFile.band(),
                isSpherical(data, ofFile.spherical()),
                !stated
                        ? ofFile.response()
                        : estimatesResponse(data)
                                ? ImpulseResponse.NONE
                                : responses.map(SensorResponses::common).orElseGet(() -> response(data)),
                ofFile.isAmplitude() && !stated,
                ofFile.light());
    }

    static Conditioning read(ConfigValue data, TimeAxis time, Instrument instrument, Units units) {
        Conditioning conditioning = withBand(
                instrument.conditioning().withStartTime(instrument.startTime()), data.get("band"), time, units);
        if (!deconvolves(data)) {
            return conditioning;
        }
        requireResponse(data, instrument.response());
        return isFloor(data.get("deconvolve"))
                ? Sections.with(
                        conditioning,
                        data.get("deconvolve"),
                        (c, floor) -> c.withDeconvolution(floor.number(Quantity.NUMBER)))
                : conditioning.withDeconvolution();
    }

    private static void requireResponse(ConfigValue data, ImpulseResponse response) {
        if (!response.isPresent()) {
            throw data.get("deconvolve")
                    .error(
                            estimatesResponse(data)
                                    ? "only the phase of the response is estimated, so there is no amplitude to deconvolve. Remove this key, or give the measured response."
                                    : "there is nothing to deconvolve. Give data.impulse_response.");
        }
    }

    /** Removes the stated impulse response from a simulated frame, or from stored Cauchy data. */
    static Measurement withoutPulse(Configuration config, Measurement frame) {
        boolean simulated = config.get("simulate").isPresent();
        ConfigValue data = config.get("data");
        PulseFilter filter = pulse(simulated ? config.get("simulate") : data);
        if (deconvolves(data)) {
            requireResponse(data, filter.response());
        }
        ConfigValue setting = data.get("deconvolve");
        OptionalDouble floor =
                isFloor(setting) ? OptionalDouble.of(setting.positive(Quantity.NUMBER)) : OptionalDouble.empty();
        return filter.remove(frame, simulated || deconvolves(data), floor);
    }

    /** Returns the impulse response that the section {@code data} or {@code simulate} states, which may be none. */
    static PulseFilter pulse(ConfigValue section) {
        return new PulseFilter(response(section));
    }

    static boolean isSpherical(ConfigValue data, boolean usual) {
        ConfigValue setting = data.get("propagation");
        return setting.isPresent() ? setting.word("cylindrical", "spherical").equals("spherical") : usual;
    }

    static boolean deconvolves(ConfigValue data) {
        return isFloor(data.get("deconvolve"))
                || data.get("deconvolve")
                        .flag(data.get("neumann").isPresent() && isStated(data.get("impulse_response")));
    }

    private static boolean isStated(ConfigValue response) {
        return response.isPresent() && !response.raw().toString().equalsIgnoreCase("false");
    }

    private static boolean isFloor(ConfigValue setting) {
        return setting.isPresent() && setting.text().matches("[-+.\\d].*");
    }

    /** Returns whether the phase of the response is to be estimated from the data. */
    static boolean estimatesResponse(ConfigValue data) {
        ConfigValue response = data.get("impulse_response");
        return response.isPresent() && response.raw().toString().equalsIgnoreCase("auto");
    }

    private static ImpulseResponse response(ConfigValue section) {
        ConfigValue response = section.get("impulse_response");
        if (!isStated(response)) {
            return ImpulseResponse.NONE;
        }
        if (estimatesResponse(section)) {
            throw response.error("only the response of measured pressure traces can be estimated. Give its samples.");
        }
        NdArray samples = samples(response);
        if (samples.rank() != 1) {
            throw response.error(
                    "expected one response for all sensors, but the shape is " + NdArray.describe(samples.shape())
                            + ". Only measured pressure traces can have one for each sensor.");
        }
        return new ImpulseResponse(samples.values(), origin(section.get("impulse_response_origin"), samples.values()));
    }

    private static NdArray samples(ConfigValue response) {
        NdArray samples = response.array(Quantity.NUMBER);
        if (Tensors.maxAbs(samples.values()) == 0) {
            throw response.error("it is zero throughout. Check that the right array was read.");
        }
        return samples;
    }

    /**
     * Reads an impulse response for each sensor, if the array has two axes. They share one time zero.
     *
     * @param channels gives the number of channels of the scan
     */
    static Optional<SensorResponses> responses(ConfigValue data, IntSupplier channels) {
        ConfigValue response = data.get("impulse_response");
        if (!isStated(response)
                || estimatesResponse(data)
                || data.get("neumann").isPresent()) {
            return Optional.empty();
        }
        NdArray samples = samples(response);
        if (samples.rank() == 1) {
            return Optional.empty();
        }
        int count = channels.getAsInt();
        if (samples.rank() != 2 || (samples.shape()[0] != count && samples.shape()[1] != count)) {
            throw response.error(
                    "expected one response, or one for each of the " + count + " sensors, but the shape is "
                            + NdArray.describe(samples.shape()) + ". Check that the right array was read.");
        }
        // In a square array, time is the axis along which the energy is concentrated.
        NdArray rows = Stream.of(samples, samples.transposed())
                .filter(array -> array.shape()[0] == count)
                .max(Comparator.comparingDouble(array -> Tensors.maxAbs(envelope(array))))
                .orElseThrow();
        int origin = origin(data.get("impulse_response_origin"), envelope(rows));
        return Optional.of(new SensorResponses(Arrays.stream(rows.rows())
                .map(row -> new ImpulseResponse(row, origin))
                .toList()));
    }

    /** Returns the sum of the magnitudes of responses [sensor, time] at each time. */
    private static double[] envelope(NdArray responses) {
        double[] sum = new double[responses.shape()[1]];
        for (int i = 0; i < responses.values().length; i++) {
            sum[i % sum.length] += Math.abs(responses.values()[i]);
        }
        return sum;
    }

    static Conditioning withBand(Conditioning conditioning, ConfigValue band, TimeAxis time, Units units) {
        return Sections.with(conditioning, band, (c, setting) -> {
            double[] edges = Sections.pair(setting, Quantity.FREQUENCY);
            if (edges[0] >= 0.5 / time.step() || edges[1] * time.duration() < 2) {
                throw setting.error("the record holds frequencies from " + units.frequency(1 / time.duration()) + " to "
                        + units.frequency(0.5 / time.step()) + ", so a band from " + units.frequency(edges[0]) + " to "
                        + units.frequency(edges[1]) + " leaves nothing. Check its unit.");
            }
            return c.withBand(edges[0], edges[1]);
        });
    }

    /** A wrong origin would shift every trace, so the origin must be stated if the response is clearly not centred. */
    private static int origin(ConfigValue setting, double[] response) {
        double peak = Tensors.maxAbs(response);
        // The peak may be a plateau, so its mean index is used.
        int loudest = (int) Math.round(IntStream.range(0, response.length)
                .filter(i -> Math.abs(response[i]) >= TOP * peak)
                .average()
                .orElseThrow());
        int origin = setting.integer(0, response.length / 2);
        if (origin >= response.length
                || (!setting.isPresent() && Math.abs(loudest - origin) > Math.max(2, response.length / 8))) {
            throw setting.error("the impulse response has " + response.length + " samples and peaks at index " + loudest
                    + ", so its time zero cannot be taken to be " + origin + ". Give the index of that sample.");
        }
        return origin;
    }
}
