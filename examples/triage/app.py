"""Puts each new support ticket of a made-up shop into a team's queue."""

import os

from openai import OpenAI

TEAMS = {"billing", "shipping", "returns", "account", "bug"}

ROUTER_PROMPT = """You work on the help desk of Larkspur Home, an online shop for furniture and gadgets.
Read the customer's ticket and decide which team should handle it.

Teams:
- billing: charges and invoices
- shipping: deliveries
- returns: sending things back
- account: logins and profiles
- bug: the website is broken

Reply with the team's name in lower case, and nothing else."""


def route(client: OpenAI, ticket: str) -> str:
    reply = client.chat.completions.create(
        model=os.environ["ROUTER_MODEL"],
        temperature=0,
        messages=[
            {"role": "system", "content": ROUTER_PROMPT},
            {"role": "user", "content": ticket},
        ],
    )
    team = (reply.choices[0].message.content or "").strip()
    return team if team in TEAMS else "manual-review"


if __name__ == "__main__":
    print(route(OpenAI(), input("Ticket: ")))
