from typing import Annotated

from langchain_core.runnables import RunnableConfig
from langchain_core.tools import InjectedToolArg, StructuredTool, tool
from pydantic import BaseModel, Field


@tool
def search(query: str, config: RunnableConfig, user: Annotated[str, InjectedToolArg], limit: int = 5) -> str:
    """Searches the catalogue.

    Args:
        query: Words of the title.
    """


@tool(parse_docstring=True)
def reserve(title: str, days: Annotated[int, "For how long"] = 7) -> str:
    """Reserves a book.

    It is kept at the desk.

    Args:
        title: Which book.
    """


@tool("opening_hours", description="Gives the opening hours.")
def hours() -> str:
    """Not for the model."""


class Rating(BaseModel):
    """A rating of a book."""

    stars: int = Field(description="Out of five")


@tool(args_schema=Rating)
def rate(stars):
    """Rates a book."""


@tool(args_schema=Rating)
def score(stars):
    pass


def find(title: str, exact: bool = False):
    """Finds a book."""


made = StructuredTool.from_function(func=find, name="look_up")
