package fastlssm.internal.kalman;

/** How a message names a row and a series. Without a panel they have only numbers, from 0. */
public interface Places {
  /** The names for a filter that is fed one row at a time. */
  Places NUMBERED = new Places() {};

  /** Returns a row's name, to follow "at". */
  default String time(long step) {
    return "step " + step;
  }

  /** Returns a series' name, to start a clause. */
  default String series(int index) {
    return "series " + index;
  }
}
