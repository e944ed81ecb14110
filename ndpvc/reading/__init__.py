"""From a file and the problem options to an instance."""
