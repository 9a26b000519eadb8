from typing import Annotated, Literal, Optional

from pydantic import BaseModel, Field


class Reader(BaseModel):
    """Who borrows."""

    card: int = Field(description="The card's number")


def hours():
    """Gives the opening hours."""


def undocumented(title: str, copies: int = 1):
    pass


async def search(query: str, limit: int = 5, genre: Optional[Literal["crime", "poetry"]] = None) -> str:
    """Searches the catalogue.

    Only books on the shelves are found.

    Args:
        query: Words of the title,
            or of the author's name.
        limit (int): The most results.
        genre: Narrows the search.
    """


def shelve(title: str) -> str:
    """Puts a book back.

    Args:
        title: Which book.

    Returns:
        Its shelf.
    """


def reserve(title: str, days: int) -> str:
    """Reserves a book.

    :param title: Which book.
    :param days: For how long.
    """


def order(title: str, copies: int):
    """Orders a book.

    Parameters
    ----------
    title : str
        Which book.
    copies : int
        How many.
    """


def annotated(title: Annotated[str, "Which book"], stars: Annotated[int, Field(description="Out of five", ge=1)]):
    """Rates a book."""


def register(reader: Reader):
    """Registers a reader."""


def lend(reader: Reader, titles: list[str], note=None):
    """
    Lends books.
    They are due in a month.
    """


def cramped(title: str) -> str:
    """Finds a book.
    Args:
        title: Which book.
    """


def noted(title: str = Field(description="From the field"), days: Annotated[int, "From the annotation"] = 1) -> str:
    """Renews a loan.

    Note:
        At most twice.

    Args:
        title: From the docstring.
        days: Also from the docstring.

    Raises:
        ValueError: If it is reserved.

    Fines are not waived.
    """


def greet(reader: Reader):
    pass


def count(genre: str):
    """Counts books.

    Args:
        genre:
            Which genre.

    Returns:
        int: How many there are.
    """
