from __future__ import annotations

import datetime
from enum import Enum, IntEnum, StrEnum, auto
from typing import Annotated, Any, ClassVar, Dict, List, Literal, Optional, Union
from uuid import UUID

from annotated_types import Gt, MaxLen
from pydantic import (
    AfterValidator, AliasChoices, BaseModel, ConfigDict, EmailStr, Field, HttpUrl, PositiveInt, RootModel,
    StringConstraints, conint, conlist, constr,
)
from pydantic.alias_generators import to_camel

LONGEST = 280
SUMMARY = "One sentence on what went wrong"
Score = Annotated[float, Field(ge=0, le=1, description="From 0 to 1")]


class Urgency(str, Enum):
    """How soon to answer."""

    LOW = "low"
    HIGH = "high"


class Tier(IntEnum):
    FREE = auto()
    PAID = auto()


class Channel(StrEnum):
    EMAIL = auto()
    CHAT = auto()


class Customer(BaseModel):
    """Who wrote in.

    Leave out what the message does not say.
    """

    name: str = Field(..., min_length=1, description="Full name")
    email: Optional[EmailStr] = Field(None, description="Where to " "reply")
    tier: Tier = Tier.FREE


class Ticket(BaseModel):
    """A support ticket."""

    model_config = ConfigDict(extra="forbid")
    kinds: ClassVar[int] = 3
    _seen: bool = False

    category: Literal["billing", "bug"] = Field(description="The team that answers")
    summary: Annotated[str, Field(max_length=LONGEST, description=SUMMARY)]
    urgency: Urgency = Field(default=Urgency.LOW, description="Judge by the harm")
    customer: Customer
    copied: list[Customer] = Field(default_factory=list, max_length=3)
    referrer: Customer | None = None
    tags: List[Annotated[str, Field(description="One word")]] = Field([], description="Topics")
    confidence: Score
    doubt: Optional[Score] = None

    def is_urgent(self) -> bool:
        """Not a description."""
        return self.urgency is Urgency.HIGH


class Escalation(Ticket):
    reason: str = Field(alias="why_now", title="Reason", examples=["outage"])
    category: Literal["outage"] = "outage"


class Types(BaseModel):
    anything: Any
    either: Union[None, int, str]
    count: int | None = Field(default=None, gt=-1, multiple_of=2)
    bare_list: list
    bare_dict: dict
    totals: Dict[str, float] = Field(min_length=1)
    by_urgency: dict[Urgency, int]
    by_word: dict[Literal["a", "b"], Any]
    unique: set[int]
    point: tuple[float, float]
    many: tuple[str, ...]
    mixed: Literal[1, "one", None]
    flag: Literal[True]
    chosen: Literal[Urgency.HIGH]
    channel: Optional[Channel]
    date: datetime.date
    at_2nd_try: datetime.datetime
    id: UUID
    link: HttpUrl
    seats: PositiveInt
    stars: conint(ge=1, le=5)
    code: constr(pattern=r"^\d+$")
    few: conlist(str, min_length=1)
    weight: Annotated[int, Gt(0), AfterValidator(abs)]
    short: Annotated[str, MaxLen(4), StringConstraints(min_length=2)]
    options: dict[str, int] = {"a": -1}
    old: str = Field("", deprecated=True, json_schema_extra={"x-unit": "m"})
    other: int = Field(validation_alias=AliasChoices("first", "second"))


class Section(BaseModel):
    """A part of an outline."""

    heading: str = Field(description="Its title")
    parts: list["Section"] = []
    parent: "Optional[Section]" = None
    see_also: "list[Section] | None" = None


class Book(BaseModel):
    sections: list[Section]


class Cat(BaseModel):
    kind: Literal["cat"]


class Dog(BaseModel):
    kind: Literal["dog", "puppy"]


class Owner(BaseModel):
    pet: Union[Cat, Dog] = Field(discriminator="kind", description="Their pet")
    former: Optional[Union[Cat, Dog]] = Field(None, discriminator="kind")
    wanted: list[Annotated[Cat | Dog, Field(discriminator="kind")]]
    seen: Cat | Dog | None


class Pets(RootModel[list[Cat]]):
    """All of them."""


class Named(BaseModel):
    first_name: str

    class Config:
        alias_generator = to_camel
        title = "Person"


class Dated(BaseModel, extra="allow"):
    born_in: int


class Author(Named, Dated):
    class Genre(Enum):
        POEM = "poem"

    pen_name: str = Field(alias="alias")
    genre: Genre
