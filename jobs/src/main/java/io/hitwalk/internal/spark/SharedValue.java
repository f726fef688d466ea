package io.hitwalk.internal.spark;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A value that every task can read. On a cluster it is a broadcast. In local mode tasks run in this
 * JVM and take the value itself, which saves the serialized copy that a broadcast would keep.
 */
public final class SharedValue<T> implements Serializable {
  private static final Map<UUID, Object> LOCAL = new ConcurrentHashMap<>();

  private final UUID key = UUID.randomUUID();
  private final @Nullable Broadcast<T> broadcast;

  /** Shares a value until a scope closes. */
  public SharedValue(JavaSparkContext context, T value, Scope scope) {
    if (context.isLocal()) {
      broadcast = null;
      LOCAL.put(key, value);
      scope.onClose(() -> LOCAL.remove(key));
    } else {
      Broadcast<T> sent = context.broadcast(value);
      broadcast = sent;
      scope.onClose(
          () -> {
            if (!context.sc().isStopped()) {
              sent.destroy(false);
            }
          });
    }
  }

  @SuppressWarnings("unchecked")
  public T get() {
    return broadcast != null
        ? broadcast.value()
        : (T) Objects.requireNonNull(LOCAL.get(key), "this hitwalk result or its graph was closed");
  }
}
