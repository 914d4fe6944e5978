package fastlssm.spark.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.BinaryOperator;

/**
 * Adds terms in an order that their hashes alone decide: up the binary tree of the hashes' bits.
 * The terms that share some leading bits are a subtree, so summing each such range apart, and then
 * their sums, rounds exactly as summing all terms at once does.
 */
final class TreeSum<T> {
  private final BinaryOperator<T> plus;
  private final Deque<Subtree<T>> open = new ArrayDeque<>();
  private int previous;

  TreeSum(BinaryOperator<T> plus) {
    this.plus = plus;
  }

  /** Adds a term. Hashes must come in ascending order, unsigned. */
  void add(int hash, T term) {
    int depth = Integer.numberOfLeadingZeros(previous ^ hash);
    closeFrom(depth);
    open.push(new Subtree<>(term, depth));
    previous = hash;
  }

  /** Returns the sum, if there was a term. No term may be added after this. */
  Optional<T> total() {
    closeFrom(0);
    return Optional.ofNullable(open.peek()).map(Subtree::sum);
  }

  private void closeFrom(int depth) {
    while (open.size() > 1 && open.element().depth() >= depth) {
      Subtree<T> right = open.pop();
      Subtree<T> left = open.pop();
      open.push(new Subtree<>(plus.apply(left.sum(), right.sum()), left.depth()));
    }
  }

  /** A sum, and the number of leading bits that it shares with the subtree before it. */
  private record Subtree<T>(T sum, int depth) {}
}
