/**
 * The network solver: hitting times of the downweighted walks as potentials in an electrical
 * network on the nodes. {@link io.hitwalk.internal.hitting.network.Resistors} states the equations,
 * and docs/network-solver.md the method and the proof of its bound.
 */
package io.hitwalk.internal.hitting.network;
