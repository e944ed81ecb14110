"""Branch-and-cut on SCIP. Nothing outside this package knows SCIP."""
