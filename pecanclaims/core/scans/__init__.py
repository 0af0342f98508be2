"""Reading scanned pages: which printed sheet each is, and whether its signature boxes have ink."""
