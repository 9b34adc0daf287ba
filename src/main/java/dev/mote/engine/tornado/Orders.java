package dev.mote.engine.tornado;

/** The places in the array of longs through which the host tells the kernels what to do. Both sides compile against it. */
public final class Orders {
    public static final int FILTERS = 0;

    /** The room that one column of all the filters takes. */
    public static final int SLOTS = 1;

    /** The number of levels. */
    public static final int DEPTH = 2;

    /** The number of the step kernel that is to run. The others do nothing. */
    public static final int STEP = 3;

    /** Which kernels are to find ancestors: one of the next two, or neither. */
    public static final int SOURCE = 4;

    public static final int BY_STRATA = 0;
    public static final int BY_PICKS = 1;

    /** Where the columns that a pass reads start. */
    public static final int BEFORE = 5;

    /** Where the columns that it writes start. */
    public static final int AFTER = 6;

    /** How far one filter's uniforms are from the next one's: 0 if all share them. */
    public static final int UNIFORM_SPACING = 7;

    public static final int MOMENT_COLUMNS = 8;
    public static final int SYSTEMATIC = 9;
    public static final int HAS_FLOORS = 10;

    /** How many values the host is loading in this run. */
    public static final int LOADED = 11;

    /** The first of the selection's five words. */
    public static final int WORDS = 12;

    /** The two numbers of the filters' {@code Streams}. */
    public static final int FIRST_STREAM = 17;

    public static final int PERIOD = 18;

    /** The first level's fields. The next four are places within a level's. */
    public static final int LEVELS = 19;

    public static final int MEMBERS = 0;
    public static final int LENGTH = 1;
    public static final int TILES = 2;
    public static final int FIRST_SHARE = 3;

    /** How far one filter's records of this level's tiles are from the next one's. */
    public static final int RECORD_SPACING = 4;

    public static final int LEVEL_FIELDS = 5;

    /** One for each filter, after room for four levels. The uniforms that are words come next. */
    public static final int DECISIONS = LEVELS + 4 * LEVEL_FIELDS;

    public static final int HALT = 0;
    public static final int CARRY_ON = 1;
    public static final int RESAMPLE = 2;

    /** Each particle carries on from a log-weight of 0, whatever it had. */
    public static final int START = 3;

    /** A kernel can use only constants, so these two restate {@code Summary.centre}. */
    public static final int FIRST_CENTRE = 3;

    public static final int COLUMN_FIELDS = 3;

    /** A span has a start, a whole and a fraction. */
    public static final int SPAN_FIELDS = 3;

    /** Among the tallies, a filter has its number of picks, and the whole and fraction of their line. */
    public static final int DRAW_FIELDS = 3;

    public static final int PICKS = 0;
    public static final int WHOLE = 1;
    public static final int FRACTION = 2;

    /** Among the tallies, a tile has a sum of floors and one of spacings. */
    public static final int TALLY_FIELDS = 2;

    public static final int FLOORS = 0;
    public static final int SPACINGS = 1;

    /** A full tile is 2 to this power long. */
    public static final int TILE_BITS = 10;

    private Orders() {}
}
