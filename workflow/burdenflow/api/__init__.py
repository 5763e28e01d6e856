"""The functions for notebooks. They run the same checks and estimators as the workflow, on data in memory."""
