package io.hitwalk.internal.option;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values that were given for some options. It is immutable, and serializable if they are. */
public final class OptionValues implements Serializable {

  public static final OptionValues NONE = new OptionValues(new HashMap<>());

  private final HashMap<String, Object> given;

  private OptionValues(HashMap<String, Object> given) {
    this.given = given;
  }

  /** A copy with one more value. Null takes back an option that has no default. */
  public <T> OptionValues with(Option<T> option, @Nullable T value) {
    if (option.defaultValue() != null) {
      Objects.requireNonNull(value, option.name());
    }
    OptionValues copy = new OptionValues(new HashMap<>(given));
    // A switch that is off counts as not given.
    if (value == null || (value instanceof Boolean && value.equals(option.defaultValue()))) {
      copy.given.remove(option.name());
    } else {
      copy.given.put(option.name(), value);
    }
    return copy;
  }

  /** A copy in which some options are as in other values. */
  public OptionValues with(List<Option<?>> options, OptionValues others) {
    OptionValues copy = new OptionValues(new HashMap<>(given));
    options.forEach(
        option -> copy.given.compute(option.name(), (name, old) -> others.given.get(name)));
    return copy;
  }

  /** A copy that has only some options. */
  public OptionValues only(List<Option<?>> options) {
    return NONE.with(options, this);
  }

  /** Whether a value was given. */
  public boolean has(Option<?> option) {
    return given.containsKey(option.name());
  }

  /** How many of some options were given. */
  public long count(List<Option<?>> options) {
    return options.stream().filter(this::has).count();
  }

  /** The value of an option that was given or has a default. */
  public <T> T get(Option<T> option) {
    return Objects.requireNonNull(orNull(option), option.name());
  }

  /** The value that was given, else the default, else null. */
  @SuppressWarnings("unchecked")
  public <T> @Nullable T orNull(Option<T> option) {
    return has(option) ? (T) given.get(option.name()) : option.defaultValue();
  }

  /** Runs the checks of those of some options that were given. */
  public OptionValues check(List<Option<?>> options) {
    options.stream().filter(this::has).forEach(option -> option.check(this));
    return this;
  }

  /** The summary's entries for some options, in their order. */
  public Map<String, @Nullable Object> summary(List<Option<?>> options) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    options.stream()
        .filter(option -> option.isShown(this))
        .forEach(option -> entries.put(option.name(), option.plain(this)));
    return entries;
  }
}
