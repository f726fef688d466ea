package io.hitwalk.internal.graph;

import java.io.Serializable;

/**
 * The order of ids that breaks ties. It differs from the order of {@link Ids}, which numbers the
 * nodes, where an id's text does not sort like its value: 10.5 comes after 2.5.
 */
public interface IdOrder extends Serializable {
  /** A {@code Long} or a {@code String} that {@link Ids#ORDER} puts where a node's key belongs. */
  Object sortKey(Object key);

  /** For ids whose keys are in order as they are: whole numbers and text. */
  enum Plain implements IdOrder {
    KEYS;

    @Override
    public Object sortKey(Object key) {
      return key;
    }
  }
}
