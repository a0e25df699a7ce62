from maintopt.policies.limit_words import in_words

__all__ = ["in_words"]
