from pydantic_ai import Agent, RunContext

agent = Agent()


@agent.tool
async def search(ctx: RunContext[dict], query: str, limit: int = 5) -> str:
    """Searches the catalogue.

    Args:
        ctx: The run.
        query: Words of the title.
    """


@agent.tool_plain(name="opening_hours", description="Gives the opening hours.")
def hours(branch: str) -> str:
    """Not for the model."""


@agent.tool_plain(strict=False)
def rate(stars: int) -> str:
    """Rates a book."""
