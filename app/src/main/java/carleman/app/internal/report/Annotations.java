package carleman.app.internal.report;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import java.util.OptionalDouble;

/**
 * What a picture shows beside its values.
 *
 * @param scaleBar its length in metres or in the configuration's own unit, 0 for a round length that suits the picture,
 *     or empty for none
 */
record Annotations(boolean axes, OptionalDouble scaleBar) {
    static final Annotations USUAL = new Annotations(true, OptionalDouble.empty());

    /** Reads its keys of the section {@code picture}. */
    static Annotations read(ConfigValue section) {
        boolean axes = section.get("axes").flag(true);
        ConfigValue bar = section.get("scale_bar");
        if (bar.isPresent() && !bar.isFlag()) {
            return new Annotations(axes, OptionalDouble.of(bar.positive(Quantity.LENGTH)));
        }
        return new Annotations(axes, bar.flag(!axes) ? OptionalDouble.of(0) : OptionalDouble.empty());
    }
}
