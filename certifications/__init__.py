"""PCT Certification, Set Out Certification and CTV replanting."""
