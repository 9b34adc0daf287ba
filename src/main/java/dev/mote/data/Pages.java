package dev.mote.data;

/** Text that is read from its top once to find the header, and again for the rows. */
interface Pages {
    /** What messages call the text. */
    String name();

    Lines lines();

    /** Fails if the text is no longer what it was when first read. */
    void requireUnchanged();
}
