package dev.mote;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test once for each engine, which is its first parameter. See {@link Installed} for those that are missing. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@EnumSource(value = EngineKind.class, names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
public @interface OnEveryEngine {}
