package dev.linchpin.flink.rank;

import dev.linchpin.concurrent.PreemptibleLock;
import dev.linchpin.rank.EpochReducer;

/**
 * A graph's reducer, which questions use on other threads whenever the operator does not.
 *
 * @param reducer the graph and its scores
 * @param lock guards both. The operator's thread is its owner
 */
record SharedReducer(EpochReducer reducer, PreemptibleLock lock) {}
