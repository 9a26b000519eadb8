from agents import RunContextWrapper, function_tool


@function_tool
async def search(context: RunContextWrapper[dict], query: str, limit: int = 5) -> str:
    """Searches the catalogue.

    Args:
        context: The run.
        query: Words of the title.
    """


@function_tool(name_override="opening_hours", description_override="Gives the opening hours.")
def hours(branch: str) -> str:
    """Not for the model.

    Args:
        branch: Which branch.
    """
    return f"{branch} closes at five."


@function_tool(strict_mode=False)
def reserve(title: str, days: int | None = None) -> str:
    """Reserves a book."""


@function_tool(use_docstring_info=False)
def rate(stars: int) -> str:
    """Not for the model."""
