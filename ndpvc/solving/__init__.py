"""Joins the engine and the verifier into the functions that users call."""
