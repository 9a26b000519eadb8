from dataclasses import dataclass, field
from enum import Enum
from typing import Annotated, Literal, Optional, Union

from pydantic import BaseModel, ConfigDict, Field
from typing_extensions import NotRequired, TypedDict

from places import Shelf


class Verdict(BaseModel):
    reason: str
    fits: bool


class Cover(str, Enum):
    """How a book is bound."""

    SOFT = "soft"
    HARD = "hard"


class Author(BaseModel):
    """Who wrote it."""

    name: str = Field(description="The full name")
    born: Optional[int] = None


class Book(BaseModel):
    """A book of the library.

    One record for each edition.
    """

    title: str = Field(description="As on the cover", min_length=1)
    pages: int = Field(100, ge=1, le=5000)
    cover: Cover = Field(description="Its binding")
    author: Author
    translator: Optional[Author] = Field(None, description="If it is translated")
    editors: list[Author] = Field(default_factory=list)
    language: Literal["en", "fi"] = "en"
    kind: Literal["book"]
    code: Union[int, str]
    note: str | None = None


class Loan(BaseModel):
    model_config = ConfigDict(extra="forbid", title="Lending")

    shelf: Shelf = Field(description="Where it goes back")
    days: int


class Topic(BaseModel):
    name: str
    narrower: list["Topic"]


class Counts(BaseModel):
    by_genre: dict[str, int]


class Print(BaseModel):
    medium: Literal["print"]
    pages: int


class Audio(BaseModel):
    medium: Literal["audio"]
    minutes: float


class Edition(BaseModel):
    form: Union[Print, Audio] = Field(discriminator="medium")


class Review(TypedDict):
    """A reader's review."""

    stars: int
    text: Annotated[str, Field(description="In the reader's words")]
    tags: NotRequired[list[str]]


class Quote(TypedDict):
    """A line from a book."""

    line: Annotated[str, ..., "Word for word"]
    page: Annotated[Optional[int], None, "Where it stands"]
    mood: Literal["glad", "sad"]


class Quotes(TypedDict):
    best: Annotated[Quote, ..., "The best of them"]
    others: list[Quote]
    source: Optional[str]
    kind: Literal["quotes"]


class Parcel(TypedDict, total=False):
    card: "Card"
    weight: float


class Tagged(BaseModel):
    tags: set[str] = Field(description="Its subjects")


@dataclass
class Fine:
    """What a reader owes."""

    cents: int
    reason: str = field(default="late", metadata={"description": "What for"})
    books: list[str] = field(default_factory=list)


@dataclass
class Card:
    number: int


VERDICTS = list[Verdict]

TITLED = {
    "title": "Blurb",
    "description": "A text for the back cover.",
    "type": "object",
    "properties": {"text": {"type": "string", "title": "Text", "description": "Two lines"}, "words": {"type": "integer"}},
    "required": ["text"],
}

DEFINED = {
    "type": "function",
    "function": {
        "name": "renew",
        "description": "Renews a loan.",
        "parameters": {"type": "object", "properties": {"loan": {"type": "string", "description": "Its number"}}},
    },
}
