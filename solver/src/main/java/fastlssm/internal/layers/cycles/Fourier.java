package fastlssm.internal.layers.cycles;

/** The periodogram, by the radix-2 fast Fourier transform. */
final class Fourier {
  private Fourier() {}

  /**
   * Adds the power of a series, under a Hann window and padded with zeros.
   *
   * @param size a power of two, at least the series' length
   * @param power entry i is for i / size cycles in a step
   */
  static void addPeriodogram(double[] series, int size, double[] power) {
    double[] re = new double[size];
    double[] im = new double[size];
    int shift = Integer.numberOfLeadingZeros(size) + 1;
    for (int n = 0; n < series.length; n++) {
      double window = Math.pow(Math.sin(Math.PI * (n + 0.5) / series.length), 2);
      re[Integer.reverse(n) >>> shift] = window * series[n];
    }
    for (int half = 1; half < size; half *= 2) {
      double stepCos = Math.cos(Math.PI / half);
      double stepSin = -Math.sin(Math.PI / half);
      for (int from = 0; from < size; from += 2 * half) {
        double cos = 1;
        double sin = 0;
        for (int i = from, j = from + half; i < from + half; i++, j++) {
          double x = cos * re[j] - sin * im[j];
          double y = cos * im[j] + sin * re[j];
          re[j] = re[i] - x;
          im[j] = im[i] - y;
          re[i] += x;
          im[i] += y;
          double next = cos * stepCos - sin * stepSin;
          sin = sin * stepCos + cos * stepSin;
          cos = next;
        }
      }
    }
    for (int i = 0; i < power.length; i++) {
      power[i] += re[i] * re[i] + im[i] * im[i];
    }
  }
}
