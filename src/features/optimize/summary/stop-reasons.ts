export const BUDGET_SPENT = "The search's share of the budget is spent";
