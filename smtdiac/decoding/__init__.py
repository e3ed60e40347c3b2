"""Edge sources, features, n-best lists, rescoring, weight tuning and post-editing."""
