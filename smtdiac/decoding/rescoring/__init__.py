"""Re-ranking n-best lists with scores that the decoder did not have (Schlippe et al. 2008, section 6.1.2)."""

from smtdiac.decoding.rescoring.rescorer import Rescorer

__all__ = ["Rescorer"]
