/** For each language: what a file starts with, a function that asks a model, and one that does not. `N` is a number. */
export const SAMPLES: Record<string, [head: string, asking: string, ordinary: string]> = {
  py: [
    "import logging\nfrom openai import OpenAI\n",
    `SYSTEM_N = """You are a support agent for team N.
Sort each ticket into billing, shipping or other.
Answer with one word."""

def classify_N(client, ticket):
    response = client.chat.completions.create(
        model="gpt-5-mini",
        messages=[
            {"role": "system", "content": SYSTEM_N},
            {"role": "user", "content": f"Ticket from {ticket.sender}: {ticket.body}"},
        ],
    )
    return response.choices[0].message.content
`,
    `def total_N(orders, rate):
    """Adds up the open orders, with tax."""
    total = 0
    for order in orders:
        if order.status != "open":
            continue
        # Refunds are negative, and count too.
        total += order.price * order.count
    logger.info("Added up %d orders", len(orders))
    return round(total * (1 + rate), 2)
`,
  ],
  ts: [
    'import { generateText } from "ai";\n',
    `const SYSTEM_N = \`You are a support agent for team N.
Sort each ticket into billing, shipping or other.
Answer with one word.\`;

export async function classifyN(ticket: Ticket): Promise<string> {
  const { text } = await generateText({
    model: openai("gpt-5-mini"),
    system: SYSTEM_N,
    prompt: \`Ticket from \${ticket.sender}: \${ticket.body}\`,
  });
  return text;
}
`,
    `/** Adds up the open orders, with tax. */
export function totalN(orders: Order[], rate: number): number {
  let total = 0;
  for (const order of orders) {
    if (order.status !== "open") continue;
    total += order.price * order.count;
  }
  logger.info(\`Added up \${orders.length} orders\`);
  return Math.round(total * (1 + rate));
}
`,
  ],
  go: [
    "package support\n",
    `func classifyN(ticket Ticket) Request {
	return Request{Messages: []openai.ChatCompletionMessage{
		{Role: openai.ChatMessageRoleSystem, Content: "You are a support agent for team N. Answer with one word."},
		{Role: openai.ChatMessageRoleUser, Content: fmt.Sprintf("Ticket: %s", ticket.Body)},
	}}
}
`,
    `// Adds up the orders, with tax.
func totalN(orders []Order, rate float64) float64 {
	total := 0.0
	for _, order := range orders {
		total += order.Price * order.Count
	}
	log.Printf("Added up %d orders", len(orders))
	return total * (1 + rate)
}
`,
  ],
  java: [
    "",
    bracedAsking(
      "String classifyN(Ticket ticket)",
      'chat.prompt().system("TEXT").user("Ticket: " + ticket.body).call()',
    ),
    bracedOrdinary("double totalN(double rate)", "var ", "log.info"),
  ],
  cs: [
    "",
    bracedAsking(
      "string ClassifyN(Ticket ticket)",
      'Chat(new SystemChatMessage("TEXT"), new UserChatMessage($"Ticket: {ticket.Body}"))',
    ),
    bracedOrdinary("double TotalN(double rate)", "var ", "log.LogInformation"),
  ],
  rs: [
    "",
    bracedAsking(
      "fn classify_N(ticket: Ticket) -> Value",
      'json!([{"role": "system", "content": "TEXT"}, {"role": "user", "content": format!("Ticket: {}", ticket.body)}])',
    ),
    bracedOrdinary("fn total_N(rate: f64) -> f64", "let mut ", "info!"),
  ],
  php: [
    "<?php\n",
    bracedAsking(
      "function classifyN($ticket)",
      "chat([['role' => 'system', 'content' => 'TEXT'], ['role' => 'user', 'content' => \"Ticket: $ticket\"]])",
    ),
    bracedOrdinary("function totalN($rate)", "", "error_log").replace(/\b(total|rate)\b(?!\))/g, "$$$1"),
  ],
  rb: [
    "",
    `def classify_N(ticket)
  client.chat(parameters: { messages: [
    { role: "system", content: "You are a support agent for team N. Answer with one word." },
    { role: "user", content: "Ticket: #{ticket.body}" }
  ] })
end
`,
    `# Adds up the orders, with tax.
def total_N(orders, rate)
  total = 0
  orders.each do |order|
    total += order.price * order.count
  end
  logger.info("Added up #{orders.size} orders")
  total * (1 + rate)
end
`,
  ],
};

function bracedAsking(signature: string, call: string): string {
  return `${signature} {\n    return ${call.replace("TEXT", "You are a support agent for team N. Answer with one word.")};\n}\n`;
}

function bracedOrdinary(signature: string, declare: string, log: string): string {
  return `// Adds up the orders, with tax.
${signature} {
    ${declare}total = 0.0;
    while (hasOrder()) {
        total += price() * count();
    }
    ${log}("Added up the orders");
    return total * (rate + 1.0);
}
`;
}
