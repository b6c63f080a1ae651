package dev.linchpin.flink.feedback;

import org.apache.flink.runtime.jobgraph.OperatorID;

/**
 * One life of one keeper subtask.
 *
 * @param operatorLow half of the keeper operator's id
 * @param operatorHigh the other half
 * @param subtask the subtask
 * @param life drawn at each start, so that no receipt crosses a restart
 */
public record Address(long operatorLow, long operatorHigh, int subtask, long life) {
  OperatorID operator() {
    return new OperatorID(operatorLow, operatorHigh);
  }
}
