package fastlssm.internal.forecast;

import java.util.ArrayList;
import java.util.List;

/**
 * A state-space model of one series without its seasons: y = ℓ + u + noise, where ℓ ← ℓ + b +
 * shock, b ← φb + shock and u ← ρu + shock. Only the ratios of its variances matter.
 *
 * @param level the variance of the level's shocks
 * @param damping φ; 0 for no slope, and 1 for a slope that lasts
 * @param slope the variance of the slope's shocks
 * @param persistence ρ
 * @param passing the stationary variance of the passing deviation u
 * @param noise the variance of the noise
 */
record Drift(
    double level, double damping, double slope, double persistence, double passing, double noise) {
  private static final Drift WALK = new Drift(1, 0, 0, 0, 0, 0);
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Returns the models that a history of so many steps can tell apart. */
  static List<Drift> menu(int steps) {
    List<Drift> menu = new ArrayList<>(List.of(WALK));
    for (double decay : new double[] {0, 2, 6, 20, 60, 200}) {
      for (double memory : new double[] {0.5, 1, 3, 10, 30, 100, 300, 1000, NEVER}) {
        if (memory >= decay / 2
            && 10 * decay <= steps
            && (2 * memory <= steps || memory == NEVER)) {
          menu.add(of(memory, decay, 0));
          if (decay > 0) {
            menu.add(of(memory, decay, 0.3));
          }
        }
      }
    }
    for (Drift flat :
        List.of(
            WALK,
            of(1, 0, 0),
            of(3, 0, 0),
            of(10, 0, 0),
            of(NEVER, 0, 0),
            of(NEVER, 2, 0),
            of(30, 6, 0),
            of(NEVER, 6, 0))) {
      menu.add(flat.sloped(1, 0));
      menu.add(flat.sloped(1, flat.visibleSlope(40) / 40));
      menu.add(flat.sloped(0.98, flat.visibleSlope(25) * (1 - 0.98 * 0.98)));
      menu.add(flat.sloped(0.85, flat.visibleSlope(7) * (1 - 0.85 * 0.85)));
    }
    // Finely sampled series are smooth, and carry on for a while as they were going.
    menu.addAll(List.of(WALK.sloped(0.6, 5), WALK.sloped(0.9, 2), WALK.sloped(1, 0.5)));
    return menu;
  }

  /**
   * Returns a model with no slope.
   *
   * @param memory about how many steps the estimate of the level averages over
   * @param decay the steps in which a deviation fades by a factor of e; 0 if all of it is noise
   */
  private static Drift of(double memory, double decay, double noise) {
    Drift still =
        decay == 0
            ? new Drift(0, 0, 0, 0, 0, 1)
            : new Drift(0, 0, 0, Math.exp(-1 / decay), 1 - noise, noise);
    return new Drift(
        still.longRun() / (memory * memory), 0, 0, still.persistence, still.passing, still.noise);
  }

  private Drift sloped(double phi, double variance) {
    return new Drift(level, phi, variance, persistence, passing, noise);
  }

  /** Returns N times the variance of the mean of N deviations from the level. */
  private double longRun() {
    return noise + passing * (1 + persistence) / (1 - persistence);
  }

  /** Returns the variance of a slope that is about two standard errors over so many steps. */
  private double visibleSlope(double steps) {
    return 4 * (level / steps + 12 * longRun() / (steps * steps * steps));
  }

  /** Returns the logarithm of its weight before any data are seen. Simpler models get more. */
  double logPrior() {
    return Math.log(equals(WALK) ? 25 : damping > 0 ? 0.3 : passing == 0 ? 1.5 : 1);
  }

  /** Returns φ + … + φʰ⁻¹ + 1: how much of the slope has gone into the level after h steps. */
  double rise(double h) {
    return damping == 1 ? h : (1 - Math.pow(damping, h)) / (1 - damping);
  }

  /** Returns the forecast h steps after a state (ℓ, b, u). */
  double forecast(double[] state, double h) {
    return state[0] + rise(h) * state[1] + Math.pow(persistence, h) * state[2];
  }

  /** Returns the state h steps later, if nothing is read. */
  double[] later(double[] state, double h) {
    return new double[] {
      state[0] + rise(h) * state[1],
      Math.pow(damping, h) * state[1],
      Math.pow(persistence, h) * state[2]
    };
  }

  /** Returns the variance of a forecast's error, given the packed covariance of (ℓ, b, u). */
  double variance(double[] p, double h) {
    double r = rise(h);
    double d = Math.pow(persistence, h);
    // The sum of rise(j)² over j < h.
    double rises =
        damping == 1
            ? (h - 1) * h * (2 * h - 1) / 6
            : (h - 2 * r + (1 - Math.pow(damping, 2 * h)) / (1 - damping * damping))
                / ((1 - damping) * (1 - damping));
    return p[0]
        + r * (2 * p[1] + r * p[2])
        + d * (2 * p[3] + 2 * r * p[4] + d * p[5])
        + h * level
        + rises * slope
        + (1 - d * d) * passing
        + noise;
  }

  /**
   * Returns the covariance before the first reading. The level is unknown, as is a lasting slope.
   */
  double[] start() {
    double vague = 1e6 * (level + passing + noise);
    return new double[] {
      vague, 0, damping == 1 ? vague : slope / (1 - damping * damping), 0, 0, passing
    };
  }

  /** Takes a packed covariance through one step of the Kalman filter, and returns the gain. */
  double[] step(double[] p) {
    double ll = p[0] + 2 * p[1] + p[2] + level;
    double lb = damping * (p[1] + p[2]);
    double bb = damping * damping * p[2] + slope;
    double lu = persistence * (p[3] + p[4]);
    double bu = damping * persistence * p[4];
    double uu = persistence * persistence * (p[5] - passing) + passing;
    double variance = ll + 2 * lu + uu + noise;
    double[] gain = {(ll + lu) / variance, (lb + bu) / variance, (lu + uu) / variance};
    p[0] = ll - variance * gain[0] * gain[0];
    p[1] = lb - variance * gain[0] * gain[1];
    p[2] = bb - variance * gain[1] * gain[1];
    p[3] = lu - variance * gain[0] * gain[2];
    p[4] = bu - variance * gain[1] * gain[2];
    p[5] = uu - variance * gain[2] * gain[2];
    return gain;
  }
}
