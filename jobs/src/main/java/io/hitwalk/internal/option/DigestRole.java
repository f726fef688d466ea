package io.hitwalk.internal.option;

/** How an option bears on the digest by which a job finds its checkpoints. */
public enum DigestRole {
  /**
   * Its value enters the digest unless it is the default, so jobs that do not use the option keep
   * their checkpoints. This is safe for any option but one that names a file, whose content may
   * change.
   */
  BY_VALUE,

  /** It acts only through the graph's blocks or the walk's steps, which enter by their content. */
  IN_GRAPH,

  /** It acts only through the question, which the command adds with its nodes resolved. */
  IN_QUESTION,

  /** It changes nothing in the work that is saved. */
  NO_EFFECT
}
