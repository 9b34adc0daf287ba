/**
 * Mote's public API: a {@link dev.mote.Model}, its {@link dev.mote.Data}, and the {@link dev.mote.ParticleFilter} that
 * joins them. Only this package is public. Every package beneath it is internal, and may change in any release.
 */
@NullMarked
package dev.mote;

import org.jspecify.annotations.NullMarked;
