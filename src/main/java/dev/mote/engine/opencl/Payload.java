package dev.mote.engine.opencl;

import dev.mote.program.Pass;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Words for a kernel to read, such as a pass's uniforms. All those of a submission reach the device in one transfer. */
final class Payload {
    private final int width;
    private ByteBuffer words;

    /** Takes the bytes of a word, 4 or 8, and how many to make room for. */
    Payload(int width, int expected) {
        this.width = width;
        words = buffer(width * expected);
    }

    static Payload ofLongs(long... values) {
        return new Payload(Long.BYTES, values.length).put(values);
    }

    /** A heap buffer in the device's byte order. */
    static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    Payload put(long... values) {
        if (words.remaining() < values.length * width) {
            words = buffer(2 * words.capacity() + values.length * width).put(words.flip());
        }
        for (long value : values) {
            words.position(words.position() + width);
            set(words.position() / width - 1, value);
        }
        return this;
    }

    /** Puts a pass's settings, and then any that it has for a postponed resampling. */
    Payload put(Pass pass) {
        pass.settings().forEach(setting -> put(setting.uniforms()));
        return pass.ifPostponed() == null ? this : put(pass.ifPostponed().uniforms());
    }

    void set(int index, long value) {
        if (width == Long.BYTES) {
            words.putLong(index * width, value);
        } else {
            words.putInt(index * width, (int) value);
        }
    }

    int size() {
        return words.position();
    }

    /** What has been put so far. */
    ByteBuffer bytes() {
        return words.slice(0, words.position());
    }
}
