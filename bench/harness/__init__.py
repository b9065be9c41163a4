"""Runs, compares and reports trials. It knows nothing of any one workload."""
