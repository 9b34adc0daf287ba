package dev.mote.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.mote.Precision;
import dev.mote.program.Derivatives;
import dev.mote.program.Interpreter;
import dev.mote.program.Real;
import dev.mote.program.Type;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The functions that are built on the elementary ones, against the JDK and Commons Numbers. */
class DerivedFunctionsTest {
    /** Each bound is the function's own, and the library's error is allowed besides. */
    enum Derived {
        TAN(5, Trigonometry::tan, StrictMath::tan),
        ASIN(4, Trigonometry::asin, StrictMath::asin),
        ACOS(4, Trigonometry::acos, StrictMath::acos),
        ATAN(3, Trigonometry::atan, StrictMath::atan),
        LOG10(1, Logarithms::log10, StrictMath::log10),
        ERF(3, ErrorFunction::erf, Erf::value),
        ERFC(7, ErrorFunction::erfc, Erfc::value),
        SOFTPLUS(4, Exponentials::softplus, x -> x > 40 ? x : StrictMath.log1p(StrictMath.exp(x))),
        HYPOT(1.5, x -> Trigonometry.hypot(x, x.times(0.25)), x -> StrictMath.hypot(x, x * 0.25)),
        CEIL(0, Rounding::ceil, Math::ceil),
        SIGN(0, Rounding::sign, Math::signum);

        final double bound;
        final UnaryOperator<Real> program;
        final DoubleUnaryOperator library;

        Derived(double bound, UnaryOperator<Real> program, DoubleUnaryOperator library) {
            this.bound = bound;
            this.program = program;
            this.library = library;
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachKeepsItsBoundOverItsWholeRange(Derived function) {
        for (Precision precision : Precision.values()) {
            Type type = Type.real(precision);
            Interpreter program = TestPrograms.unary(precision, function.program);
            SplittableRandom random = new SplittableRandom(1);
            MaxError maxError = new MaxError(function + " " + precision);
            DoubleStream.concat(
                            DoubleStream.of(ElementaryTest.edges(type)),
                            DoubleStream.generate(() -> ElementaryFunction.argument(random, type))
                                    .limit(ElementaryTest.POINTS / 2))
                    .filter(x -> function != Derived.TAN || !(Math.abs(x) > Trigonometry.largestAngle(type)))
                    .forEach(x -> maxError.add(
                            ExactValue.of(function.library.applyAsDouble(x)).ulpsFrom(program.apply(x), type), x));
            maxError.assertAtMost(function.bound == 0 || type == Type.F32 ? function.bound : function.bound + 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachHasItsLibrarysSlope(Derived function) {
        Interpreter slope = TestPrograms.unary(
                Precision.FLOAT64,
                x -> Derivatives.of(List.of(function.program.apply(x)), x).getFirst());
        for (double x : new double[] {0.1, 0.7}) {
            double difference =
                    (function.library.applyAsDouble(x + 1e-6) - function.library.applyAsDouble(x - 1e-6)) / 2e-6;
            assertThat(slope.apply(x)).isCloseTo(difference, within(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource
    void powersOfTenHaveWholeLogarithms(Precision precision) {
        Interpreter log10 = TestPrograms.unary(precision, Logarithms::log10);
        for (int power = -37; power <= 38; power++) {
            assertThat(log10.apply(Double.parseDouble("1e" + power))).isEqualTo(power);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWrappedAngleHasTheSameDirection(Precision precision) {
        Type type = Type.real(precision);
        double pi = type.round(Math.PI);
        Interpreter wrap = TestPrograms.unary(precision, Trigonometry::wrap);
        SplittableRandom random = new SplittableRandom(1);
        DoubleStream.generate(() -> ElementaryFunction.argument(random, type))
                .limit(5000)
                .filter(x -> Math.abs(x) <= Trigonometry.largestAngle(type))
                .forEach(x -> {
                    double wrapped = wrap.apply(x);
                    assertThat(wrapped).isGreaterThan(-pi).isLessThanOrEqualTo(pi);
                    assertThat(wrap.apply(wrapped)).isEqualTo(wrapped);
                    // Two roundings near π, and π's own.
                    assertThat(Math.hypot(Math.sin(wrapped) - Math.sin(x), Math.cos(wrapped) - Math.cos(x)))
                            .as("at %s", x)
                            .isLessThan(5 * type.epsilon());
                });
        assertThat(wrap.apply(-pi)).isCloseTo(pi, within(2 * type.epsilon()));
        assertThat(wrap.apply(Double.POSITIVE_INFINITY)).isNaN();
    }

    @Test
    void logSumExpNeitherOverflowsNorUnderflows() {
        Interpreter sum = TestPrograms.binary(Precision.FLOAT64, (a, b) -> Exponentials.logSumExp(List.of(a, b)));
        assertThat(sum.apply(1000, 1000)).isEqualTo(1000 + Math.log(2));
        assertThat(sum.apply(-1000, -1001)).isCloseTo(-1000 + Math.log1p(Math.exp(-1)), within(1e-12));
        assertThat(sum.apply(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY))
                .isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(sum.apply(Double.POSITIVE_INFINITY, 1)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(sum.apply(1, Double.NaN)).isNaN();
    }
}
