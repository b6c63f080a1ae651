/** Live rankings as a stage of a Flink pipeline: see {@link dev.linchpin.flink.RankingStage}. */
@NullMarked
package dev.linchpin.flink;

import org.jspecify.annotations.NullMarked;
