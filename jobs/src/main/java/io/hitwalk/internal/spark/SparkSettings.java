package io.hitwalk.internal.spark;

import java.math.BigDecimal;
import java.util.OptionalInt;
import org.apache.spark.SparkConf;
import org.apache.spark.internal.config.ConfigEntry;
import org.apache.spark.internal.config.package$;
import scala.Option;

/**
 * Spark's settings, read by Spark's own parsers. Those accept more than the getters of {@link
 * SparkConf} do: blanks, references such as {@code ${env:CORES}}, negative sizes and fractions.
 */
public record SparkSettings(SparkConf conf) {
  private static final package$ ENTRIES = package$.MODULE$;

  /** {@code spark.task.cpus}, which may be a fraction from Spark 4.3 on. */
  public BigDecimal taskCpus() {
    return new BigDecimal(conf.get(ENTRIES.CPUS_PER_TASK()).toString());
  }

  /** {@code spark.executor.cores}, if it is set. Its default depends on the cluster manager. */
  public OptionalInt executorCores() {
    ConfigEntry<?> cores = ENTRIES.EXECUTOR_CORES();
    return conf.contains(cores.key())
        ? OptionalInt.of((Integer) conf.get(cores))
        : OptionalInt.empty();
  }

  public OptionalInt executorInstances() {
    return optional(ENTRIES.EXECUTOR_INSTANCES());
  }

  public OptionalInt maxCores() {
    return optional(ENTRIES.CORES_MAX());
  }

  /** {@code spark.driver.maxResultSize} in bytes. Zero or less stands for no limit. */
  public long maxResultSize() {
    return (Long) conf.get(ENTRIES.MAX_RESULT_SIZE());
  }

  private OptionalInt optional(ConfigEntry<?> entry) {
    Option<?> value = (Option<?>) conf.get(entry);
    return value.isDefined() ? OptionalInt.of((Integer) value.get()) : OptionalInt.empty();
  }
}
