package io.hitwalk.internal.store;

import static io.hitwalk.internal.store.StagingArea.PUBLISH_ORDER;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Replaces a result on an object store, where moving the earlier one aside would copy all of it.
 * The earlier result is deleted instead, so after a kill the replacement is finished, not undone.
 *
 * <p>Two records say how far it has come. They are written in this order, once the new result is
 * whole:
 *
 * <pre>
 * outgoing  the entries of the earlier result; removed once they are deleted
 * incoming  the manifest of the new result; without it, nothing has been deleted
 * </pre>
 *
 * @param staged the folder that holds the new result
 * @param records the folder that holds the records
 */
record ForwardReplacement(Location folder, Location staged, Location records) {
  private Location outgoing() {
    return records.child("outgoing");
  }

  private Location incoming() {
    return records.child("incoming");
  }

  /** Replaces the entries {@code earlier} of the folder by those of {@code manifest}. */
  void run(Manifest manifest, Collection<String> earlier) throws IOException {
    if (!manifest.isWithin(List.of(staged))) {
      throw new IOException("files are missing from " + staged);
    }
    outgoing().write(String.join("\n", earlier));
    incoming().write(manifest.text());
    deleteEarlier();
    install(manifest);
  }

  /** Finishes a replacement that had begun. The folder has no {@code _SUCCESS}. */
  void resume() throws IOException {
    Optional<Manifest> manifest = Manifest.read(incoming());
    if (manifest.isEmpty()) {
      return;
    }
    deleteEarlier();
    if (manifest.get().isWithin(List.of(staged, folder))) {
      install(manifest.get());
    } else {
      // Someone has removed staged files, and what is left must not pass for a result.
      for (String name : manifest.get().entries()) {
        folder.child(name).delete();
      }
    }
  }

  /** Makes sure that no later run resumes this. */
  void cancel() throws IOException {
    incoming().delete();
  }

  private void deleteEarlier() throws IOException {
    if (outgoing().isFile()) {
      for (String name : outgoing().read().lines().sorted(PUBLISH_ORDER.reversed()).toList()) {
        folder.child(name).delete();
      }
      outgoing().delete();
    }
  }

  private void install(Manifest manifest) throws IOException {
    for (String name : manifest.entries().stream().sorted(PUBLISH_ORDER).toList()) {
      staged.child(name).mergeInto(folder.child(name));
    }
  }
}
