"""Failures, work and spares over a horizon."""
