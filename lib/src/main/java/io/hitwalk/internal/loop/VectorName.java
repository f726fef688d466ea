package io.hitwalk.internal.loop;

import java.io.Serializable;

/** Names a vector in a {@link Workspace}. Each algorithm lists its own vectors in an enum. */
public interface VectorName extends Serializable {}
