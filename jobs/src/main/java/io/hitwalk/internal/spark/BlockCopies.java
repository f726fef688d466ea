package io.hitwalk.internal.spark;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.network.BlockTransferService;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.BlockManagerManagedBuffer;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.ByteBufferBlockData;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.io.ChunkedByteBuffer;
import org.slf4j.LoggerFactory;
import scala.Option;

/**
 * Makes and drops copies of a cached block, from within a task.
 *
 * <p>A copy is sent as Spark sends a replica, but to a chosen executor. Spark's own choice is
 * random, and a {@code BlockReplicationPolicy} cannot replace it: an executor loads that class
 * before it has the application's jar.
 */
final class BlockCopies {
  private static final String UPLOAD = "uploadBlockSync";

  private BlockCopies() {}

  /** The executor that runs this task. */
  static BlockManagerId here() {
    return SparkEnv.get().blockManager().blockManagerId();
  }

  /** Sends a block, from wherever it is, to other executors. Says whether all of them have it. */
  static boolean send(BlockId block, List<BlockManagerId> receivers) {
    if (receivers.isEmpty()) {
      return true;
    }
    BlockManager manager = SparkEnv.get().blockManager();
    Option<BlockResult> found = manager.get(block, ScalaInterop.anyTag());
    if (found.isEmpty()) {
      return false;
    }
    ChunkedByteBuffer bytes =
        SparkEnv.get()
            .serializerManager()
            .dataSerializeWithExplicitClassTag(block, found.get().data(), ScalaInterop.anyTag());
    boolean all = true;
    for (BlockManagerId receiver : receivers) {
      all &= upload(manager, block, bytes, receiver);
    }
    return all;
  }

  private static boolean upload(
      BlockManager manager, BlockId block, ChunkedByteBuffer bytes, BlockManagerId receiver) {
    var data = new ByteBufferBlockData(bytes, /* shouldDispose= */ false);
    try {
      callUpload(
          manager.blockTransferService(),
          receiver.host(),
          receiver.port(),
          receiver.executorId(),
          block,
          new BlockManagerManagedBuffer(manager.blockInfoManager(), block, data, false, false),
          StorageLevel.MEMORY_AND_DISK(),
          ScalaInterop.anyTag());
      return true;
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error fatal) {
        throw fatal;
      }
      LoggerFactory.getLogger(BlockCopies.class)
          .warn("Could not copy {} to {}; it will be tried again.", block, receiver, e.getCause());
      return false;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this Spark has no usable " + UPLOAD, e);
    }
  }

  /** Spark 4 has added parameters. They get their defaults, as they would in a call from Scala. */
  private static void callUpload(BlockTransferService service, Object... given)
      throws ReflectiveOperationException {
    Method upload =
        Arrays.stream(BlockTransferService.class.getMethods())
            .filter(method -> method.getName().equals(UPLOAD))
            .findFirst()
            .orElseThrow(NoSuchMethodException::new);
    Object[] arguments = Arrays.copyOf(given, upload.getParameterCount());
    for (int at = given.length; at < arguments.length; at++) {
      arguments[at] =
          BlockTransferService.class.getMethod(UPLOAD + "$default$" + (at + 1)).invoke(service);
    }
    upload.invoke(service, arguments);
  }

  /** Drops an executor's copies of some blocks, if this task runs there. */
  static void drop(List<BlockId> blocks, BlockManagerId holder) {
    if (holder.equals(here())) {
      blocks.forEach(block -> SparkEnv.get().blockManager().removeBlock(block, true));
    }
  }
}
