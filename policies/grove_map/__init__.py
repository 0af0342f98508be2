"""The Grove Identification Map."""
