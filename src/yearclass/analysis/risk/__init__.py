"""Random futures: reference points, the risk of a catch, the medium term and collapse."""
