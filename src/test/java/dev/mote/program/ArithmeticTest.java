package dev.mote.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ArithmeticTest {
    @Test
    void float32GivesTheBitsOfJavasFloats() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 20_000; i++) {
            float a = Float.intBitsToFloat(random.nextInt());
            float b = i % 2 == 0 ? Float.intBitsToFloat(random.nextInt()) : a * random.nextFloat(-2, 2);
            float c = -a * b;
            assertThat(new float[] {
                        apply(Op.ADD, a, b, c),
                        apply(Op.SUBTRACT, a, b, c),
                        apply(Op.MULTIPLY, a, b, c),
                        apply(Op.DIVIDE, a, b, c),
                        apply(Op.FMA, a, b, c)
                    })
                    .isEqualTo(new float[] {a + b, a - b, a * b, a / b, Math.fma(a, b, c)});
        }
    }

    @Test
    void wordsWrapAtTheirWidth() {
        assertThat(Arithmetic.apply(Op.WORD_ADD, Type.I32, 0xFFFF_FFFFL, 2, 0)).isEqualTo(1);
        assertThat(Arithmetic.apply(Op.WORD_SUBTRACT, Type.I32, 1, 2, 0)).isEqualTo(0xFFFF_FFFFL);
        assertThat(Arithmetic.apply(Op.SHIFT_LEFT, Type.I32, 0x8000_0001L, 1, 0))
                .isEqualTo(2);
        assertThat(Arithmetic.apply(Op.SHIFT_RIGHT, Type.I64, -1, 63, 0)).isEqualTo(1);
        assertThat(Arithmetic.apply(Op.ROTATE_LEFT, Type.I32, 0x8000_0001L, 1, 0))
                .isEqualTo(3);
        assertThat(Arithmetic.apply(Op.ROTATE_LEFT, Type.I64, Long.MIN_VALUE + 1, 1, 0))
                .isEqualTo(3);
    }

    @Test
    void everyComparisonWithNaNIsFalse() {
        long nan = Type.F32.encode(Double.NaN);
        for (Op op : new Op[] {Op.LESS, Op.LESS_EQUAL, Op.EQUAL}) {
            assertThat(Arithmetic.apply(op, Type.F32, nan, nan, 0)).isZero();
            assertThat(Arithmetic.apply(op, Type.F32, 0, nan, 0)).isZero();
        }
    }

    private static float apply(Op op, float a, float b, float c) {
        Type type = Type.F32;
        return (float) type.decode(Arithmetic.apply(op, type, type.encode(a), type.encode(b), type.encode(c)));
    }
}
