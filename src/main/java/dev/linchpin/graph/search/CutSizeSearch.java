package dev.linchpin.graph.search;

import dev.linchpin.graph.EarlierEdges;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Counts the nodes that one node's removal would cut off: those of its component that lie outside
 * the largest remaining piece. Directions are ignored.
 *
 * <p>It searches from all the node's neighbours at once, and merges the <i>pieces</i> that meet. It
 * ends when at most one piece is still growing and that is the largest, which is seldom far from
 * the node. It can be stopped after any node, and goes on while the replica changes.
 */
public final class CutSizeSearch {
  private static final int UNSEEN = 0;
  private static final int REMOVED = -1;

  private final EarlierEdges edges;
  private final int removed;

  /** By node: the piece that reached it first. Pieces count from 1. */
  private final int[] pieceOfNode;

  private final int[] queue;
  private int queued;
  private int expanded;

  // By piece: the one that it was merged into, or itself, and for the latter its counts of nodes.
  private final IntArrayList mergedInto = IntArrayList.of(0);
  private final IntArrayList sizes = IntArrayList.of(0);
  private final IntArrayList unexpanded = IntArrayList.of(0);

  private int degree;
  private int growingPieces;
  private int finishedNodes;
  private int largestFinished;

  /** Takes O(n) to make room, and does not read the replica. */
  public CutSizeSearch(EarlierEdges edges, int removed) {
    this.edges = edges;
    this.removed = removed;
    pieceOfNode = new int[edges.nodeBound()];
    queue = new int[edges.nodeBound()];
  }

  /**
   * Searches on to the end. It may be called again after {@code checkCancelled} has thrown.
   *
   * @return false if the earlier edges are no longer known, so that there is no result
   */
  public boolean finish(Runnable checkCancelled) {
    if (!edges.followReplica()) {
      return false;
    }
    if (pieceOfNode[removed] != REMOVED) {
      pieceOfNode[removed] = REMOVED;
      edges.forEachNeighbour(removed, this::startPiece);
    }
    while (growingPieces > 1 || (growingPieces == 1 && growingNodes() < largestFinished)) {
      expandNext();
      checkCancelled.run();
    }
    return true;
  }

  /** How many edges the node has, in and out. */
  public int degree() {
    return degree;
  }

  public int cutSize() {
    return queued - Math.max(largestFinished, growingNodes());
  }

  private int growingNodes() {
    return queued - finishedNodes;
  }

  private void startPiece(int neighbour) {
    degree++;
    if (pieceOfNode[neighbour] == UNSEEN) {
      int piece = mergedInto.size();
      mergedInto.add(piece);
      sizes.add(0);
      unexpanded.add(0);
      growingPieces++;
      visit(neighbour, piece);
    }
  }

  private void expandNext() {
    int node = queue[expanded++];
    int piece = find(pieceOfNode[node]);
    edges.forEachNeighbour(node, next -> visit(next, piece));
    if (--unexpanded.elements()[piece] == 0) {
      growingPieces--;
      finishedNodes += sizes.getInt(piece);
      largestFinished = Math.max(largestFinished, sizes.getInt(piece));
    }
  }

  private void visit(int node, int piece) {
    if (pieceOfNode[node] == UNSEEN) {
      pieceOfNode[node] = piece;
      queue[queued++] = node;
      sizes.elements()[piece]++;
      unexpanded.elements()[piece]++;
      return;
    }
    int other = node == removed ? piece : find(pieceOfNode[node]);
    if (other != piece) {
      mergedInto.set(other, piece);
      sizes.elements()[piece] += sizes.getInt(other);
      unexpanded.elements()[piece] += unexpanded.getInt(other);
      growingPieces--;
    }
  }

  /** The piece that a piece is now part of. It halves the path as it goes. */
  private int find(int start) {
    int[] parents = mergedInto.elements();
    int piece = start;
    while (parents[piece] != piece) {
      parents[piece] = parents[parents[piece]];
      piece = parents[piece];
    }
    return piece;
  }
}
