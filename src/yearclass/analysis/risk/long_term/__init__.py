"""The long-term simulation at each F, which gives the stochastic reference points."""
