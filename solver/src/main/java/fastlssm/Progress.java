package fastlssm;

/**
 * One finished iteration.
 *
 * @param restart which start it belongs to, from 1
 * @param iteration its number within that start, from 1
 * @param bound the lower bound after it
 * @param seconds its own wall time
 */
public record Progress(int restart, int iteration, double bound, double seconds) {}
