/** A user of the solver alone. */
module example {
  requires fastlssm;
}
