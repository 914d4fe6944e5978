package fastlssm;

/**
 * How well a fit filled readings of one series that were hidden from it, in gaps like the panel's.
 *
 * @param series the series' name
 * @param count the number of hidden readings
 * @param rmse the root mean square error, in the series' unit
 * @param linearRmse that of linear interpolation on the same readings
 */
public record HeldOutError(String series, long count, double rmse, double linearRmse) {}
