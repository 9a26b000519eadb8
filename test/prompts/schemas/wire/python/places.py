from pydantic import BaseModel, Field


class Shelf(BaseModel):
    room: str = Field(description="The room's name")
    row: int
