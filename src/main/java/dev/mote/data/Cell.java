package dev.mote.data;

/** A cell as typed, and the line that it is on. */
record Cell(long line, String text) {
    String quoted() {
        return Text.quote(text);
    }
}
