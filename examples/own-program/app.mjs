import { json } from "node:stream/consumers";
import OpenAI from "openai";

const SYSTEM_PROMPT = "Turn the request into a cron expression.";

const { request } = await json(process.stdin);
const completion = await new OpenAI().chat.completions.create({
  model: "gpt-5-mini",
  messages: [
    { role: "system", content: SYSTEM_PROMPT },
    { role: "user", content: request },
  ],
});
console.log(completion.choices[0].message.content.trim());
