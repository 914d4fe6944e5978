package fastlssm.internal.hierarchy.factorial;

/** What a visit to a level does. Every visit finds the level's own covariances. */
enum Pass {
  /** Sends the parents the messages that they would get if they were known: the cold start. */
  START,

  /** Takes in the parents' beliefs, and leaves the messages to them as they are. */
  DOWN,

  /** Takes in the parents' beliefs, renews the messages to them, and finds the sums. */
  UP
}
