package dev.mote.math;

import dev.mote.program.Type;
import java.math.BigDecimal;

/** A constant as a sum of parts in one floating-point type, each holding the remainder of those before it. */
enum SplitConstant {
    LOG_TWO("0.693147180559945309417232121458176568075500134360255254120680"),
    LOG10_E("0.434294481903251827651128918916605082294397005803666566114453"),
    HALF_PI("1.570796326794896619231321691639751442098584699687552910487472");

    private final String digits;

    SplitConstant(String digits) {
        this.digits = digits;
    }

    /** Part 0 is the constant itself, rounded. */
    double part(Type type, int index) {
        BigDecimal rest = new BigDecimal(digits);
        for (int i = 0; i < index; i++) {
            rest = rest.subtract(new BigDecimal(type.round(rest.doubleValue())));
        }
        return type.round(rest.doubleValue());
    }
}
