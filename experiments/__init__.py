"""Reruns of published tables. They use only the command and the public API."""
