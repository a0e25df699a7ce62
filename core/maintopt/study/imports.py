"""How records were imported, kept so that a later export can bring them up to date."""

from maintopt.study.base import Frozen


class ImportRecipe(Frozen, frozen=True):
    name: str = ""


class Origin(Frozen, frozen=True):
    """What a part took from an import."""

    recipe: str = ""
