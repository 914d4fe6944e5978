/** A user of the library. The data module brings the solver with it. */
module example {
  requires fastlssm.data;
}
