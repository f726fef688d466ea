package io.hitwalk.internal.loop;

/** One block's constant data in a {@link Loop}. It says which rows the block's vectors have. */
public interface Tiled {
  Tiling tiling();
}
