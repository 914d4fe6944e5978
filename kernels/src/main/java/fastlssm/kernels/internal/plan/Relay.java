package fastlssm.kernels.internal.plan;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a part on each of a plan's threads, in legs that must follow one another. A part that falls
 * behind changes threads with one that is ahead, so that they end together even if a processor is
 * slow or shared. Each part does the same arithmetic wherever it runs, so no result depends on the
 * exchanges.
 */
public final class Relay {
  /** A part asks for an exchange when it is this share of the legs behind. */
  private static final int MARGINS = 24;

  /** An exchange wastes up to a leg, so it must win back several. */
  private static final int LEAST_MARGIN = 6;

  private static final int OPEN = -1;

  /** The work of the parts. */
  public interface Course {
    /** Runs one leg of one part. */
    void run(int part, int leg);
  }

  /** A part that waits for another thread, and the part that its own thread gets in return. */
  private record Offer(int part, AtomicInteger answer) {}

  private final Course course;
  private final int legs;
  private final int margin;

  /** By part: the legs that are done, the leg at which it last asked, and its failure. */
  private final AtomicIntegerArray done;

  private final int[] asked;
  private final @Nullable RuntimeException[] failures;

  private final AtomicReference<@Nullable Offer> offer = new AtomicReference<>();

  private Relay(int parts, int legs, Course course) {
    this.course = course;
    this.legs = legs;
    margin = Math.max(LEAST_MARGIN, legs / MARGINS);
    done = new AtomicIntegerArray(parts);
    asked = new int[parts];
    failures = new RuntimeException[parts];
  }

  /** Runs every leg of every part, and rethrows the first part's failure. */
  public static void run(Plan plan, int legs, Course course) {
    Relay relay = new Relay(plan.threads(), legs, course);
    plan.run(relay::runFrom);
    for (RuntimeException failure : relay.failures) {
      if (failure != null) {
        throw failure;
      }
    }
  }

  private void runFrom(int first) {
    int part = first;
    for (int leg = 0; leg < legs; leg = done.get(part)) {
      long began = System.nanoTime();
      try {
        course.run(part, leg);
      } catch (RuntimeException e) {
        failures[part] = e;
        leg = legs - 1;
      }
      done.set(part, leg + 1);
      if (leg + 1 < legs) {
        part = next(part, leg + 1, System.nanoTime() - began);
      }
    }
  }

  /** Returns the part that this thread goes on with. */
  private int next(int part, int leg, long legNanos) {
    Offer open = offer.get();
    if (open != null) {
      boolean ahead = leg >= done.get(open.part) + margin;
      return ahead && open.answer.compareAndSet(OPEN, part) ? open.part : part;
    }
    return leg >= asked[part] + margin && isBehind(leg) ? ask(part, leg, 2 * legNanos) : part;
  }

  private boolean isBehind(int leg) {
    for (int other = 0; other < done.length(); other++) {
      int theirs = done.get(other);
      if (theirs >= leg + margin && theirs < legs - 1) {
        return true;
      }
    }
    return false;
  }

  private int ask(int part, int leg, long patience) {
    asked[part] = leg;
    AtomicInteger answer = new AtomicInteger(OPEN);
    if (offer.compareAndSet(null, new Offer(part, answer))) {
      long began = System.nanoTime();
      while (answer.get() == OPEN && System.nanoTime() - began < patience) {
        Thread.onSpinWait();
      }
      offer.set(null);
    }
    return answer.compareAndSet(OPEN, part) ? part : answer.get();
  }
}
